-- A million random bytes under random switches, with keys, damaged bytes and changes of speed.
local RUNS, BYTES_A_RUN, SLOW_BYTES = 10, 100000, 40

-- Only the 80 cells of each row of the ring, and the work pages up to the top of the stack.
local function own_memory()
  local ranges = { { 0x5000, 0x537F } }
  for row = 0, 31 do
    ranges[#ranges + 1] = { 0x4000 + row * 128, 0x4000 + row * 128 + 79 }
  end
  return table.unpack(ranges)
end

local function flip_at_random(t, first, last)
  for switch = first, last do
    t:switch { [switch] = math.random(2) == 1 and "up" or "down" }
  end
end

local KEYS = { "a", "Esc", "Return", "LF", "Up", "Home", "EraseToEnd", "Start", "Erase", "Break" }

local function send_noise(t, count)
  t:feed(random_bytes(count))
  while t:pending() > 0 do
    local key = KEYS[math.random(#KEYS)]
    t:key_down(key)
    t:wait(0.05)
    t:key_up(key)
    t:wait(math.random())
  end
  t:send_damaged("x")
end

for run = 1, RUNS do
  test("noise never hangs it or escapes its memory, run " .. run, { limit = 600 }, function(t)
    t:expect_writes(own_memory())
    t:host { flow = false }
    for _ = 1, 4 do
      flip_at_random(t, 1, 16)
      send_noise(t, SLOW_BYTES)
      t:switch { ["rx-baud"] = 9600 }
      send_noise(t, BYTES_A_RUN // 4)
    end

    t:expect(t:notices(), {}, "the emulator's warnings")

    -- Spaces finish any sequence, and more than 28 push a held scroll through.
    t:switch { baud = 9600, test = "off", wrap = "off", duplex = "full", parity = "space" }
    t:settle()
    t:send((" "):rep(32) .. "\0270")
    local flow = t:sent():gsub("[^\17\19\145\147]", ""):byte(-1) or 17
    t:expect(flow % 128, 17, "the last of XOFF and XON")
    t:forget()
    t:send("\27Zok" .. ("\n"):rep(24) .. "\27Iok")
    t:expect_screen { [23] = "  ok" }
    t:expect_reverse("")
    t:expect_sent("\27/K")
  end)
end
