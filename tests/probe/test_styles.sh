#!/usr/bin/env bash
# Firmware in other styles than ours is probed to a working terminal of the right shape.
# shellcheck source=tests/support/testing.sh
source "$SOURCE_DIR/tests/support/testing.sh"

# The NULs give a firmware that polls the time to scroll.
for line in $(seq 40); do
    printf 'line %d\r\n' "$line"
    head -c 120 /dev/zero
done >feed
printf 'end' >>feed

# check SHAPE SYMBOL=VALUE...
check() {
    local shape=$1 rows=${1%% *} summary
    shift
    "$VDT40C" asm "$SOURCE_DIR/tests/probe/plain_terminal.asm" -o rom.bin "${@/#/-D}"
    summary=$("$VDT40C" probe rom.bin -o board.ini 2>&1)
    [[ $summary == *"Screen:    $shape"* && $summary != *Unknown* ]] || fail "$*: $summary"
    "$VDT40C" --board board.ini --headless --feed feed --keys 'a~' --screen screen --report report
    [[ $(<screen) == "$(seq -f 'line %g' $((42 - rows)) 40)"$'\nend' ]] || fail "$*: $(<screen)"
    grep -q '"sent":.*"e17e"' report || fail "$*: $(grep sent report)"
    expect_equal "\"cursor\":{\"row\":$rows,\"column\":4}" \
        "$(tr -d ' \t\n' <report | grep -o '"cursor":[^}]*}')"
}

check "24 x 80 at 8000, stride 80"
check "16 x 64 at F800, stride 64" ORIGIN=0C000h SCREEN=0F800h ROWS=16 COLUMNS=64 TEXT_BIT=80h
check "24 x 80 at 8123, stride 128" SCREEN=8123h STRIDE=128 VARIABLES=8000h STATUS_INVERT=0FFh KEYBOARD_INVERT=0FFh
check "25 x 72 at 8000, stride 72" ROWS=25 COLUMNS=72 FIRST_ROW=24 KEY_READY=4 BLANKING=1 STATUS_INVERT=1
check "24 x 80 at 8000, stride 80" STATUS=0E0h
check "24 x 80 at 8000, stride 80" BLANKING=20h EDGE=1 RX_VECTOR=2
check "24 x 80 at 8000, stride 80" RX_VECTOR=1 TX_VECTOR=6 USART_DATA=41h USART_CONTROL=40h
check "24 x 80 at 8000, stride 80, scroll latch" START_LATCH=10h RX_VECTOR=7
check "24 x 80 at 8000, stride 80" USART_DATA=2000h USART_CONTROL=2100h KEYBOARD=3000h STATUS=3800h
check "24 x 80 at 8000, stride 80" DELAY=1
check "24 x 80 at 8000, stride 80" OFF_LINE=8
