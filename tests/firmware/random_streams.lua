-- Seeded streams of commands against a model, under each setting of switches 2, 4, 5 and 8.
local Model = require "lib.model"

local ROUNDS, COMMANDS_A_ROUND = 12, 60

local function pick(choices)
  local at = math.random(#choices)
  return choices:sub(at, at)
end

local function text()
  local codes = {}
  for index = 1, math.random(40) do
    codes[index] = math.random(0x20, 0x7E)
  end
  return string.char(table.unpack(codes))
end

-- Mostly at an edge, or just past one.
local function place(last)
  local choices = { 1, 2, last - 1, last, last + 1, math.random(last), math.random(-30, 96) }
  return string.char(31 + choices[math.random(#choices)])
end

local KINDS = {
  text,
  text,
  text,
  function() return "\27Y" .. place(24) .. place(80) end,
  function() return "\0271" .. place(80) .. place(24) end,
  function() return pick("\8\9\10\13\21\26\18\127"):rep(math.random(6)) end,
  function() return ("\27" .. pick("ABCDIRS")):rep(math.random(4)) end,
  function() return "\27" .. pick("FGHKLMNOZ=>\\") end,
  function() return (string.char(math.random(0, 31)):gsub("\27", "")) end,
  function() return "\27" .. string.char(math.random(1, 127)):gsub("[Y1[]", "J") end,
}

-- Neither a parity bit nor a NUL should make any difference.
local function disguise(bytes)
  return (bytes:gsub(".", function(byte)
    local fill = math.random(30) == 1 and "\0" or ""
    return string.char(byte:byte() + 128 * math.random(0, 1)) .. fill
  end))
end

local function random_stream()
  local commands = {}
  for index = 1, COMMANDS_A_ROUND do
    commands[index] = KINDS[math.random(#KINDS)]()
  end
  return disguise(table.concat(commands))
end

for setting = 0, 15 do
  local modelled = { wrap = setting & 1 ~= 0, auto_lf = setting & 2 ~= 0, test = setting & 8 ~= 0 }
  local switches = {
    wrap = modelled.wrap and "on" or "off",
    ["auto-lf"] = modelled.auto_lf and "on" or "off",
    cursor = setting & 4 ~= 0 and "block" or "underline",
    test = modelled.test and "on" or "off",
  }
  local name = ("random commands with wrap %s, auto-lf %s, %s cursor, test %s"):format(
    switches.wrap, switches["auto-lf"], switches.cursor, switches.test)

  test(name, { switches = switches }, function(t)
    local model = Model.new(modelled)
    for _ = 1, modelled.test and 3 or ROUNDS do
      local stream = random_stream()
      model:receive(stream)
      t:send(stream)
      local rows, reverse = model:screen()
      t:expect_screen(rows)
      t:expect_reverse(reverse)
      t:expect_cursor(model.row, model.column)
    end
    t:expect_bells(model.bells)
    t:expect(t:sent():gsub("[\17\19]", ""), ("\27/K"):rep(model.replies), "the replies")
  end)
end
