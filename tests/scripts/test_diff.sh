#!/usr/bin/env bash
# vdt40c diff finds a change of behaviour, shrinks it to a test, and passes over one of speed.
# shellcheck source=tests/support/testing.sh
source "$SOURCE_DIR/tests/support/testing.sh"
here=$SOURCE_DIR/tests/scripts

# expect_difference A B OPTION...: leaves the statements of the saved test in $steps.
expect_difference() {
    local a=$1 b=$2 status=0
    shift 2
    "$VDT40C" diff "$a" "$b" -o found.lua "$@" || status=$?
    expect_equal 1 "$status"
    "$VDT40C" test found.lua --rom "$a" "$@"
    status=0
    "$VDT40C" test found.lua --rom "$b" "$@" >/dev/null || status=$?
    expect_equal 1 "$status"
    steps=$(sed '1d; $d' found.lua)
}

ours=$BUILD_DIR/roms/vdt40c/firmware.bin

printf '\x76' >halt.bin
expect_difference "$ours" halt.bin
expect_contains 't:expect(t:ready(), true' "$steps"

# Shows only with a switch set, on another board.
board=(--board "$here/echo.ini")
"$VDT40C" asm "$here/echo.asm" -o echo.bin
"$VDT40C" asm "$here/echo.asm" -o short.bin -D LAST_FOLDED=98
"$VDT40C" asm "$here/echo.asm" -o slower.bin -D DAWDLE=100
expect_difference echo.bin short.bin "${board[@]}"
expect_equal 'test("the same in what is sent", { switches = { ["case"] = "folded" } }, function(t)
  t:send("x")
  t:expect_sent("X")' "$steps"

"$VDT40C" diff echo.bin short.bin "${board[@]}" >/dev/null || true
"$VDT40C" diff echo.bin short.bin "${board[@]}" -j 1 >/dev/null || true
cmp difference.lua difference-2.lua

expect_contains 'No difference' "$("$VDT40C" diff "$ours" "$ours")"

printf '\x00\x76' >halt2.bin
expect_refusal 'neither ROM' "$VDT40C" diff halt.bin halt2.bin
expect_refusal 'two ROMs' "$VDT40C" diff echo.bin
expect_refusal 'missing.bin' "$VDT40C" diff echo.bin missing.bin
expect_refusal 'is an input' "$VDT40C" diff echo.bin short.bin -o short.bin

# What follows goes through most of the survey, which takes minutes under the sanitizers.
if grep -qx 'VDT40C_SANITIZE:BOOL=ON' "$BUILD_DIR/CMakeCache.txt"; then
    exit 0
fi

# change NAME FILE SED_SCRIPT: builds NAME.bin from our firmware with one change.
change() {
    cp -r "$SOURCE_DIR/roms/vdt40c/firmware" "$1"
    sed -i "$3" "$1/$2"
    "$VDT40C" asm "$1/main.asm" -o "$1.bin"
}

# Shows only in one column.
change tab cursor.asm 's/COLUMNS - TAB_WIDTH/& + 1/'
expect_difference "$ours" tab.bin
expect_contains ', 74)' "$steps"
((${#steps} < 120)) || fail "not minimal: $steps"

change level constants.asm 's/^XOFF_LEVEL .*/XOFF_LEVEL EQU 16/'
expect_difference "$ours" level.bin
expect_contains 'bytes held back' "$steps"

# Too slow for the line, so that it sends XOFFs that ours does not.
change slow commands.asm 's/^show_glyph:/&\n PUSH PSW\n MVI A, 200\n.idle: DCR A\n JNZ .idle\n POP PSW/'
cmp -s "$ours" slow.bin && fail "the slower firmware is no different"
expect_contains 'No difference in behaviour' "$("$VDT40C" diff "$ours" slow.bin --trials 20)"
