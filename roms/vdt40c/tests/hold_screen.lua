-- Section 2.3, commands 21 and 22, and section 3.6: hold screen.
local manual = require "lib.manual"
local lines, XON, XOFF = manual.numbered_lines, manual.XON, manual.XOFF

manual.command({ "ESC [" }, "holds the first scroll, and sends XOFF", function(t, hold)
  t:send(hold .. lines(1, 23))
  t:expect_sent("")
  t:send(lines(24, 99))
  t:expect_row(1, "line 1")
  t:expect_row(24, "line 24")
  t:expect_cursor(24, 1)
  t:expect_sent(XOFF)
end)

manual.command({ "ESC \\" }, "lets the screen scroll again", function(t, release)
  t:send("\27[" .. release .. lines(1, 30))
  t:expect_row(1, "line 8")
  t:expect_sent("")
end)

test("ERASE allows one scroll", function(t)
  t:send("\27[" .. lines(1, 99))
  for top = 2, 4 do
    t:press("Erase")
    t:expect_row(1, "line " .. top)
  end
  t:expect_sent(XOFF .. (XON .. XOFF):rep(3))
end)

test("START allows 25 scrolls", function(t)
  t:send("\27[" .. lines(1, 99))
  t:press("Start")
  t:expect_row(1, "line 26")
  t:press("Start")
  t:expect_row(1, "line 51")
end)

test("keys pressed before ESC [ allow no scroll", function(t)
  t:type("<Start><Erase>")
  t:send("\27[" .. lines(1, 30))
  t:expect_row(1, "line 1")
end)

test("what ERASE and START allow adds up, to 255 scrolls", { inferred = true }, function(t)
  t:send("\27[")
  t:type("<Start><Erase><Erase>")
  t:send(lines(1, 23 + 27))
  t:expect_sent("")
  t:type(("<Start>"):rep(11))
  t:send(lines(51, 400))
  t:expect_row(1, "line " .. 1 + 27 + 255)
end)

test("there is no XON while another line feed waits in the buffer", function(t)
  t:host { flow = false }
  manual.hold(t)
  t:send("a\n")
  t:press("Erase")
  t:expect_sent(XOFF)
  t:press("Erase")
  t:expect_sent(XOFF .. XON)
  t:expect_screen { [23] = "a" }
end)

test("past 28 waiting bytes the scroll is done anyway, and hold screen stays on", function(t)
  t:host { flow = false }
  manual.hold(t)
  t:send(("x"):rep(28))
  t:expect_screen("top")
  t:send("y")
  t:expect_screen { [24] = ("x"):rep(28) .. "y" }
  t:send("\n")
  t:expect_screen { [24] = ("x"):rep(28) .. "y" }
  t:expect_sent(XOFF .. XON .. XOFF)
end)

test("a host that ignores XOFF loses nothing in hold screen", function(t)
  t:host { flow = false }
  t:send("\27[" .. lines(1, 99))
  t:press("Start")
  t:expect_screen((lines(77, 99):gsub("\r", "")))
end)

test("wrapping and CR are held too", { switches = { wrap = "on", ["auto-lf"] = "on" } }, function(t)
  t:send("\27[1\r2\r3" .. manual.at(24, 80) .. "x\r")
  t:expect_row(1, "1")
  t:press("Erase")
  t:expect_row(1, "2")
  t:press("Erase")
  t:expect_row(1, "3")
end)

test("scrolling down and deleting lines are not held", function(t)
  t:send("\27[top\27I\27I\27M")
  t:expect_screen { [2] = "top" }
end)
