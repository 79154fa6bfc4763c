#!/usr/bin/env bash
# Firmware of other 8080 machines, on our board files and on probed ones. The dumps are other
# people's, so they come from the folder $VDT40C_DUMPS: docs/dumps.md lists them.
# shellcheck source=tests/support/testing.sh
source "$SOURCE_DIR/tests/support/testing.sh"

for name in viofm1.hex scs1.hex MONITOR.hex solos.bin TEST80.obj_code_pkg.vhdl rel8_mon.bin \
    tinybasic-2.0.hex sgm.bin 6574.bin; do
    [[ -f ${VDT40C_DUMPS:-/nowhere}/$name ]] || skip "VDT40C_DUMPS names no folder with $name"
    ln -s "$VDT40C_DUMPS/$name" .
done

# run BOARD ROM FEED KEYS: leaves the screen in $screen, and what was sent in $sent.
run() {
    printf '%b' "$3" >feed
    "$VDT40C" --headless --board "$1" --rom "$2" --feed feed --feed-at 1 --keys "$4" --seconds 6 \
        --screen screen --report report
    screen=$(<screen)
    sent=$(sed -n 's/.*"sent":[^"]*"\([0-9a-f]*\)".*/\1/p' report | xxd -r -p | tr '\200-\377' '\0-\177' | tr -d '\0')
}

probed() {
    "$VDT40C" probe "$@" -o probed.ini 2>summary
    echo probed.ini
}

for way in shipped probed; do
    board() { if [[ $way == shipped ]]; then echo "$1"; else probed "$2"; fi; }

    run "$(board imsai-vio viofm1.hex)" viofm1.hex 'DF800,F802\r' ''
    expect_contains 'IMSAI SMP/80.0' "$screen"
    expect_contains 'C3 15 F8' "$screen"

    run "$(board imsai-scs1 scs1.hex)" scs1.hex 'DUMP 0 F\r' ''
    expect_contains 'C3 40 00' "$sent"

    run "$(board poly-88 MONITOR.hex)" MONITOR.hex '' '<Wait:1><Ctrl-Z>'
    expect_contains 'SP 0FF8' "$(tr -s ' ' <screen)"

    run "$(board sol-20 solos.bin)" solos.bin '' '<Wait:1>DU C000 C003<Return>'
    expect_contains '>DU C000 C003' "$screen"
    expect_contains 'C000 00 C3 AF C1' "$(tr -d : <screen | tr -s ' ')"

    run "$(board sbc8080 TEST80.obj_code_pkg.vhdl)" TEST80.obj_code_pkg.vhdl 'echo' ''
    expect_equal '>echo' "$sent"
done

run imsai-vio-terminal viofm1.hex 'GLASS' ''
expect_equal GLASS "$screen"

probed rel8_mon.bin >/dev/null
expect_contains 'Program:   E000' "$(<summary)"
expect_contains '8251:      data at port A0, control at port A1' "$(<summary)"
expect_contains '8253:      port 60 to port 63' "$(<summary)"

probed tinybasic-2.0.hex >/dev/null
expect_contains 'a 6850, with data at port 11' "$(<summary)"
! grep -qiE '8251|usart' probed.ini || fail "the 6850 is called an 8251"

probed solos.bin --chargen sgm.bin >/dev/null
expect_contains '8 bytes apart, bits 4 to 0, 0 is lit' "$(<summary)"
probed solos.bin --chargen 6574.bin >/dev/null
expect_contains '16 bytes apart, bits 7 to 1, 1 is lit' "$(<summary)"

for sum in viofm1.hex:04736233 scs1.hex:bd80c427 MONITOR.hex:0baa1a4c tinybasic-2.0.hex:bc2651a6; do
    expect_contains "${sum#*:}" "$("$VDT40C" info "${sum%:*}")"
done
