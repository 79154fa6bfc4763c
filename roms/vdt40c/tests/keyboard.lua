-- Section 2.2: the keyboard, and section 3.2: half duplex.
local manual = require "lib.manual"

local HALF_DUPLEX = { switches = { duplex = "half" } }

-- Table 2.3: the keys, and their codes in each of the four modes.
local LETTERS = "abcdefghijklmnopqrstuvwxyz"
local CONTROL_LETTERS = LETTERS:gsub(".", function(letter)
  return string.char(letter:byte() - 96)
end)
local PLAIN = "1234567890_-^[];:\\@,./ "
local SHIFTED = "!\"#$%&'()0\127=~{}+*|`<>? "
local CONTROLLED = "1234567890\31-\30\27\29;:\28\0,./ "
local FIXED_KEYS, FIXED_CODES = { "Esc", "Tab", "LF", "Return", "Del" }, "\27\t\n\r\127"

local function tap(t, key)
  t:key_down(key)
  t:wait(0.04)
  t:key_up(key)
  t:wait(0.02)
end

local function expect_main_keys(t, codes)
  for key in (LETTERS .. PLAIN):gmatch(".") do
    tap(t, key)
  end
  for _, key in ipairs(FIXED_KEYS) do
    tap(t, key)
  end
  t:expect_sent(codes .. FIXED_CODES)
  t:expect_screen("")
end

test("table 2.3: the main keys alone", function(t)
  expect_main_keys(t, LETTERS .. PLAIN)
end)

test("table 2.3: the main keys after CAP LOCK, until it is pressed again", function(t)
  t:press("CapLock")
  expect_main_keys(t, LETTERS:upper() .. PLAIN)
  t:forget()
  t:press("CapLock")
  t:press("a")
  t:expect_sent("a")
end)

for _, shift in ipairs { "Shift", "RightShift" } do
  test("table 2.3: the main keys with " .. shift, function(t)
    t:key_down(shift)
    expect_main_keys(t, LETTERS:upper() .. SHIFTED)
  end)
end

test("table 2.3: the main keys with CTRL", function(t)
  t:key_down("Ctrl")
  expect_main_keys(t, CONTROL_LETTERS .. CONTROLLED)
end)

test("a second key held down is sent when the first is released", function(t)
  t:key_down("a")
  t:wait(0.1)
  t:key_down("b")
  t:wait(0.5)
  t:expect_sent("a")
  t:key_up("a")
  t:wait(0.1)
  t:expect_sent("ab")
end)

for key, codes in pairs { a = "a", Up = "\27A" } do
  test("REP repeats the key " .. key .. " at 10 Hz", function(t)
    t:key_down("Rep")
    t:key_down(key)
    t:wait(2.05)
    local count = #t:sent() // #codes
    t:expect_between(count, 19, 22, "repeats in two seconds")
    t:expect_sent(codes:rep(count))
  end)
end

local FUNCTION_KEYS = "<EraseLine><Up><EraseToEnd><Left><Home><Right><Down><Start><Erase>"
local VT52_CODES = "\27K\27A\27J\27D\27H\27C\27B"

test("table 2.4: the function keys as a VT52's, whatever SHIFT and CTRL say", function(t)
  t:type(FUNCTION_KEYS)
  t:press("Shift", "Up")
  t:press("Ctrl", "Up")
  t:expect_sent(VT52_CODES .. "\27A\27A")
  t:expect_screen("")
end)

test("table 2.4: the function keys with switch 3 at CREDIT", { switches = { arrows = "credit" } },
  function(t)
    t:type(FUNCTION_KEYS)
    t:send("\27=")
    t:type(FUNCTION_KEYS)
    t:expect_sent(("\x16\x1E\x10\x1F\x1D\x14\x1C"):rep(2))
  end)

manual.command({ "ESC =" }, "selects the alternate codes of table 2.4", function(t, alternate)
  t:send(alternate)
  t:type(FUNCTION_KEYS .. "a")
  t:expect_sent("\27P\27A\27Q\27D\27?\27C\27Ba")
end)

manual.command({ "ESC >" }, "selects the normal codes again", function(t, normal)
  t:send("\27=" .. normal)
  t:type(FUNCTION_KEYS)
  t:expect_sent(VT52_CODES)
end)

test("five keys wait for a slow line", { switches = { ["tx-baud"] = 50 } }, function(t)
  t:type("ab<Up>cd")
  t:expect_sent("ab\27Acd")
end)

test("far more than five are kept while the host is not stopped", { inferred = true }, function(t)
  t:host { cts = false }
  local text = LETTERS:rep(11)
  for key in text:gmatch(".") do
    tap(t, key)
  end
  t:host { cts = true }
  t:settle()
  t:expect_between(#t:sent(), 255, 257, "keys kept")
  t:expect_sent(text:sub(1, #t:sent()))
end)

test("keys are sent while the screen is busy", function(t)
  t:feed(manual.numbered_lines(1, 150))
  t:type("abcdefghij")
  t:expect_sent("abcdefghij")
  t:expect_row(23, "line 150")
end)

test("half duplex: keys go to the screen as well as to the line", HALF_DUPLEX, function(t)
  t:send("host ")
  t:type("ab<Return><LF>c<Up>d<Esc>Y%%e")
  t:expect_sent("ab\r\nc\27Ad\27Y%%e")
  t:expect_screen { "hdst ab", "c", [6] = "     e" }
end)

test("half duplex: the answer to ESC Z is not shown", HALF_DUPLEX, function(t)
  t:send("\27Z\27Z")
  t:expect_sent("\27/K\27/K")
  t:expect_screen("")
end)

test("half duplex: what is received is shown before what is typed", HALF_DUPLEX, function(t)
  t:host { flow = false }
  manual.hold(t)
  t:type("key")
  t:send("host ")
  t:press("Erase")
  t:expect_row(24, "host key")
end)

test("half duplex: a key does not break into a sequence from the host",
  { switches = { duplex = "half" }, inferred = true }, function(t)
    t:send("\27")
    t:type("E")
    t:send("Y!!x")
    t:expect_screen { "E", " x" }
  end)

test("annex B: the Robotron keyboard has a numeric pad and a backspace",
  { keyboard = "robotron", inferred = true }, function(t)
    for digit = 0, 9 do
      tap(t, "Pad" .. digit)
    end
    tap(t, "Backspace")
    t:expect_sent("0123456789\8")
  end)
