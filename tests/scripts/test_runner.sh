#!/usr/bin/env bash
# vdt40c test as its users see it: TAP, JUnit, statuses, limits and expected files.
# shellcheck source=tests/support/testing.sh
source "$SOURCE_DIR/tests/support/testing.sh"
here=$SOURCE_DIR/tests/scripts

# run STATUS ARGUMENT...: leaves the TAP in $tap.
run() {
    local expected=$1 status=0
    shift
    tap=$("$VDT40C" test "$@") || status=$?
    [[ $status == "$expected" ]] || fail "line ${BASH_LINENO[0]}: status $status: $tap"
}

"$VDT40C" asm "$here/echo.asm" -o echo.bin
echo=(--board "$here/echo.ini" --rom echo.bin)

run 0 "$here/api.lua"

# ---- What a run says ----
mkdir -p suite/lib
echo 'return { word = "hello" }' >suite/lib/words.lua
cat >suite/mixed.lua <<'LUA'
test("a guess", { inferred = true }, function(t) t:expect(1, 2) end)
test("passes", function(t) t:send(require("lib.words").word) t:expect_screen("hello") end)
test("differs", function(t)
  t:send("hello")
  t:expect_screen("hallo")
end)
test("odd # TODO <&\">\nok 9", function() print("\27[2J\nok 9\255") error("\0]]>\nok 9") end)
test("skips", function(t) pcall(t.skip, t, "not here") error("went on") end)
LUA
run 1 suite --junit results.xml -j 1
expect_equal 'TAP version 13
1..5
ok 1 - mixed.lua: passes
not ok 2 - mixed.lua: differs
#   mixed.lua:5: the screen differs in row 1
#   expected:
#    !  1 |hallo
#   actual:
#    !  1 |hello
#           ^
#   picture: test-failures/2-differs.png
not ok 3 - mixed.lua: odd \# TODO <&">␊ok 9
#   ␛[2J
#   ok 9ÿ
#   mixed.lua:7: ␀]]>
#   ok 9
#   screen: blank
#   picture: test-failures/3-odd-todo-ok-9.png
ok 4 - mixed.lua: skips # SKIP not here
# What follows is inferred: the manual does not say so.
not ok 5 - mixed.lua: a guess (inferred)
#   mixed.lua:1: value: expected 2, got 1
#   screen: blank
#   picture: test-failures/5-a-guess.png
# documented: 1 passed, 2 failed, 1 skipped
# inferred: 0 passed, 1 failed, 0 skipped' "$tap"
expect_contains PNG "$(head -c 4 test-failures/2-differs.png)"
expect_contains 'tests="5" failures="3" errors="0" skipped="1"' "$(cat results.xml)"
if command -v xmllint >/dev/null; then
    expect_equal 'odd # TODO <&">␊ok 9' "$(xmllint --xpath 'string(//testcase[3]/@name)' results.xml)"
fi
alone=$tap
run 1 suite --junit parallel.xml -j 4
expect_equal "$alone" "$tap"
cmp results.xml parallel.xml
rm -r test-failures
run 1 suite --bail --no-pictures -j 4
expect_equal 'Bail out! 3 of 5 tests were not run' "$(tail -n 1 <<<"$tap")"
[[ ! -e test-failures ]] || fail "--no-pictures saved one"
run 0 suite --list --documented --filter pass --filter guess
expect_equal 'mixed.lua: passes' "$tap"

# ---- Expected files ----
cat >files.lua <<'LUA'
test("files", function(t)
  t:send(read_file("input.txt"))
  t:expect_picture("screen.png")
  t:expect_screen_file("screen.txt")
end)
test("the other phase of the blink", function(t)
  t:send(read_file("input.txt"))
  t:wait(0.32)
  t:expect_picture("screen.png")
end)
LUA
printf one >input.txt
run 1 files.lua
expect_contains '--update writes it' "$tap"
run 0 files.lua --update
expect_equal one "$(cat screen.txt)"
printf '\xef\xbb\xbfone  \r\n\r\n' >screen.txt
run 0 files.lua
printf onE >input.txt
run 1 files.lua
expect_contains 'dots differ, the topmost in row 1, column 3' "$tap"

# ---- Limits ----
cat >limits.lua <<'LUA'
test("instructions", function()
  while true do pcall(coroutine.wrap(function() while true do end end)) end
end)
test("time", { limit = 1 }, function(t) pcall(t.wait, t, 1e300) end)
test("memory", function() return ("x"):rep(1 << 29) end)
test("writes", function(t) t:expect_writes({ 0x8000, 0x80FD }) pcall(t.send, t, "a") end)
test("printing", function() while true do pcall(print, ("x"):rep(400000)) end end)
test("nesting", function() pcall(test, "inner", function() end) end)
test("no such switch", { switches = { wrap = "on" } }, function() end)
test("no video", function(t) t:expect_screen("") end)
LUA
run 1 limits.lua "${echo[@]}"
for cause in '200 million Lua instructions' '1 emulated seconds' '256 MB' 'wrote to 80FF' \
    '1 MB of printed' 'inside a test' 'wrap' 'no video' '0 passed, 8 failed'; do
    expect_contains "$cause" "$tap"
done

# ---- Other ROMs ----
cat >echo.lua <<'LUA'
test("kept", function(t) t:send("az") t:expect_sent("az") end)
test("folded", { switches = { case = "folded" } }, function(t) t:send("az") t:expect_sent("AZ") end)
LUA
run 0 echo.lua "${echo[@]}"
printf '\x76' >halt.bin
echo 'test("starts", function(t) t:expect_between(t:now(), 2, 2.1) end)' >start.lua
run 1 start.lua --board "$here/echo.ini" --rom halt.bin
expect_contains 'did not get ready' "$tap"
run 0 start.lua --board "$here/echo.ini" --rom halt.bin --start-at 2
sed 's/$/\r/' echo.lua | iconv -f UTF-8 -t UTF-16 >windows.lua
run 0 windows.lua "${echo[@]}"

# ---- Nothing run is no success ----
echo 'test("skips", function(t) t:skip("no") end)' >skips.lua
run 1 skips.lua "${echo[@]}" 2>/dev/null
: >empty.lua
echo 'test("unfinished", function(t)' >syntax.lua
echo 'test("typo", { swiches = {} }, function() end)' >option.lua
expect_refusal 'no tests in empty.lua' "$VDT40C" test empty.lua
expect_refusal 'syntax.lua:2:' "$VDT40C" test echo.lua syntax.lua
expect_refusal 'did you mean switches?' "$VDT40C" test option.lua
expect_refusal 'missing.lua' "$VDT40C" test missing.lua
expect_refusal 'none of the 2 tests' "$VDT40C" test echo.lua --filter nothing
expect_refusal 'is an input' "$VDT40C" test echo.lua --junit ./echo.lua
expect_refusal 'two outputs' "$VDT40C" test echo.lua --junit new --profile ./new
expect_refusal 'cannot write' "$VDT40C" test echo.lua --junit nowhere/results.xml
