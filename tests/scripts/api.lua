-- Each method of docs/lua-api.md does what it says, and each check can fail.

local function expect_error(t, part, action, ...)
  local ok, message = pcall(action, ...)
  t:expect(ok, false, "success")
  assert(message:find(part, 1, true), message)
end

test("screen checks pass on the screen and on nothing else", function(t)
  t:send("ab\r\n\n\27Ncd")
  t:expect_screen("ab  \n\ncd\n\n")
  t:expect_screen{ "ab", [3] = "cd" }
  t:expect_reverse{ [3] = "##" }
  t:expect_row(3, "cd")
  t:expect_cursor(3, 3)
  expect_error(t, "row 3", t.expect_screen, t, "ab")
  expect_error(t, "row 25", t.expect_screen, t, "ab\n\ncd" .. ("\n"):rep(22) .. "x")
  expect_error(t, "rows 1 to 24", t.expect_screen, t, { "ab", [3] = "cd", [25] = "x" })
  expect_error(t, "row 1", t.expect_reverse, t, "#\n\n##")
  expect_error(t, "row 2", t.expect_row, t, 2, "x")
  expect_error(t, "got row 3, column 3", t.expect_cursor, t, 3, 4)
  expect_error(t, "expected none", t.expect_cursor, t, nil)
  expect_error(t, "value expected", t.expect_cursor, t)
end)

test("the screen can be read as text, cells and dots", function(t)
  t:send("a\27N ")
  t:expect({ t:screen(), t:row(1), t:row(2), t:reverse() }, { "a", "a", "", " #" })
  t:expect({ t:cell(1, 1) }, { 97, false })
  t:expect({ t:cell(1, 2) }, { 32, true })
  t:expect({ t:cursor() }, { 1, 3 })
  t:expect({ t:size() }, { 24, 80 })
  t:expect(t:dots(1, 2), ("######"):rep(10, "\n"))
  t:expect(t:dots(2, 2), ("......"):rep(10, "\n"))
  expect_error(t, "25 is not from 1 to 24", t.row, t, 25)
end)

test("a control code in expected text stands for its glyph", { switches = { test = "on" } },
  function(t)
    t:send("\0\27")
    t:expect_screen("\0\27")
    t:expect_row(1, "␀␛")
  end)

test("values are compared by their contents", function(t)
  t:expect({ 1, { a = "x" } }, { 1.0, { a = "x" } })
  expect_error(t, 'it[2]["a"]: expected "y", got "x"', t.expect, t, { 1, { a = "x" } },
    { 1, { a = "y" } }, "it")
  expect_error(t, "[2]: expected nil, got 2", t.expect, t, { 1, 2 }, { 1 })
  expect_error(t, 'expected "1", got 1', t.expect, t, 1, "1")
  expect_error(t, "at byte 101", t.expect, t, ("x"):rep(100) .. "a", ("x"):rep(100) .. "b")
  expect_error(t, "value expected", t.expect, t, false)
  local loop, other = {}, {}
  loop[1], other[1] = loop, other
  expect_error(t, "expected {", t.expect, t, loop, other)
  t:expect_between(2, 1, 2)
  for _, outside in ipairs{ 0, 3, 0 / 0, "1" } do
    expect_error(t, "expected from 1 to 2", t.expect_between, t, outside, 1, 2)
  end
end)

test("keys are typed, pressed and held", function(t)
  t:type("a<Ctrl-C><Up>")
  t:press("Shift", "b")
  t:key_down("Ctrl")
  t:press("d")
  t:key_up("Ctrl")
  t:press("d")
  t:expect_sent("a\3\27AB\4d")
  local _, times = t:sent()
  t:expect_between(times[2] - times[1], 0.09, 0.11)
  expect_error(t, 'got "a\\3', t.expect_sent, t, "a")
  expect_error(t, "did you mean Return?", t.press, t, "Retrun")
  expect_error(t, "no key makes", t.press, t, "A")
  expect_error(t, "no Pad1 key", t.press, t, "Pad1")
  t:forget()
  t:expect_sent("")
end)

test("the Robotron keyboard has a pad", { keyboard = "robotron" }, function(t)
  t:press("Pad1")
  t:expect_sent("1")
end)

test("time passes only where it is meant to", function(t)
  local before, t_states = t:now(), t:t_states()
  t:feed("abc")
  t:expect({ t:now(), t:pending(), t:screen() }, { before, 3, "" })
  t:wait(0.25)
  t:expect_between(t:t_states() - t_states, 512000, 512050)
  t:expect({ t:pending(), t:screen() }, { 0, "abc" })
  t:feed(("x"):rep(96))
  t:expect_between(t:wait_until(function() return t:pending() == 0 end), 0.098, 0.102)
  expect_error(t, "did not come true", t.wait_until, t, function() end, 0.01)
  expect_error(t, "0 or more", t.wait, t, 0 / 0)
end)

test("the host obeys XOFF at once, late or never", function(t)
  t:send("\27[\27Y7 \n" .. ("x"):rep(20))
  local held = t:pending()
  t:expect_between(held, 15, 20)
  t:host{ flow = false }
  t:settle()
  t:expect(t:pending(), 0)
  t:press("Start")
  t:host{ flow = true, late = 8 }
  t:send("\27\\\27[\n" .. ("x"):rep(20))
  t:expect(t:pending(), held - 8)
  expect_error(t, "did you mean late?", t.host, t, { lates = 1 })
end)

test("the host can damage the line, hold CTS and use another speed", function(t)
  t:send_damaged("a")
  t:send_break()
  t:expect_screen("␡␡")
  t:expect_bells(2)
  t:expect_between(t:bells()[1].length, 0.15, 0.25)
  expect_error(t, "expected 1, got 2", t.expect_bells, t, 1)
  t:host{ cts = false }
  t:type("a")
  t:expect_sent("")
  t:host{ cts = true, baud = 4800 }
  t:send("\24hello")
  assert(#t:sent() > 0 and not t:screen():find("hello"))
end)

test("pins can be watched", { switches = { baud = 300, parity = "mark" } }, function(t)
  t:expect({ t:line().tx_baud, t:line().rx_baud, t:line().rts }, { 300, 300, true })
  t:watch("usart.txd")
  t:type("<Del>")
  local edges = t:edges("usart.txd")
  t:expect({ #edges, edges[1].level, t:signal("usart.txd") }, { 2, false, true })
  t:expect_between((edges[2].at - edges[1].at) * 300, 0.999, 1.001)
  t:press("Break")
  t:expect_between(t:breaks()[1].length, 0.2, 0.4)
  expect_error(t, "t:watch()", t.edges, t, "usart.rxd")
  expect_error(t, "did you mean usart.txd?", t.signal, t, "usart.txdd")
end)

test("a printer takes its time", function(t)
  t:printer{ speed = 2 }
  t:send("abc")
  t:expect_printed("abc")
  expect_error(t, 'got "abc"', t.expect_printed, t, "ab")
  t:printer(false)
  t:send("d")
  t:expect_printed("abc")
end)

test("switches flip while it runs", function(t)
  t:switch{ duplex = "half", [8] = "up" }
  local levels = { t:signal("switch1"), t:signal("switch2"), t:signal("switch8") }
  t:expect(levels, { false, true, false })
  expect_error(t, "sideways", t.switch, t, { wrap = "sideways" })
end)

test("memory can be read and written", function(t)
  t:poke(0x7F00, "\1\2")
  t:expect({ t:peek(0x7F00), t:peek(0x7F00, 2) }, { "\1", "\1\2" })
  t:expect_writes({ 0x4000, 0x7FFF })
  t:send("text")
  t:expect(t:notices(), {})
end)

test("work is counted without the halts", function(t)
  local idle = t:busy(function() t:wait(0.1) end)
  local working = t:busy(function() t:feed("\27L") t:wait(0.1) end)
  t:expect_between(idle, 1, 20000)
  t:expect_between(working - idle, 20000, 100000)
end)

test("a cold start sees the faults", { start = 0, faults = { { chip = 2 } } }, function(t)
  t:expect({ t:now(), t:ready() }, { 0, false })
  t:wait_until(function() return #t:bells() > 0 end, 20)
end)

test("reset and power cycle start it anew", function(t)
  t:expect(t:ready(), true)
  t:reset()
  t:wait(0.1)
  t:expect(t:ready(), false)
  t:power_cycle()
  t:wait_until(t.ready, 20)
end)

test("Lua repeats, and reaches nothing outside", function(t)
  local keys = {}
  for key in pairs{ b = 1, a = 1, 7, [10] = 1, [2] = 1, c = 1 } do
    keys[#keys + 1] = key
  end
  t:expect(keys, { 1, 2, 10, "a", "b", "c" })
  math.randomseed()
  local first = { math.random(1 << 40), random_bytes(9) }
  assert(random_bytes(9) ~= first[2])
  math.randomseed()
  t:expect({ math.random(1 << 40), random_bytes(9) }, first)
  t:expect({ _G.io, _G.os, _G.debug, _G.dofile, _G.loadfile }, {})
  t:expect({ load("return 1")(), (load(string.dump(expect_error))) }, { 1 })
  t:expect(read_file("echo.ini"):sub(1, 9), "; A board")
  expect_error(t, "did you mean expect_screen?", function() t:expect_sceen("") end)
  expect_error(t, "colon", t.send, "x")
end)
