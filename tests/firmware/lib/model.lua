-- The screen commands of docs/terminal.md, written apart from the firmware and unlike it: rows are
-- lists that move, and a sequence is read whole.
local Model = {}
Model.__index = Model

local ROWS, COLUMNS, BLANK, REVERSE = 24, 80, 32, 128

local function blank_row()
  local row = {}
  for column = 1, COLUMNS do
    row[column] = BLANK
  end
  return row
end

-- `switches` has the truth values wrap, auto_lf and test.
function Model.new(switches)
  local self = setmetatable({ switches = switches, bells = 0, replies = 0 }, Model)
  self:initialize()
  return self
end

function Model:initialize()
  self.attribute, self.graphics = 0, false
  self:clear()
end

function Model:home()
  self.row, self.column = 1, 1
end

function Model:clear()
  self.cells = {}
  for row = 1, ROWS do
    self.cells[row] = blank_row()
  end
  self:home()
end

function Model:move_row(from, to)
  table.remove(self.cells, from)
  table.insert(self.cells, to, blank_row())
end

function Model:move_cell(from, to)
  table.remove(self.cells[self.row], from)
  table.insert(self.cells[self.row], to, BLANK)
end

function Model:line_feed()
  if self.row == ROWS then
    self:move_row(1, ROWS)
  end
  self.row = math.min(self.row + 1, ROWS)
end

function Model:reverse_feed()
  if self.row == 1 then
    self:move_row(ROWS, 1)
  end
  self.row = math.max(self.row - 1, 1)
end

function Model:vertical(step)
  local row = (self.row + step - 1) % ROWS + 1
  if row == self.row + step or self.switches.wrap then
    self.row = row
  end
end

function Model:right()
  if self.column < COLUMNS then
    self.column = self.column + 1
  elseif self.switches.wrap then
    self.column = 1
    self:line_feed()
  end
end

function Model:left()
  if self.column > 1 then
    self.column = self.column - 1
  elseif self.switches.wrap then
    self.column = COLUMNS
    self:reverse_feed()
  end
end

function Model:tab()
  repeat
    self:right()
  until self.column % 8 == 1 or self.column > 73
end

function Model:carriage_return()
  self.column = 1
  if self.switches.auto_lf then
    self:line_feed()
  end
end

function Model:erase_line()
  for column = self.column, COLUMNS do
    self.cells[self.row][column] = BLANK
  end
end

function Model:erase_screen()
  self:erase_line()
  for row = self.row + 1, ROWS do
    self.cells[row] = blank_row()
  end
end

function Model:address(row, column)
  row, column = row - 31, column - 31
  self.row = row >= 1 and row <= ROWS and row or self.row
  self.column = column >= 1 and column <= COLUMNS and column or COLUMNS
end

function Model:show(code)
  self.cells[self.row][self.column] = code + self.attribute
  self:right()
end

local FINALS = {
  ["0"] = Model.initialize,
  A = function(self) self:vertical(-1) end,
  B = function(self) self:vertical(1) end,
  C = Model.right,
  D = Model.left,
  E = Model.clear,
  F = function(self) self.graphics = true end,
  G = function(self) self.graphics = false end,
  H = Model.home,
  I = Model.reverse_feed,
  J = Model.erase_screen,
  K = Model.erase_line,
  L = function(self) self:move_row(ROWS, self.row) end,
  M = function(self) self:move_row(self.row, ROWS) end,
  N = function(self) self.attribute = REVERSE end,
  O = function(self) self.attribute = 0 end,
  R = function(self) self:move_cell(COLUMNS, self.column) end,
  S = function(self) self:move_cell(self.column, COLUMNS) end,
  Z = function(self) self.replies = self.replies + 1 end,
}

local CONTROLS = {
  [0x05] = FINALS.M, [0x06] = FINALS.L, [0x08] = FINALS.D, [0x0E] = FINALS.N, [0x0F] = FINALS.O,
  [0x12] = FINALS.R, [0x15] = FINALS.C, [0x16] = FINALS.K, [0x17] = FINALS.J, [0x18] = FINALS.E,
  [0x19] = FINALS.H, [0x1A] = FINALS.A, [0x7F] = FINALS.S,
  [0x07] = function(self) self.bells = self.bells + 1 end,
  [0x09] = Model.tab,
  [0x0A] = Model.line_feed,
  [0x0D] = Model.carriage_return,
}

-- Obeys the command at `at` in `codes`, and returns its length.
function Model:obey(codes, at)
  local code, final, first, second = codes:byte(at, at + 3)
  if code ~= 0x1B then
    if CONTROLS[code] then
      CONTROLS[code](self)
    elseif code >= 0x20 then
      self:show(self.graphics and code >= 0x5E and (code - 0x5F) % 128 or code)
    end
    return 1
  end
  final = string.char(final)
  if final == "Y" then
    self:address(first, second)
  elseif final == "1" then
    self:address(second, first)
  elseif FINALS[final] then
    FINALS[final](self)
  end
  return (final == "Y" or final == "1") and 4 or 2
end

-- `bytes` must not end inside a sequence, nor turn on hold screen.
function Model:receive(bytes)
  local codes = bytes:gsub(".", function(byte)
    return string.char(byte:byte() % 128)
  end)
  if self.switches.test then
    for at = 1, #codes do
      self:show(codes:byte(at))
    end
    return
  end
  codes = codes:gsub("\0", "")
  local at = 1
  while at <= #codes do
    at = at + self:obey(codes, at)
  end
end

-- The rows as screen text, and again with # for each reverse cell.
function Model:screen()
  local text, reverse = {}, {}
  for row, cells in ipairs(self.cells) do
    local glyphs, marks = {}, {}
    for column, cell in ipairs(cells) do
      local code = cell % REVERSE
      glyphs[column] = utf8.char(code == 127 and 0x2421 or code < 32 and 0x2400 + code or code)
      marks[column] = cell >= REVERSE and "#" or " "
    end
    text[row], reverse[row] = table.concat(glyphs), table.concat(marks)
  end
  return text, reverse
end

return Model
