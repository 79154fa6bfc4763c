#!/usr/bin/env bash
# A conversation with a simulated PDP-11, whose console is on a telnet port.
# shellcheck source=tests/run/common.sh
source "$SOURCE_DIR/tests/run/common.sh"
command -v pdp11 >/dev/null || skip "SIMH is not installed"

# It answers each key with the next character of the alphabet, and RETURN with a new line.
program=(
    105737 177560 100375 # 1000 key:  tstb @#rcsr; bpl key
    113700 177562        # 1006       movb @#rbuf, r0
    120027 000015 001004 # 1012       cmpb r0, #cr; bne next
    004737 001040        # 1020       jsr pc, @#put
    012700 000011        # 1024       mov #lf-1, r0
    005200               # 1030 next: inc r0
    004737 001040 000760 # 1032       jsr pc, @#put; br key
    105737 177564 100375 # 1040 put:  tstb @#xcsr; bpl put
    110037 177566 000207 # 1046       movb r0, @#xbuf; rts pc
)
port=$(free_port)
{
    echo "set console telnet=$port"
    address=$((8#1000))
    for word in "${program[@]}"; do
        printf 'deposit %o %s\n' "$address" "$word"
        address=$((address + 2))
    done
    printf 'deposit sp 1000\ngo 1000\nquit\n'
} >echo.ini

LD_PRELOAD=$BUILD_DIR/tests/libloopback_only.so pdp11 echo.ini </dev/null >simh.log 2>&1 &
is_listening() {
    grep -qi "0100007F:$(printf %04X "$port") 00000000:0000 0A" /proc/net/tcp
}
wait_for is_listening

"$VDT40C" --headless --telnet "127.0.0.1:$port" --printer printed --screen screen \
    --key-rate 5 --keys '<Wait:1>HAL<Return>Gdkkn<Return>' &
terminal=$!
wait_for grep -qs Hello printed
kill "$terminal"
wait "$terminal"
expect_contains 'Connected to the PDP-11 simulator' "$(cat screen)"
expect_contains $'\nIBM\nHell' "$(cat screen)"
