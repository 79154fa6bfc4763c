#!/usr/bin/env bash
# "vdt40c asm" and "vdt40c disasm" as they are typed.
# shellcheck source=tests/support/testing.sh
source "$SOURCE_DIR/tests/support/testing.sh"

samples=$SOURCE_DIR/tests/assembler/samples
built=$BUILD_DIR/roms/vdt40c
hex() { od -An -v -tx1 | tr -d ' \n'; }

"$VDT40C" asm "$SOURCE_DIR/roms/vdt40c/firmware/main.asm" -o firmware.bin
cmp firmware.bin "$built/firmware.bin"
"$VDT40C" asm --font "$SOURCE_DIR/roms/vdt40c/font.txt" -o chargen.bin
cmp chargen.bin "$built/chargen.bin"

classic=0e11f5c1e67f3ec3cd0200495427533b03ff5c42410b00
expect_equal $classic "$("$VDT40C" asm "$samples/classic.asm" -o - | hex)"
expect_equal $classic "$(sed 's/$/\r/' "$samples/classic.asm" | iconv -f UTF-8 -t UTF-16 | "$VDT40C" asm - -o - | hex)"

"$VDT40C" asm "$samples/modern.asm" -D COUNT=5 -o modern.bin --map modern.map --listing modern.lst
expect_contains "0103  06 0A          14 .loop:" "$(<modern.lst)"
expect_contains "JMP     start.loop" "$("$VDT40C" disasm modern.bin)"
expect_contains "JMP     code_0103" "$("$VDT40C" disasm modern.bin --plain --load 100)"

# An include is beside the file that names it, and its errors name it.
mkdir sub
echo ' INCLUDE "sub/a.asm"' >main.asm
echo ' INCLUDE "b.asm"' >sub/a.asm
echo ' DB 1' >sub/b.asm
"$VDT40C" asm main.asm -o main.bin
expect_refusal "sub/b.asm" "$VDT40C" asm main.asm -o sub/b.asm
expect_equal ' DB 1' "$(<sub/b.asm)"
printf '\n DB nothing\n' >sub/b.asm
expect_refusal "sub/b.asm:2: nothing is not defined" "$VDT40C" asm main.asm -o main.bin
expect_equal 01 "$(hex <main.bin)"
echo ' INCLUDE "../main.asm"' >sub/b.asm
expect_refusal "nested more than 64 deep" "$VDT40C" asm main.asm -o main.bin
rm sub/b.asm
expect_refusal "sub/a.asm:1: cannot read sub/b.asm" "$VDT40C" asm main.asm -o main.bin

expect_refusal "needs -o" "$VDT40C" asm main.asm
expect_refusal "not a text file" "$VDT40C" asm firmware.bin -o again.bin
expect_refusal "overwritten" "$VDT40C" disasm firmware.bin -o firmware.bin
expect_refusal "do not fit" "$VDT40C" disasm firmware.bin --load FF00
expect_refusal "outside the image" "$VDT40C" disasm firmware.bin --entry 800

for image in firmware.bin chargen.bin; do
    "$VDT40C" disasm $image | "$VDT40C" asm - -o - | cmp - $image
done
expect_contains "0 of code" "$("$VDT40C" disasm chargen.bin)"

# A raw dump does not say where it belongs.
sed 's/ORG     0000h/ORG     0E000h/' <("$VDT40C" disasm firmware.bin) | "$VDT40C" asm - -o moved.bin
expect_contains "ORG     0E000h" "$("$VDT40C" disasm moved.bin)"
