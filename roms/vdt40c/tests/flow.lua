-- Sections 3.3 and 3.6: keeping up with the host, the receive buffer, XOFF and XON.
local manual = require "lib.manual"
local at, XON, XOFF = manual.at, manual.XON, manual.XOFF

-- Each is sent over and over on a full screen, by a host that would not stop.
local UNFILLED = {
  ["text"] = manual.pattern(1) .. "\r\n",
  ["scrolling up"] = "\n",
  ["scrolling down"] = "\27I",
  ["clearing the screen"] = "\24",
  ["erasing to the end of the screen"] = "\23",
  ["erasing to the end of the line"] = "\22",
  ["inserting characters"] = "\18",
  ["deleting characters"] = "\127",
  ["inserting and deleting in turn"] = "\27R\27S",
  ["typing in insert mode"] = "\18x\8",
  ["ringing"] = "\7",
}

for what, bytes in pairs(UNFILLED) do
  test("at 9600 baud, " .. what .. " needs no fill", function(t)
    t:host { flow = false }
    manual.fill(t)
    t:send(at(1, 2) .. bytes:rep(600 // #bytes) .. at(24, 1) .. "\27Kend")
    t:expect_sent("")
    t:expect_row(24, "end")
  end)
end

manual.command({ "ESC L", "ESC M" }, "needs no more than 40 ms of fill", function(t, shift)
  t:host { flow = false }
  manual.fill(t)
  local fill = ("\0"):rep(math.ceil(0.04 / manual.BYTE_TIME))
  t:feed(at(1, 1) .. (shift .. fill):rep(30) .. "end")
  t:wait_until(function()
    return t:pending() == 0
  end)
  t:wait(0.05)
  t:expect_screen("end")
end)

test("line inserts bring XOFF and XON in turn, and nothing is lost", function(t)
  for number = 24, 1, -1 do
    t:feed("\27L\27L\27Mline " .. number .. "\r")
  end
  t:settle()
  t:expect_row(1, "line 1")
  t:expect_row(23, "line 23")
  local sent = t:sent()
  assert(#sent > 0, "no XOFF")
  t:expect(sent, (XOFF .. XON):rep(#sent // 2), "what was sent")
end)

test("a host that stops 200 bytes late loses nothing", function(t)
  t:host { late = 200 }
  t:send(("x\r\27L"):rep(24) .. manual.numbered_lines(1, 60))
  t:expect_screen((manual.numbered_lines(38, 60):gsub("\r", "")))
end)

-- A printer that is full stalls the terminal with one byte in hand, so bytes can be counted in.
local function stall(t)
  t:host { flow = false }
  t:printer { speed = 1 }
  for _ = 1, 5000 do
    t:feed("\0")
    t:wait(0.003)
    if t:signal("printer.full") then
      t:feed("\0")
      t:wait(0.003)
      return
    end
  end
  error("the printer never fills")
end

test("XOFF is sent when 12 bytes wait", { inferred = true }, function(t)
  stall(t)
  t:feed(("x"):rep(11))
  t:wait(0.03)
  t:expect_sent("")
  t:feed("x")
  t:wait(0.004)
  t:expect_sent(XOFF)
end)

test("XON is sent when 3 bytes wait", { inferred = true }, function(t)
  stall(t)
  t:feed(("x"):rep(12))
  t:wait_until(function()
    return t:sent() == XOFF .. XON
  end, 60)
  t:wait(0.05)
  t:expect_screen(("x"):rep(9))
end)

test("the buffer holds 256 bytes, and loses what follows", { inferred = true }, function(t)
  stall(t)
  local text = ""
  for row = 1, 4 do
    text = text .. manual.pattern(row):sub(1, 68) .. "\r\n"
  end
  t:feed(text)
  t:wait(0.35)
  t:printer(false)
  t:send("!")
  t:expect_screen(text:sub(1, 256):gsub("\r", "") .. "!")
  t:expect_sent(XOFF .. XON)
end)

test("five keys typed between XOFF and XON follow the XON", function(t)
  manual.hold(t)
  t:type("abcde")
  t:expect_sent(XOFF)
  t:press("Erase")
  t:expect_sent(XOFF .. XON .. "abcde")
end)

test("a function key is one of the five, and a sixth key is lost", { inferred = true }, function(t)
  manual.hold(t)
  t:type("<Up>b<Down>defg<Erase>h")
  t:expect_sent(XOFF .. XON .. "\27Ab\27Bdeh")
end)

test("XOFF does not split the answer to ESC Z", { switches = { ["tx-baud"] = 300 } }, function(t)
  t:feed("\27Z")
  manual.hold(t)
  t:expect_sent("\27/K" .. XOFF)
end)

test("the CPU sleeps while there is nothing to do", { inferred = true }, function(t)
  local function expect_asleep()
    t:expect_between(t:busy(function()
      t:wait(1)
    end), 0, 100000, "T-states in a second")
  end
  t:type("a")
  expect_asleep()
  manual.hold(t)
  expect_asleep()
end)
