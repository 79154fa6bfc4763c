-- Section 2.3: reverse video, graphics, the bell, identifying, initializing, and test mode.
local manual = require "lib.manual"
local command, glyph = manual.command, manual.glyph

command({ "ESC N", "CTRL/N" }, "makes later characters reverse", function(t, reverse)
  t:send("ab" .. reverse .. "c d\r\ne")
  t:expect_screen { "abc d", "e" }
  t:expect_reverse { "  ###", "#" }
end)

command({ "ESC O", "CTRL/O" }, "ends reverse video", function(t, normal)
  t:send("\27Nab" .. normal .. "cd")
  t:expect_screen("abcd")
  t:expect_reverse("##")
end)

command({ "ESC F" }, "shows 5E to 7E as the 33 special symbols", function(t, graphics)
  t:send(graphics .. "A]")
  local seen = {}
  for code = 0x5E, 0x7E do
    t:feed(string.char(code))
  end
  t:settle()
  for column = 3, 35 do
    local code = t:cell(1, column)
    assert((code < 32 or code == 127) and not seen[code], "no new symbol in column " .. column)
    seen[code] = true
  end
  t:expect(t:row(1):sub(1, 2), "A]", "codes below 5E")
end)

test("the special symbols are in the order of the VT52", { inferred = true }, function(t)
  t:send("\27F^_`a~")
  t:expect_screen(glyph(127) .. glyph(0) .. glyph(1) .. glyph(2) .. glyph(31))
  t:expect_reverse("")
end)

command({ "ESC G" }, "ends graphics mode, and the symbols stay", function(t, text)
  t:send("\27Fa" .. text .. "a")
  assert(t:cell(1, 1) < 32, "the symbol is gone")
  t:expect(t:cell(1, 2), 0x61, "the code after it")
end)

-- For each mode: its finals for on and off, and how to tell whether it is on.
local MODES = {
  { "N", "O", function(t) return select(2, t:cell(2, 1)) end },
  { "F", "G", function(t) return t:cell(2, 1) ~= 0x61 end },
  { "=", ">", function(t) return t:sent():find("\27?", 1, true) ~= nil end },
  { "[", "\\", function(t) return t:sent():find(manual.XOFF) ~= nil end },
}

local function expect_modes(t, finals, is_on)
  t:forget()
  t:send("\0270" .. finals:gsub(".", "\27%0") .. "\n\na")
  t:press("Home")
  t:send(manual.at(24, 1) .. "\n")
  t:press("Erase") -- held or not, the "a" is now on row 2
  for index, mode in ipairs(MODES) do
    t:expect(mode[3](t), is_on(index), ("mode ESC %s after the finals %s"):format(mode[1], finals))
  end
end

test("each mode is turned on and off without touching the others", function(t)
  for chosen, mode in ipairs(MODES) do
    expect_modes(t, mode[1], function(index) return index == chosen end)
    expect_modes(t, "NF=[" .. mode[2], function(index) return index ~= chosen end)
  end
end)

command({ "BEL" }, "rings, and changes nothing else", function(t, bell)
  t:send("a" .. bell .. "b")
  t:expect_bells(1)
  assert(t:bells()[1].length, "the bell does not stop")
  t:expect_screen("ab")
end)

test("each BEL rings anew, for 0.2 s, with the picture on", { inferred = true }, function(t)
  t:feed("a\7\7\7")
  t:wait(0.1)
  assert(t:dots(1, 1):find("#"), "the picture is dark")
  t:settle()
  t:expect_bells(3)
  t:expect_between(t:bells()[3].length, 0.175, 0.205, "the last ring")
end)

command({ "ESC Z" }, "is answered with ESC / K", function(t, identify)
  t:send(identify)
  t:expect_sent("\27/K")
  t:send(identify:rep(3))
  t:expect_sent(("\27/K"):rep(4))
  t:expect_screen("")
end)

test("keys wait for the answer to ESC Z", { switches = { ["tx-baud"] = 50 } }, function(t)
  t:feed("\27Z")
  t:wait(0.02)
  t:type("ab")
  t:expect_sent("\27/Kab")
end)

test("every ESC Z is answered, however long the line is blocked", { inferred = true }, function(t)
  t:host { cts = false }
  t:send(("\27Z"):rep(200) .. "a")
  t:expect_screen("a")
  t:send(("\27Z"):rep(60) .. "b")
  t:host { cts = true }
  t:settle()
  t:expect_sent(("\27/K"):rep(260))
  t:expect_screen("ab")
end)

command({ "ESC 0" }, "ends every mode and clears, without the self-test", function(t, reset)
  t:send("old\r\n\27N\27F\27=\27[text" .. reset)
  t:expect_screen("")
  t:expect_cursor(1, 1)
  t:send(manual.numbered_lines(1, 24))
  t:expect_row(1, "line 2")
  t:expect_reverse("")
  t:press("Home")
  t:expect_sent("\27H")
end)

test("ESC 0 loses no byte, and lets a stopped host go on", { inferred = true }, function(t)
  t:send(("\27L"):rep(10) .. "\0270" .. manual.pattern(1))
  t:expect_screen(manual.pattern(1))
  t:expect(t:sent():sub(-1), manual.XON, "the last code sent")
end)

test("control codes that are not in table 3.1 do nothing", function(t)
  t:send("a" .. manual.at(5, 5) .. "\0\1\2\3\4\11\12\16\17\19\20\28\29\30\31b")
  t:expect_screen { "a", [5] = "    b" }
  t:expect_reverse("")
  t:expect_sent("")
  t:expect_bells(0)
end)

local function expect_no_commands(t, finals)
  local rows = manual.fill(t)
  t:send(manual.at(5, 1) .. finals:gsub(".", "\27%0~"))
  rows[5] = ("~"):rep(#finals) .. rows[5]:sub(#finals + 1)
  t:expect_screen(rows)
  t:expect_reverse("")
  t:expect_bells(0)
  t:press("Home")
  t:expect_sent("\27H")
end

test("a final that is not in table 3.1 ends the sequence and does nothing", function(t)
  expect_no_commands(t, " !\"#$%&'()*+,-./23456789:;<?@PQTUVWX]^_`abcdefghijklmnopqrstuvwxyz{|}~")
end)

test("a control code after ESC ends the sequence and is dropped", { inferred = true }, function(t)
  expect_no_commands(t, "\1\7\8\10\13\24\27\31\127")
end)

test("NUL is ignored inside a sequence too", { inferred = true }, function(t)
  t:send("\27\0Y\0\0$\0%x")
  t:expect_screen { [5] = "     x" }
end)

test("switch 8: every code is shown as its glyph and does nothing else",
  { switches = { test = "on", wrap = "on" } }, function(t)
    local glyphs = {}
    for code = 0, 127 do
      t:feed(string.char(code))
      glyphs[code + 1] = glyph(code)
    end
    t:send("\27Z")
    t:expect_row(1, table.concat(glyphs, "", 1, 80))
    t:expect_row(2, table.concat(glyphs, "", 81) .. glyph(27) .. "Z")
    t:expect_sent("")
    t:expect_bells(0)

    local owners = {}
    for code = 0, 127 do
      local dots = t:dots(1 + code // 80, 1 + code % 80)
      t:expect(owners[dots], nil, ("another glyph that looks like %02X"):format(code))
      owners[dots] = code
    end
  end)

test("switches 2, 4 and 8 take effect while running", { inferred = true }, function(t)
  t:switch { wrap = "on", ["auto-lf"] = "on" }
  t:send("\r\8a")
  t:switch { test = "on" }
  t:send("\r")
  t:expect_screen { (" "):rep(79) .. "a", glyph(13) }
end)
