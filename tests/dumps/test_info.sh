#!/usr/bin/env bash
# vdt40c info on our own two images, as the usual tools save them and as bad reads garble them.
# shellcheck source=tests/support/testing.sh
source "$SOURCE_DIR/tests/support/testing.sh"

cp "$BUILD_DIR/roms/vdt40c/firmware.bin" "$BUILD_DIR/roms/vdt40c/chargen.bin" .
info() { "$VDT40C" info "$@"; }
sha1() { sha1sum <"$1" | cut -c 1-40; }

crc=$(gzip <firmware.bin | tail -c 8 | od -An -N4 -tx4 | tr -d ' ')
expect_contains "CRC32:    $crc" "$(info firmware.bin)"
expect_contains $'8080 code\nRead:     no sign' "$(info firmware.bin)"
expect_contains $'(character generator)\nRead:     no sign' "$(info chargen.bin)"

# The font has runs of equal lines, which hexdump and od abbreviate.
head -c 2047 chargen.bin >odd.bin
objcopy -I binary -O ihex --change-addresses 0xF800 odd.bin intel
objcopy -I binary -O srec odd.bin motorola
sum=$(sha1 odd.bin)
for command in 'cat intel' 'cat motorola' {xxd{,' -u -g1 -c32',' -p',' -p -c 4096',' -i'},hexdump{,' -C'},od{,' -b',' -Ax -tx1z',' -Ad -tx1',' -An -v -tx1'}}' odd.bin'; do
    $command >plain
    { echo 'My EPROM, read in 1984' && cat plain; } | sed 's/$/\r/' | iconv -f UTF-8 -t UTF-16 >wide
    { tr 'a-z\n' 'A-Z\r' <plain && printf '\032\032\032'; } >cpm
    [[ $(info plain wide cpm | grep -c "$sum") == 3 ]] || fail "$command"
done

# A zip's parts are joined by name; the font and the read-me are passed over, unless named.
head -c 1024 firmware.bin >u9.bin
tail -c 1024 firmware.bin | xxd >u10.txt
echo 'These are from my terminal.' >notes.txt
zip -q set.zip u10.txt notes.txt chargen.bin u9.bin
expect_contains "$(sha1 firmware.bin)" "$(info set.zip)"
expect_contains 'took u9.bin, then u10.txt' "$(info set.zip)"
expect_contains "$(sha1 chargen.bin)" "$(info set.zip:chargen.bin)"
expect_refusal 'no file named u11' info set.zip:u11

cat firmware.bin firmware.bin >twice.bin
expect_contains "$(sha1 firmware.bin)" "$(info twice.bin)"
expect_contains 'no sign of a fault' "$(info twice.bin)"

# garbled EXPRESSION: the firmware, with each byte as the expression of byte[] and i gives it.
mapfile -t byte < <(od -An -v -tu1 -w1 firmware.bin)
garbled() {
    local i
    for ((i = 0; i < ${#byte[@]}; i++)); do
        printf '%02x' $(($1))
    done | xxd -r -p >bad.bin
    info bad.bin
}
expect_contains 'it is blank' "$(garbled 255)"
expect_contains 'D5 is stuck high' "$(garbled 'byte[i] | 32')"
expect_contains 'D0 is stuck low' "$(garbled 'byte[i] & 254')"
expect_contains 'D7 is stuck low' "$(garbled 'byte[i] & 127')"
expect_contains 'A0 is stuck' "$(garbled 'byte[i | 1]')"
expect_contains 'A7 is stuck' "$(garbled 'byte[i & ~128]')"
expect_contains 'A10 is stuck' "$(garbled 'byte[i & 1023]')"
expect_contains 'bits are inverted' "$(garbled 'byte[i] ^ 255')"

truncate -s 5M huge.bin
zip -q huge.zip huge.bin
expect_refusal 'limit of 4 MB' info huge.bin
expect_refusal 'limit of 4 MB when unpacked' info huge.zip
head -c 200 set.zip >cut.zip
expect_refusal 'damaged zip' info cut.zip
xxd firmware.bin | sed 7d >short.txt
expect_refusal 'short.txt, line 7' info short.txt
expect_refusal 'cannot read' info missing.bin
expect_refusal 'name the dump' info
