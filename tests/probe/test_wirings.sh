#!/usr/bin/env bash
# Our firmware, assembled for random wirings, is probed to a terminal that works.
# PROBE_WIRINGS=50 runs more of them than the usual few, and PROBE_SEED chooses the first.
# shellcheck source=tests/support/testing.sh
source "$SOURCE_DIR/tests/support/testing.sh"

# Sets $drawn, from 0 to $1 - 1. Bash's own generator differs between versions.
draw() {
    state=$(((state * 1103515245 + 12345) % 2147483648))
    drawn=$((state / 65536 % $1))
}

shuffle() {
    local i swap
    for ((i = ${#deck[@]} - 1; i > 0; i--)); do
        draw $((i + 1))
        swap=${deck[i]} deck[i]=${deck[drawn]} deck[drawn]=$swap
    done
}

define() {
    defines+=("-D$1=$(($2))")
}

choose_memory() {
    draw 3
    local size=$((0x4000 >> (drawn > 0))) base strides=(80 80 96 128 128 132 160)
    draw 7
    stride=${strides[drawn]}
    draw $((0xA000 / size))
    base=$((0x4000 + drawn * size))
    draw $(((size - 32 * stride - 0x500) / 16))
    video=$((base + (drawn % 2 ? drawn * 16 : 0)))
    define RAM_BASE $base
    define RAM_SIZE $size
    define VIDEO_BASE $video
    define VIDEO_STRIDE "$stride"
}

# Devices get slots of 16 ports, or of 16 bytes or a page in memory. Latches may share the
# addresses of buffers.
choose_devices() {
    local name slot=0 slots=() mapped step
    draw 3
    mapped=$drawn
    draw 2
    step=$((drawn ? 0x100 : 0x10))
    deck=({0..15})
    shuffle
    for slot in "${deck[@]}"; do
        draw 2
        slots+=($((mapped + drawn >= 2 && mapped ? 0x2000 + slot * step : slot * 16)))
    done
    draw 2
    define USART_DATA "slots[0] + drawn"
    define USART_CONTROL "slots[0] + 1 - drawn"
    define TIMER_BASE "slots[1]"
    draw 2
    define TIMER_STEP "1 + drawn"
    slot=2
    for name in KEYBOARD_PORT STATUS_PORT OPTIONS_PORT SPEEDS_PORT; do
        define $name "slots[slot]"
        slot=$((slot + 1))
    done
    deck=("${slots[@]:2:8}")
    shuffle
    slot=0
    for name in SCROLL_LATCH CONTROL_LATCH COLUMN_LATCH ROW_LATCH PRINTER_LATCH TICK_DONE; do
        define $name "deck[slot]"
        slot=$((slot + 1))
    done
}

choose_bits() {
    local name i=0
    deck=({0..7})
    shuffle
    for name in KEY_READY KEY_BREAK TICK PRINTER_FULL PRINTER_TAKEN; do
        define $name "1 << deck[i]"
        i=$((i + 1))
    done
    deck=(0 1 2)
    shuffle
    define TX_COUNTER "deck[0]"
    define RX_COUNTER "deck[1]"
    define TONE_COUNTER "deck[2]"
    draw 256
    define STATUS_INVERT "$drawn"
    for name in KEYBOARD_INVERT SWITCHES_INVERT CONTROL_INVERT; do
        draw 2
        define $name "drawn * 255"
    done
}

seq -f $'line %g\r' 40 >feed
expected=$(seq -f 'line %g' 18 40)
count=${PROBE_WIRINGS:-4} first=${PROBE_SEED:-1} failures=0
for ((seed = first; seed < first + count; seed++)); do
    state=$((seed * 7919)) defines=()
    choose_memory
    choose_devices
    choose_bits
    "$VDT40C" asm "$SOURCE_DIR/roms/vdt40c/firmware/main.asm" -o rom.bin "${defines[@]}"
    rm -f screen report
    if "$VDT40C" probe rom.bin -o board.ini 2>summary &&
        "$VDT40C" --board board.ini --headless --feed feed --keys 'a<Up>' --seconds 18 \
            --screen screen --report report && ! grep -q Unknown summary &&
        [[ $(<screen) == "$expected" ]] && grep -q '"sent":.*"611b41"' report &&
        grep -q "24 x 80 at $(printf %04X $video), stride $stride" summary; then
        continue
    fi
    failures=$((failures + 1))
    echo "seed $seed: ${defines[*]}"
    cat summary screen
done
echo "$((count - failures)) of $count wirings show the text, scroll it and send the keys"
expect_equal 0 "$failures"
