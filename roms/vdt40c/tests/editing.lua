-- Section 2.3, commands 12 to 18: erasing, inserting and deleting.
local manual = require "lib.manual"
local at, command, fill = manual.at, manual.command, manual.fill

local INSERT_CHARACTER, DELETE_CHARACTER = { "ESC R", "CTRL/R" }, { "ESC S", "DEL" }

-- A column for each row: both edges, and every remainder of eight.
local COLUMNS = {
  1, 2, 3, 4, 5, 6, 7, 8, 9, 16, 23, 30, 37, 44, 51, 58, 65, 71, 72, 73, 77, 78, 79, 80,
}

-- Sends `bytes` once in each row of a full screen, and checks that row against `edit`.
local function expect_on_each_row(t, bytes, edit)
  local rows, stream = fill(t), {}
  for row, column in ipairs(COLUMNS) do
    stream[row] = at(row, column) .. bytes
    rows[row] = edit(rows[row]:sub(1, column - 1), rows[row]:sub(column)):sub(1, 80)
  end
  t:send(table.concat(stream))
  t:expect_screen(rows)
end

command({ "ESC E", "CTRL/X" }, "clears the screen and goes home", function(t, clear)
  fill(t)
  t:send(at(12, 40) .. clear)
  t:expect_screen("")
  t:expect_cursor(1, 1)
  t:send(manual.numbered_lines(1, 45) .. "last" .. clear .. "new")
  t:expect_screen("new")
end)

command({ "ESC J", "CTRL/W" }, "erases to the end of the screen", function(t, erase)
  local rows = fill(t)
  for _, from in ipairs { { 24, 80 }, { 23, 1 }, { 12, 40 }, { 1, 2 }, { 1, 1 } } do
    t:send(at(from[1], from[2]) .. erase)
    rows = { table.unpack(rows, 1, from[1]) }
    rows[from[1]] = rows[from[1]]:sub(1, from[2] - 1)
    t:expect_screen(rows)
  end
end)

test("erasing spares the rows above the cursor, however much has scrolled by", function(t)
  t:send(("x\r\n"):rep(300) .. at(20, 1) .. "\27J")
  t:expect_screen(("x\n"):rep(18) .. "x")
end)

command({ "ESC K", "CTRL/V" }, "erases to the end of the line", function(t, erase)
  expect_on_each_row(t, erase, function(before)
    return before
  end)
end)

for _, count in ipairs { 1, 5 } do
  local times = count == 1 and "" or ", five times running"

  command(INSERT_CHARACTER, "inserts a space" .. times, function(t, insert)
    expect_on_each_row(t, insert:rep(count), function(before, rest)
      return before .. (" "):rep(count) .. rest
    end)
  end)

  command(DELETE_CHARACTER, "deletes a character" .. times, function(t, delete)
    expect_on_each_row(t, delete:rep(count), function(before, rest)
      return before .. rest:sub(count + 1)
    end)
  end)
end

test("inserts and deletes of characters that waited in the buffer are all done", function(t)
  t:host { flow = false }
  manual.hold(t)
  t:send("abcdefgh\r\127\127\127\18\18x" .. at(24, 78) .. "yz\8\127\127\127\127")
  t:press("Erase")
  t:expect_row(24, "x defgh" .. (" "):rep(70) .. "y")
end)

command({ "ESC L", "CTRL/F" }, "inserts a line, and row 24 is lost", function(t, insert)
  local rows = fill(t)
  for _, row in ipairs { 24, 12, 23, 1 } do
    t:send(at(row, 40) .. insert)
    table.insert(rows, row, "")
    rows[25] = nil
    t:expect_screen(rows)
  end
end)

command({ "ESC M", "CTRL/E" }, "deletes a line, and row 24 becomes blank", function(t, delete)
  for _, row in ipairs { 24, 12, 23, 1 } do
    local rows = fill(t)
    t:send(at(row, 40) .. delete)
    table.remove(rows, row)
    t:expect_screen(rows)
  end
end)

test("text that a line insert or delete has moved can be cleared", function(t)
  for _, move in ipairs { "\27L\27L", "\27M\27M" } do
    t:send(manual.numbered_lines(1, 30) .. "\27E" .. at(12, 1) .. "text\27H" .. move .. "\27E")
    t:expect_screen("")
  end
end)

test("character insert and delete leave the cursor where it is", function(t)
  manual.expect_move(t, "\27R", { 12, 40 }, { 12, 40 })
  manual.expect_move(t, "\27S", { 12, 40 }, { 12, 40 })
end)

test("erasing, and line insert and delete, leave the cursor where it is", { inferred = true },
  function(t)
    for final in ("JKLM"):gmatch(".") do
      manual.expect_move(t, "\27" .. final, { 12, 40 }, { 12, 40 })
    end
  end)

test("cells that commands blank are never reverse", function(t)
  t:send("\27N")
  for final in ("EJKLMRSI"):gmatch(".") do
    t:send("\27" .. final)
    t:expect_reverse("")
  end
  t:send(("\n"):rep(24))
  t:expect_reverse("")
end)

test("cells that commands move stay reverse", function(t)
  t:send("ab\27Ncd\27Oef\r\27R\27R\27S\27L\27L\27M")
  t:expect_screen { [2] = " abcdef" }
  t:expect_reverse { [2] = "   ##" }
end)
