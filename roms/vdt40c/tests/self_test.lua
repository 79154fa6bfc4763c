-- Sections 1.2.1 and 2.3: power-on.
local manual = require "lib.manual"

local function wait_until_ready(t)
  local deadline = t:now() + 30
  while not t:ready() do
    assert(t:now() < deadline, "the terminal is not ready after 30 s")
    t:wait(0.1)
  end
end

test("a silent self-test of about 15 s leaves a blank screen", { start = 0 }, function(t)
  wait_until_ready(t)
  t:expect_between(t:now(), 13, 17, "seconds until ready")
  t:settle()
  t:expect_bells(0)
  t:expect_sent("")
  t:expect_screen("")
  t:expect_reverse("")
  t:expect_cursor(1, 1)
  t:expect(t:notices(), {}, "the emulator's warnings")
end)

test("a dead 4116 rings", { start = 0, faults = { { chip = 5 } } }, function(t)
  t:wait(20)
  assert(#t:bells() > 0, "no bell")
end)

test("with a dead 4116 the terminal rings once and stops",
  { start = 0, faults = { { chip = 0 } }, inferred = true }, function(t)
    t:wait(20)
    t:expect_bells(1)
    t:expect(t:ready(), false, "ready")
    t:expect(t:busy(function()
      t:wait(1)
    end), 0, "T-states in a second")
  end)

for what, fault in pairs {
  ["a bit stuck at 0 in the first byte of RAM"] = { ram = 0x4000, bit = 7, stuck = 0 },
  ["a bit stuck at 1 in the last byte of RAM"] = { ram = 0x7FFF, bit = 0, stuck = 1 },
  ["a bad last byte of ROM"] = { rom = 0x7FF, flip = 0x10 },
} do
  test(what .. " rings, yet it works", { start = 0, faults = { fault }, inferred = true },
    function(t)
      wait_until_ready(t)
      t:send("works")
      t:expect_bells(1)
      t:expect_between(t:bells()[1].length, 0.18, 0.22, "the ring")
      t:expect_screen("works")
    end)
end

test("a reset darkens the picture and forgets all", { inferred = true }, function(t)
  manual.fill(t)
  t:send("\27N\27F\27[\27")
  t:reset()
  t:wait(1)
  assert(not t:dots(12, 40):find("#"), "the picture is on")
  wait_until_ready(t)
  t:send("again")
  t:expect_screen("again")
  t:expect_reverse("")
  assert(t:dots(1, 1):find("#"), "the picture is dark")
end)

test("the bell's tone is 800 Hz", { inferred = true }, function(t)
  t:watch("speaker")
  t:send("\7")
  local edges = t:edges("speaker")
  t:expect_between(50 / (edges[110].at - edges[10].at), 795, 805, "the tone")
end)
