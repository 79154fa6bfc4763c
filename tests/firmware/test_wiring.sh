#!/bin/bash
# The firmware can be assembled for another wiring: it still fits, and passes the manual's tests there.
# shellcheck source=tests/support/testing.sh
source "$SOURCE_DIR/tests/support/testing.sh"

# Every device in memory and every bit inverted makes the longest code.
wiring=(RAM_BASE=0xC000 VIDEO_BASE=0xD123 USART_DATA=0x8000 TIMER_BASE=0x8010
    KEYBOARD_PORT=0x8020 STATUS_PORT=0x8030 OPTIONS_PORT=0x8040 SPEEDS_PORT=0x8050
    SCROLL_LATCH=0x8020 CONTROL_LATCH=0x8030 COLUMN_LATCH=0x8040 ROW_LATCH=0x8050
    PRINTER_LATCH=0x8060 TICK_DONE=0x8070
    STATUS_INVERT=0x1F CONTROL_INVERT=0x07 KEYBOARD_INVERT=0xFF SWITCHES_INVERT=0xFF)

assemble() {
    "$VDT40C" asm "$SOURCE_DIR/roms/vdt40c/firmware/main.asm" -o firmware.bin \
        "${wiring[@]/#/-D}" "-DVIDEO_STRIDE=$1"
}

for stride in 255 256 80; do
    assemble "$stride"
    expect_equal 2048 "$(wc -c <firmware.bin)"
done
expect_refusal "80 to 256" assemble 79

cp "$BUILD_DIR/roms/vdt40c/chargen.bin" .
sed -E -e 's/ *\|.*//' \
    -e '/= port/ { s/ ([0-9][0-9])/ 80\1/g; s/port/memory/ }' -e 's/^mask = /mask = FF/' \
    -e 's/^at = 4000/at = C000/' -e 's/^base = .*/base = D123/' \
    -e 's/^(stride|scroll_step) = .*/\1 = 80/' -e 's/^size = 4096/size = 2560/' \
    -e '/^bits = /s/ (key\.|switch|taken|printer\.(full|strobe)|tick|bell)/ !\1/g' \
    -e 's/!video.off/video.off/' \
    "$SOURCE_DIR/roms/vdt40c/board.ini" >moved.ini

# Not flow.lua: with a stride that takes a multiplication, runs of erases bring an XOFF.
"$VDT40C" test --board moved.ini --rom firmware.bin \
    "$SOURCE_DIR"/roms/vdt40c/tests/{editing,modes,hold_screen,printer}.lua
