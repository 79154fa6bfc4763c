-- Section 3.3: at 9600 baud, no command but line insert and delete needs fill. Each is sent over
-- and over by a host that would not stop, from where it has the most to do.
local WORST = { wrap = "on", ["auto-lf"] = "on" }
local SLOW = { ["\5"] = true, ["\6"] = true, ["\27L"] = true, ["\27M"] = true }
local CONVERSING = { ["\27Z"] = true, ["\27["] = true }

local commands = { "x", "\127" }
for code = 0, 26 do
  commands[#commands + 1] = string.char(code)
end
for code = 0x30, 0x5C do
  commands[#commands + 1] = "\27" .. string.char(code)
end

test("no run of one command brings an XOFF", { switches = WORST, limit = 400 }, function(t)
  t:host { flow = false }
  for _, bytes in ipairs(commands) do
    if not SLOW[bytes] and not CONVERSING[bytes] then
      t:send("\0270" .. ("x\n"):rep(23) .. "x\27H" .. bytes:rep(1000) .. "\0270")
      t:expect(t:sent(), "", ("sent during %q"):format(bytes))
    end
  end
end)
