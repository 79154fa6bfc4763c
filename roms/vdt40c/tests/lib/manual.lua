-- What the suite's scripts share: the manual's codes, and ways to set up and describe a screen.
local manual = {}

manual.ROWS, manual.COLUMNS = 24, 80
manual.ESC, manual.XON, manual.XOFF = "\27", "\17", "\19"
manual.BYTE_TIME = 10 / 9600
manual.ERROR_MARK = utf8.char(0x2421)

local CONTROL_NAMES = { BEL = 7, BS = 8, TAB = 9, LF = 10, CR = 13, SP = 32, DEL = 127 }

-- The bytes of a command, from its name in table 3.1: "LF", "CTRL/Z" or "ESC A".
function manual.bytes_of(name)
  local final, letter = name:match("^ESC (.)$"), name:match("^CTRL/(.)$")
  if final then
    return manual.ESC .. final
  end
  return string.char(letter and letter:byte() - 64 or CONTROL_NAMES[name])
end

-- Declares a test for each name of a command. `body` gets the terminal and the command's bytes.
function manual.command(names, claim, options, body)
  if not body then
    options, body = {}, options
  end
  for _, name in ipairs(names) do
    test(name .. ": " .. claim, options, function(t)
      body(t, manual.bytes_of(name))
    end)
  end
end

-- The sequence that moves the cursor there.
function manual.at(row, column)
  return manual.ESC .. "Y" .. string.char(31 + row, 31 + column)
end

-- The screen text of a glyph.
function manual.glyph(code)
  if code == 127 then
    return manual.ERROR_MARK
  end
  return utf8.char(code < 32 and 0x2400 + code or code)
end

-- A full row without spaces, in which no two cells are alike, nor like those of a row nearby.
function manual.pattern(row)
  local codes = {}
  for column = 1, manual.COLUMNS do
    codes[column] = 33 + (row * 7 + column) % 94
  end
  return string.char(table.unpack(codes))
end

-- Fills every cell, and returns the rows. It scrolls first, since a screen that has never scrolled
-- is the easy case. Switch 2 must not be at wrap.
function manual.fill(t)
  local rows, bytes = {}, {}
  for row = 1, manual.ROWS do
    rows[row] = manual.pattern(row)
    bytes[row] = manual.at(row, 1) .. rows[row]
  end
  t:send(manual.at(manual.ROWS, 1) .. ("old\n"):rep(13) .. table.concat(bytes))
  return rows
end

-- "line 1" to "line N", each followed by CR and LF.
function manual.numbered_lines(first, last)
  local lines = {}
  for number = first, last do
    lines[#lines + 1] = "line " .. number .. "\r\n"
  end
  return table.concat(lines)
end

-- Sends `bytes` with the cursor at `from`, and checks that it arrives at `to`.
function manual.expect_move(t, bytes, from, to)
  t:send(manual.at(from[1], from[2]) .. bytes)
  t:expect_cursor(to[1], to[2])
end

-- Turns on hold screen and sends a line feed on the last row, so that nothing more is obeyed.
function manual.hold(t)
  t:send("\27[top" .. manual.at(manual.ROWS, 1) .. "\n")
end

return manual
