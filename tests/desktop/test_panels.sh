# shellcheck shell=bash
# The rear panel, the drawn keyboard and the saved settings, by mouse and by keys.
# shellcheck source=tests/desktop/window.sh
source "$SOURCE_DIR/tests/desktop/window.sh"

saved=$XDG_CONFIG_HOME/vdt40c/settings.ini
is_green() {
    [[ $(measure 42 41 200 30 'maxima.g > 0.6 && maxima.r < 0.5') == 1 ]]
}

open_recorder ready

# SHIFT and CTRL stay down for one key. The digits are bit-paired: shifted, 2 is a quotation mark.
xdotool key F3
click 135 708
click 239 556
click 239 556
click 122 657
click 224 657
click 1010 555
expect_typed '"2\x01\eA'

# CAP LOCK is the terminal's own, so it also holds for the real keyboard.
click 173 657
xdotool key q
click 173 657
xdotool key q
expect_typed Qq

# Switch 3 by keys gives the CREDIT codes, and nothing is typed while the panel is open.
xdotool key F2 Right Right space x Escape sleep 0.1 key Up
expect_typed '\x1e'

# By mouse: switch 3 again, the next receive speed, the phosphor, Backspace, and Save.
xdotool key F2
click 215 560
click 1015 640
click 470 718
click 845 718
click 1095 718
wait_for test -e "$saved"
for line in 'arrows = vt52' 'rx-baud = 4800' 'phosphor = green' 'backspace = bs' \
    'size = 1192x832'; do
    expect_contains "$line" "$(<"$saved")"
done

# Without power the tube is dark and keys are lost. The terminal then starts afresh.
click 95 718
xdotool key Escape x
wait_for is_dark 42 41 1108 720
xdotool key F2 space Escape
wait_for is_lit 42 66 14 6
xdotool key BackSpace
expect_typed '\b'
close_window

# The next window starts with what was saved, but for what the command line says.
sed -i 's/arrows = vt52/arrows = credit/; s/duplex = full/duplex = half/' "$saved"
open_recorder ready --backspace del --switch duplex=full --screen screen.txt
is_green || fail "the saved phosphor is not used"
xdotool key a BackSpace b Up
expect_typed 'a\x7fb\x1e'
close_window
expect_equal ready "$(head -1 screen.txt)"

# A headless run never reads the settings, not even broken ones.
expect_contains '"1b41"' "$("$VDT40C" --headless --keys '<Up>' --report -)"
echo 'wrap = sideways' >>"$saved"
expect_refusal "$saved" "$VDT40C"
printf '[window]\nformat = 2\n' >"$saved"
expect_refusal "newer" "$VDT40C"
"$VDT40C" --headless --seconds 0.1
"$VDT40C" --no-settings --seconds 0.1
expect_refusal "white, green or amber" "$VDT40C" --phosphor blue
