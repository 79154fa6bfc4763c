-- The measured figures of docs/terminal.md. Each test prints what it found as a TAP comment.
local XON, XOFF = "\17", "\19"
local CPU_HZ = 2048000

local function fill(t)
  t:send("\27H" .. (("x"):rep(80) .. "\r\n"):rep(23) .. ("x"):rep(80) .. "\27H")
end

local function numbered_line(number, length)
  return (number .. ("-"):rep(80)):sub(1, math.max(length, #tostring(number)))
end

-- The printer is the witness that each byte was taken; it is too fast ever to be full.
local function expect_all_taken(t, bytes)
  t:printer { speed = 100000 }
  t:send(bytes)
  assert(t:printed() == bytes, "bytes were lost")
end

for name, clear in pairs { ["2,000 lines"] = "", ["2,000 lines with a clear every 24"] = "\27E" } do
  test(name .. " need no XOFF", { limit = 200 }, function(t)
    local stream, rows = {}, {}
    for number = 1, 2000 do
      local line = numbered_line(number, math.random(0, 80))
      stream[number] = (number % 24 == 1 and clear or "") .. line .. "\r\n"
      rows[#rows + 1] = line
    end
    t:host { flow = false }
    expect_all_taken(t, table.concat(stream))
    t:expect_sent("")
    t:expect_screen { table.unpack(rows, clear == "" and 1978 or 1993) }
  end)
end

for name, clear in pairs { ["CTRL/X"] = "\24", ["ESC H ESC J"] = "\27H\27J" } do
  test(name .. " clears a full screen without XOFF, whenever the tick comes", function(t)
    t:host { flow = false }
    expect_all_taken(t, (("x\n"):rep(30) .. "x" .. clear):rep(200))
    t:expect_sent("")
  end)
end

-- The time from a command's last byte to the bell of a BEL behind it, while more bytes arrive.
local function delay(t, bytes)
  t:host { flow = false }
  t:forget()
  t:send("\7" .. bytes .. "\7" .. ("\0"):rep(40))
  local bells = t:bells()
  return bells[2].at - bells[1].at - #bytes * 10 / 9600
end

for name, case in pairs {
  ["line insert"] = { "\27L", 0.040 },
  ["line delete"] = { "\27M", 0.040 },
  ["clear"] = { "\27E", 0.012 },
  ["character insert"] = { "\27R", 0.002 },
  ["character delete"] = { "\27S", 0.002 },
} do
  test("the slowest " .. name, function(t)
    fill(t)
    local seconds = delay(t, case[1])
    print(("%s: %.1f ms"):format(name, seconds * 1000))
    t:expect_between(seconds, 0, case[2], "seconds")
  end)
end

test("bit times on TxD are within 1 % at all twelve speeds", function(t)
  t:watch("usart.txd")
  for _, baud in ipairs { 9600, 4800, 2400, 1800, 1200, 600, 300, 200, 150, 110, 75, 50 } do
    t:switch { ["tx-baud"] = baud }
    t:wait(0.1)
    t:forget()
    t:type("U") -- 55 has an edge at every bit
    local edges = t:edges("usart.txd")
    t:expect(#edges, 10, "edges")
    for bit = 1, 9 do
      t:expect_between((edges[bit + 1].at - edges[bit].at) * baud, 0.99, 1.01, baud .. " baud")
    end
    print(("%d baud: %+.2f %%"):format(baud, ((edges[10].at - edges[1].at) * baud / 9 - 1) * 100))
  end
end)

local function storm_of_inserts(count)
  local stream, rows = {}, {}
  for number = 1, count do
    stream[number] = "\27L" .. number .. "\r"
    rows[count + 1 - number] = tostring(number)
  end
  return table.concat(stream), { table.unpack(rows, 1, 24) }
end

for _, late in ipairs { 0, 16, 200 } do
  test("a host that obeys XOFF " .. late .. " bytes late loses nothing", function(t)
    local stream, rows = storm_of_inserts(400)
    t:host { late = late }
    expect_all_taken(t, stream)
    t:expect_screen(rows)
    assert(#t:sent() > 0, "no XOFF")
    t:expect_sent((XOFF .. XON):rep(#t:sent() // 2))
  end)
end

test("a host that never obeys XOFF loses only what overflows", function(t)
  local stream = storm_of_inserts(400)
  t:host { flow = false }
  t:printer { speed = 100000 }
  t:send(stream)
  local taken, at = t:printed(), 0
  assert(#taken < #stream, "nothing overflowed")
  t:expect(taken:sub(1, 256), stream:sub(1, 256), "the first 256 bytes")
  for byte in taken:gmatch(".") do
    at = assert(stream:find(byte, at + 1, true), "a byte was taken that was not sent")
  end
  t:expect_sent(XOFF .. XON)
  t:send("  \27Eok")
  t:expect_screen("ok")
end)

test("how busy the CPU is", function(t)
  local idle = t:busy(function() t:wait(1) end) / CPU_HZ
  t:feed((("x"):rep(40) .. "\r\n"):rep(100))
  t:wait(1.5)
  local scrolling = t:busy(function() t:wait(2) end) / CPU_HZ / 2
  print(("idle: %.1f %%, scrolling text: %.0f %%"):format(idle * 100, scrolling * 100))
  t:expect_between(idle, 0, 0.05, "idle")
  t:expect_between(scrolling, 0, 0.8, "scrolling")
end)
