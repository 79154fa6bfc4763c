-- Sections 1.2.4 and 1.2.5: the printer.
local manual = require "lib.manual"

local HALF_DUPLEX = { duplex = "half" }

test("the printer gets all that is received, commands too", function(t)
  local bytes = "text\r\n\0\7\27Y!!\27Z\127\127\127\127\18\18\18\18end"
  t:printer {}
  t:send(bytes)
  t:expect_printed(bytes)
  t:expect_bells(1)
end)

test("in full duplex it does not get what is typed", function(t)
  t:printer {}
  t:type("key")
  t:send("host")
  t:expect_printed("host")
end)

test("in half duplex it gets what is typed too", { switches = HALF_DUPLEX }, function(t)
  t:printer {}
  t:type("key<Up>")
  t:send("host")
  t:expect_printed("key\27Ahost")
end)

test("a slow printer stops the host, and loses nothing", function(t)
  local bytes = manual.numbered_lines(1, 300)
  t:printer { speed = 300 }
  t:send(bytes)
  t:expect_printed(bytes)
  t:expect_row(23, "line 300")
  t:expect(t:sent():sub(1, 2), manual.XOFF .. manual.XON, "the first codes sent")
end)

test("a printer can be plugged in and pulled out", { inferred = true }, function(t)
  t:host { flow = false }
  t:send("one ")
  t:printer {}
  t:send("two ")
  t:printer(false)
  t:send(manual.numbered_lines(1, 20))
  t:expect_printed("two ")
  t:expect_row(1, "one two line 1")
  t:expect_sent("")
end)

test("the printer gets no parity bit, and DEL for a framing error", { inferred = true }, function(t)
  t:printer {}
  t:send("\xE1")
  t:send_damaged("b")
  t:expect_printed("a\127")
end)

test("the serial pin repeats the line", { switches = HALF_DUPLEX, inferred = true }, function(t)
  t:printer { serial = true }
  t:send("host")
  t:type("key")
  t:expect_printed("hostkey")
end)
