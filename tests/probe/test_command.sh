#!/usr/bin/env bash
# vdt40c probe as a user meets it: our own dumps, the files that it writes, and its refusals.
# shellcheck source=tests/support/testing.sh
source "$SOURCE_DIR/tests/support/testing.sh"

cp "$BUILD_DIR/roms/vdt40c/firmware.bin" "$BUILD_DIR/roms/vdt40c/chargen.bin" .
mv firmware.bin program.bin
mv chargen.bin font.bin

summary=$("$VDT40C" probe program.bin --chargen font.bin -o mine.ini 2>&1)
expect_contains 'duplex wrap arrows auto-lf test parity cursor tx-baud rx-baud' "$summary"
[[ $summary != *Unknown* ]] || fail "$summary"
expect_equal PNG "$(head -c 4 mine-glyphs.png | tail -c 3)"
expect_equal '' "$(grep -E '^[a-z_.0-9]+ = ' mine.ini | grep -vE '^(format|name|image) |\| (probed [0-9]+%|guessed): ')"

# The board names its images, draws the same picture as ours, and passes the manual's tests.
printf 'Hello\r\n\033Nthere' >feed
"$VDT40C" --headless --board mine.ini --feed feed --seconds 17 --png probed.png
"$VDT40C" --headless --feed feed --seconds 17 --png ours.png
cmp probed.png ours.png
"$VDT40C" test --board mine.ini --rom program.bin >tap || fail "$(grep -A8 '^not ok' tap)"

# The same program in two parts, one of them read as a larger chip, gives the same board.
"$VDT40C" asm "$SOURCE_DIR/tests/probe/plain_terminal.asm" -o plain.bin -DORIGIN=0E000h
head -c 256 plain.bin >low.bin
cat low.bin low.bin >low-twice.bin
tail -c +257 plain.bin >high.bin
expect_equal "$("$VDT40C" probe plain.bin | grep -v '^image')" "$("$VDT40C" probe low-twice.bin high.bin 2>/dev/null)"
expect_contains 'Program:   E000' "$("$VDT40C" probe plain.bin)"
expect_contains 'where there is no code' "$("$VDT40C" probe plain.bin --load 4000)"

# A name that a board file cannot hold is left out of it.
cp plain.bin 'odd;name.bin'
expect_contains '--rom DUMP' "$("$VDT40C" probe 'odd;name.bin' -o odd.ini 2>&1)"
"$VDT40C" --headless --board odd.ini --rom 'odd;name.bin' --seconds 1

head -c 2048 /dev/zero | tr '\0' '\377' >blank.bin
expect_refusal 'is blank' "$VDT40C" probe blank.bin -o new.ini
expect_refusal 'is a font' "$VDT40C" probe font.bin -o new.ini
expect_refusal 'no layout' "$VDT40C" probe plain.bin --chargen program.bin -o new.ini
expect_refusal 'run past FFFF' "$VDT40C" probe program.bin --load FF00 -o new.ini
expect_refusal 'not a hex address' "$VDT40C" probe program.bin --load north -o new.ini
expect_refusal 'name the dump' "$VDT40C" probe -o new.ini
expect_refusal 'cannot write' "$VDT40C" probe program.bin -o nowhere/new.ini
expect_refusal program.bin "$VDT40C" probe program.bin -o ./program.bin
[[ ! -e new.ini ]] || fail "a refusal left a file"
cmp program.bin "$BUILD_DIR/roms/vdt40c/firmware.bin"
