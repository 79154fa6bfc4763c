# shellcheck shell=bash
# A shell in the real window: keys go in as X events, and the display's pixels are checked.
# shellcheck source=tests/desktop/window.sh
source "$SOURCE_DIR/tests/desktop/window.sh"

# shows FILE: the window's raster, brought back to one pixel a dot, is the picture in FILE but for
# the six dots of the blinking cursor.
shows() {
    import -silent -window "$window" -crop 1108x720+42+41 ppm:- |
        convert - -channel G -separate +channel -sample 480x240! -threshold 55% pgm:seen.pgm
    (($(compare -metric AE seen.pgm "$1" null: 2>&1) <= 6))
}

# shellcheck disable=SC2016
line='printf "\033N%s\033O\n" $((6 * 7))'
printf '> %s\r\n\033N42\033O\r\n> ' "$line" >expected.txt
"$VDT40C" --headless --feed expected.txt --png expected.png

open_window -- env PS1='> ' ENV= sh
wait_for is_lit 42 41 14 24
xdotool type "$line"
xdotool key Return
wait_for shows expected.png

# Help covers the picture; the key that closes it is not typed.
xdotool key F1
wait_for is_lit 300 300 600 200
xdotool key x
wait_for shows expected.png

xdotool key F12
wait_for has_notice
expect_equal "1192x802 1" "$(convert vdt40c-*.png -format '%wx%h %[fx:maxima > 0.9]' info:)"

# In a wide, low window the picture keeps its shape: its first column is then at x = 230.
xdotool windowsize --sync "$window" 1200 580
wait_for is_lit 230 35 10 16
is_dark 218 35 8 16 || fail "the picture is wider than 20 by 13"

# The window goes with its program.
xdotool key ctrl+d
wait "$terminal"

# A held screen says how to release it, and the key that it names does.
open_window --no-filter --screen screen.txt -- sh -c 'printf "\033["; seq 40; exec cat'
wait_for has_notice
xdotool key F8
wait_for has_no_notice
wait_for is_lit 56 701 14 26
close_window
expect_contains $'24\n25\n' "$(<screen.txt)"

expect_refusal "no display" env -u DISPLAY -u XDG_RUNTIME_DIR "$VDT40C" -- touch started
expect_refusal "cannot open the display" env -u XDG_RUNTIME_DIR DISPLAY=unparsable "$VDT40C"
[[ ! -e started ]] || fail "the program was started without a window"
