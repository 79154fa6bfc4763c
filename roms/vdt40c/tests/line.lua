-- Sections 2.1 and 3.1 to 3.5: speeds, parity, stop bits, modem lines, errors and BREAK.
local manual = require "lib.manual"

local SPEEDS = { 9600, 4800, 2400, 1800, 1200, 600, 300, 200, 150, 110, 75, 50 }

local function expect_speed(t, actual, baud, what)
  t:expect_between(actual, baud * 0.99, baud * 1.01, what)
end

-- The bits from one character to the next when they are sent back to back, as the answer to ESC Z.
local function frame_bits(t, baud)
  t:forget()
  t:send("\27Z")
  t:expect_sent("\27/K")
  local _, times = t:sent()
  return (times[3] - times[2]) * baud
end

for index, baud in ipairs(SPEEDS) do
  local other = SPEEDS[#SPEEDS + 1 - index]
  local stop_bits = baud <= 110 and 2 or 1
  local name = ("sends at %d baud, 8N%d, and receives at %d"):format(baud, stop_bits, other)
  test(name, { switches = { ["tx-baud"] = baud, ["rx-baud"] = other } }, function(t)
    expect_speed(t, t:line().tx_baud, baud, "the transmit speed")
    expect_speed(t, t:line().rx_baud, other, "the receive speed")
    expect_speed(t, frame_bits(t, baud), 9 + stop_bits, "bits a character")
    t:host { baud = other }
    t:send("Uok")
    t:expect_screen("Uok")
  end)
end

test("the undefined speed codes C to F are 9600 baud", { inferred = true }, function(t)
  for code = 12, 15 do
    t:switch { baud = 300 }
    t:wait(0.1)
    for bit = 0, 3 do
      local position = code >> bit & 1 == 1 and "down" or "up"
      t:switch { [9 + bit] = position, [13 + bit] = position }
    end
    t:wait(0.1)
    expect_speed(t, t:line().rx_baud, 9600, "the receive speed")
    expect_speed(t, frame_bits(t, 9600), 10, "bits a character")
  end
end)

test("speeds and stop bits follow the switches while running", { inferred = true }, function(t)
  for _, case in ipairs { { 110, 11 }, { 50, 11 }, { 150, 10 }, { 9600, 10 } } do
    t:switch { baud = case[1] }
    t:wait(0.05)
    t:send("a")
    expect_speed(t, frame_bits(t, case[1]), case[2], "bits a character")
  end
  t:expect_screen("aaaa")
end)

test("a change of stop bits loses no waiting character", { inferred = true }, function(t)
  t:host { cts = false }
  t:type("a")
  t:switch { ["tx-baud"] = 110 }
  t:wait(0.1)
  t:host { cts = true }
  t:settle()
  t:expect_sent("a")
  t:expect(t:line().stop_bits, 2, "stop bits")
end)

-- Table 2.2: how "ac", the answer to ESC Z, and XOFF go out.
for parity, codes in pairs {
  space = "\x61\x63\x1B\x2F\x4B\x13",
  mark = "\xE1\xE3\x9B\xAF\xCB\x93",
  even = "\xE1\x63\x1B\xAF\x4B\x93",
  odd = "\x61\xE3\x9B\x2F\xCB\x13",
} do
  test("table 2.2: " .. parity .. " parity", { switches = { parity = parity } }, function(t)
    t:type("ac")
    t:send("\27Z")
    manual.hold(t)
    t:expect_sent(codes)
  end)
end

test("received parity is not checked", { switches = { parity = "even" } }, function(t)
  t:send("a\xE1\x8D\x8Ac\xE3\x80")
  t:expect_screen { "aa", "cc" }
  t:expect_reverse("")
  t:expect_bells(0)
end)

test("RTS and DTR are on, and sending needs CTS", function(t)
  assert(t:line().rts and t:line().dtr, "RTS or DTR is off")
  t:host { cts = false }
  t:type("abc")
  t:send("shown")
  t:expect_sent("")
  t:expect_screen("shown")
  t:host { cts = true }
  t:settle()
  t:expect_sent("abc")
end)

test("a framing error shows the error mark and rings for about 200 ms", function(t)
  t:send("a")
  t:send_damaged("b")
  t:send("cd")
  t:expect_screen("a" .. manual.ERROR_MARK .. "cd")
  t:expect_bells(1)
  t:expect_between(t:bells()[1].length, 0.17, 0.23, "the ring")
  t:type("e")
  t:expect_sent("e")
  assert(t:line().rts and t:line().dtr, "RTS or DTR is off")
end)

test("a framing error ends a sequence", { inferred = true }, function(t)
  t:send("\27Y")
  t:send_damaged("!")
  t:send("ab")
  t:expect_screen(manual.ERROR_MARK .. "ab")
end)

test("a BREAK from the host shows error marks and rings", function(t)
  t:send_break()
  t:expect(t:cell(1, 1), 0x7F, "the first cell")
  assert(#t:bells() > 0, "no bell")
  t:send("\r\nafter")
  t:expect_row(2, "after")
end)

test("a host at the wrong speed gives error marks", function(t)
  t:host { baud = 2400 }
  t:send("hello")
  assert(t:screen():find(manual.ERROR_MARK), "no error mark")
end)

test("the BREAK key holds the line at space for about 300 ms", function(t)
  t:press("Break")
  t:expect(#t:breaks(), 1, "BREAKs")
  t:expect_between(t:breaks()[1].length, 0.27, 0.33, "its length")
  t:forget()
  t:type("a")
  t:expect_sent("a")
end)

test("BREAK is sent once for a press, however long", { inferred = true }, function(t)
  t:key_down("Break")
  t:wait(1)
  t:key_up("Break")
  t:settle()
  t:expect(#t:breaks(), 1, "BREAKs")
  t:expect_between(t:breaks()[1].length, 0.295, 0.305, "its length")
end)

test("BREAK damages no key typed before it or during it",
  { switches = { ["tx-baud"] = 50 }, inferred = true }, function(t)
    t:type("a<Break>b")
    t:expect(#t:breaks(), 1, "BREAKs")
    t:expect((t:sent():gsub("\0", "")), "ab", "the keys")
  end)

test("the terminal receives while it sends a BREAK, errors too", { inferred = true }, function(t)
  t:key_down("Break")
  t:feed(("x"):rep(70))
  t:wait(0.1)
  t:send_damaged("y")
  t:expect_screen(("x"):rep(70) .. manual.ERROR_MARK)
  t:expect_between(t:breaks()[1].length, 0.295, 0.305, "the BREAK")
end)
