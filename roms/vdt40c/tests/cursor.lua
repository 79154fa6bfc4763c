-- Section 2.3, commands 1 to 11: showing characters and moving the cursor.
local manual = require "lib.manual"
local at, command, expect_move = manual.at, manual.command, manual.expect_move

local WRAP = { switches = { wrap = "on" } }
local UP, RIGHT, LEFT = { "ESC A", "CTRL/Z" }, { "ESC C", "CTRL/U" }, { "ESC D", "BS" }

test("codes 20 to 7E are shown, and move the cursor right", function(t)
  local codes = {}
  for code = 0x20, 0x7E do
    codes[#codes + 1] = string.char(code)
  end
  local text = table.concat(codes)
  t:send(text:sub(1, 50) .. "\r\n" .. text:sub(51))
  t:expect_screen { text:sub(1, 50), text:sub(51) }
  t:expect_reverse("")
  t:expect_cursor(2, 46)
  t:expect_sent("")
  t:expect_bells(0)
end)

test("characters in column 80 replace each other", function(t)
  t:send(at(24, 78) .. "abcde")
  t:expect_screen { [24] = (" "):rep(77) .. "abe" }
  t:expect_cursor(24, 80)
end)

test("with wrap, a character in column 80 starts the next row at once", WRAP, function(t)
  t:send("top" .. at(5, 80) .. "a")
  t:expect_cursor(6, 1)
  t:send(at(24, 80) .. "bc")
  t:expect_screen { [4] = (" "):rep(79) .. "a", [23] = (" "):rep(79) .. "b", [24] = "c" }
end)

command({ "SP" }, "erases a character and moves right", function(t, space)
  t:send("abc\r" .. space)
  t:expect_screen(" bc")
  t:expect_cursor(1, 2)
end)

command({ "LF" }, "moves down, and scrolls up on row 24", function(t, line_feed)
  local rows = manual.fill(t)
  expect_move(t, line_feed, { 1, 7 }, { 2, 7 })
  expect_move(t, line_feed, { 23, 80 }, { 24, 80 })
  t:expect_screen(rows)
  expect_move(t, line_feed, { 24, 7 }, { 24, 7 })
  table.remove(rows, 1)
  t:expect_screen(rows)
end)

command({ "ESC I" }, "moves up, and scrolls down on row 1", function(t, reverse_feed)
  local rows = manual.fill(t)
  expect_move(t, reverse_feed, { 24, 7 }, { 23, 7 })
  expect_move(t, reverse_feed, { 2, 1 }, { 1, 1 })
  t:expect_screen(rows)
  expect_move(t, reverse_feed, { 1, 7 }, { 1, 7 })
  table.insert(rows, 1, "")
  rows[25] = nil
  t:expect_screen(rows)
end)

test("rows that have scrolled away never come back", function(t)
  for _, scroll in ipairs { at(24, 1) .. "\n", at(1, 1) .. "\27I" } do
    manual.fill(t)
    t:send(scroll:rep(8))
    manual.fill(t)
    t:send(scroll:rep(24))
    t:expect_screen("")
  end
end)

test("hundreds of scrolls keep the rows in order", function(t)
  for first = 1, 300, 23 do
    t:send(manual.numbered_lines(first, first + 22))
    local rows = {}
    for row = 1, 23 do
      rows[row] = "line " .. first + row - 1
    end
    t:expect_screen(rows)
  end
end)

command(UP, "moves up, and stops on row 1", function(t, up)
  t:send("top")
  expect_move(t, up, { 24, 9 }, { 23, 9 })
  expect_move(t, up, { 2, 9 }, { 1, 9 })
  expect_move(t, up, { 1, 9 }, { 1, 9 })
  t:expect_screen("top")
end)

command(UP, "with wrap, goes from row 1 to row 24", WRAP, function(t, up)
  t:send("top")
  expect_move(t, up, { 2, 9 }, { 1, 9 })
  expect_move(t, up, { 1, 9 }, { 24, 9 })
  t:expect_screen("top")
end)

command({ "ESC B" }, "moves down, and stops on row 24", function(t, down)
  t:send("top")
  expect_move(t, down, { 1, 9 }, { 2, 9 })
  expect_move(t, down, { 23, 9 }, { 24, 9 })
  expect_move(t, down, { 24, 9 }, { 24, 9 })
  t:expect_screen("top")
end)

command({ "ESC B" }, "with wrap, goes from row 24 to row 1", WRAP, function(t, down)
  t:send("top")
  expect_move(t, down, { 23, 9 }, { 24, 9 })
  expect_move(t, down, { 24, 9 }, { 1, 9 })
  t:expect_screen("top")
end)

command(RIGHT, "moves right without erasing, and stops in column 80", function(t, right)
  t:send("top")
  expect_move(t, right, { 1, 1 }, { 1, 2 })
  expect_move(t, right, { 3, 79 }, { 3, 80 })
  expect_move(t, right, { 24, 80 }, { 24, 80 })
  t:expect_screen("top")
end)

command({ "ESC C", "CTRL/U", "TAB" }, "with wrap, goes from column 80 to the next row", WRAP,
  function(t, right)
    t:send("first\r\nsecond")
    expect_move(t, right, { 3, 79 }, { 3, 80 })
    expect_move(t, right, { 3, 80 }, { 4, 1 })
    expect_move(t, right, { 24, 80 }, { 24, 1 })
    t:expect_screen("second")
  end)

command(LEFT, "moves left without erasing, and stops in column 1", function(t, left)
  t:send("top")
  expect_move(t, left, { 1, 2 }, { 1, 1 })
  expect_move(t, left, { 3, 80 }, { 3, 79 })
  expect_move(t, left, { 3, 1 }, { 3, 1 })
  t:expect_screen("top")
end)

command(LEFT, "with wrap, goes from column 1 to the row before", WRAP, function(t, left)
  t:send("top")
  expect_move(t, left, { 3, 2 }, { 3, 1 })
  expect_move(t, left, { 3, 1 }, { 2, 80 })
  expect_move(t, left, { 1, 1 }, { 1, 80 })
  t:expect_screen { [2] = "top" }
end)

command({ "CR" }, "goes to column 1", function(t, carriage_return)
  expect_move(t, carriage_return, { 5, 80 }, { 5, 1 })
  expect_move(t, carriage_return, { 24, 1 }, { 24, 1 })
end)

command({ "CR" }, "with switch 4 up, does LF too", { switches = { ["auto-lf"] = "on" } },
  function(t, carriage_return)
    t:send("first" .. carriage_return .. "second")
    t:expect_screen { "first", "second" }
    expect_move(t, carriage_return, { 24, 9 }, { 24, 1 })
    t:expect_screen("second")
  end)

command({ "ESC H", "CTRL/Y" }, "goes home", function(t, home)
  t:send("top")
  expect_move(t, home, { 17, 42 }, { 1, 1 })
  t:expect_screen("top")
end)

command({ "TAB" }, "goes to the next of columns 9, 17 ... 73, then one at a time", function(t, tab)
  local rows = manual.fill(t)
  for from, to in pairs { [1] = 9, [8] = 9, [9] = 17, [36] = 41, [65] = 73, [72] = 73, [73] = 74,
                          [79] = 80, [80] = 80 } do
    expect_move(t, tab, { 2, from }, { 2, to })
  end
  t:expect_screen(rows)
end)

-- Each case: the two codes less 1F, and where they lead from row 7, column 7.
local ADDRESSES = {
  { 1, 1, to = { 1, 1 } },
  { 24, 80, to = { 24, 80 } },
  { 12, 79, to = { 12, 79 } },
  { 25, 3, to = { 7, 3 } },
  { 95, 3, to = { 7, 3 } },
  { 3, 81, to = { 3, 80 } },
  { 3, 95, to = { 3, 80 } },
}

for name, order in pairs { ["ESC Y"] = { 1, 2 }, ["ESC 1"] = { 2, 1 } } do
  command({ name }, "addresses the cursor; a bad row stays, a bad column is 80", function(t, lead)
    for _, case in ipairs(ADDRESSES) do
      local codes = string.char(31 + case[order[1]], 31 + case[order[2]])
      expect_move(t, lead .. codes, { 7, 7 }, case.to)
    end
    t:send("x")
    t:expect_screen { [3] = (" "):rep(79) .. "x" }
  end)
end

test("a control code in an address is a bad row or column", { inferred = true }, function(t)
  expect_move(t, "\27Y\r\n", { 7, 7 }, { 7, 80 })
end)

-- The numbers of lit dots that the cursor's cell shows in two seconds, least first.
local function blink(t)
  local seen, counts = {}, {}
  for _ = 1, 40 do
    t:wait(0.05)
    seen[select(2, t:dots(t:cursor()):gsub("#", ""))] = true
  end
  for count in pairs(seen) do
    counts[#counts + 1] = count
  end
  return counts
end

for shape, size in pairs { underline = { 5, 16 }, block = { 40, 200 } } do
  test("switch 5: a blinking " .. shape, { switches = { cursor = shape } }, function(t)
    local counts = blink(t)
    t:expect(counts[1], 0, "dots in the dark phase")
    t:expect_between(counts[#counts], size[1], size[2], "dots in the lit phase")
  end)
end
