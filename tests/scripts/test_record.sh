#!/usr/bin/env bash
# A recording replays exactly, and any change to it or to the ROM shows.
# shellcheck source=tests/support/testing.sh
source "$SOURCE_DIR/tests/support/testing.sh"
here=$SOURCE_DIR/tests/scripts

# expect_failure PART ARGUMENT...
expect_failure() {
    local part=$1 status=0 tap
    shift
    tap=$("$VDT40C" test "$@") || status=$?
    expect_equal 1 "$status"
    expect_contains "$part" "$tap"
}

# A live host, whose timing is never the same twice.
# shellcheck disable=SC2016
"$VDT40C" --headless --record live.rec --report report.json --printer paper --switch parity=even \
    --keys '<Wait:0.2>hi<Return>' -- sh -c 'read -r word; printf "\a%s there" "$word"'
t_states=$(grep -o '"t_states":[^0-9]*[0-9]*' report.json | tr -dc 0-9)
expect_contains "replayed to T-state $t_states" "$("$VDT40C" test live.rec)"
sed 's/|hi there/|ho there/' live.rec >changed.rec
expect_failure '|hi there' changed.rec
sed '/ bell 1/d' live.rec >changed.rec
expect_failure 'got "bell on"' changed.rec
sed -E '$!s/ frames [0-9A-F]+/ frames 1/' live.rec >changed.rec
expect_failure 'dots' changed.rec

# The sample of format 1.
"$VDT40C" asm "$here/echo.asm" -o echo.bin
"$VDT40C" asm "$here/echo.asm" -o slower.bin -D DAWDLE=100
cat "$here/echo.ini" "$here/stack_video.ini" >video.ini
board=(--board video.ini --chargen echo.bin)
echo=("${board[@]}" --rom echo.bin)
sample=$here/format-1.rec
"$VDT40C" test "$sample" "${echo[@]}"
sed 's/$/\r/' "$sample" | iconv -f UTF-8 -t UTF-16 >windows.rec
"$VDT40C" test windows.rec "${echo[@]}"
expect_failure 'another --rom' "$sample" "${board[@]}" --rom slower.bin
head -c -20 "$sample" >cut.rec
expect_failure 'cut short' cut.rec "${echo[@]}"

sed '1s/1/2/' "$sample" >newer.rec
expect_refusal 'format 2' "$VDT40C" test newer.rec
sed '12s/.*/junk/' "$sample" >damaged.rec
expect_refusal 'damaged.rec:12:' "$VDT40C" test damaged.rec
expect_refusal echo.bin "$VDT40C" --headless "${echo[@]}" --record echo.bin
