# shellcheck shell=bash
# Real key events in four layouts, and what the host gets for them.
# shellcheck source=tests/desktop/window.sh
source "$SOURCE_DIR/tests/desktop/window.sh"

printable=$(printf '%b' "$(printf '\\x%x' {32..126})")

open_recorder 'one /two/words three\r\nnext row'

# All 128 codes.
xdotool key ctrl+2 ctrl+{a..z} ctrl+{3..7}
xdotool type --delay 2 "$printable"
xdotool key BackSpace
expect_typed "$(printf '\\x%02x' {0..127})"

xdotool key Up Down Right Left Home F5 F6 shift+Return Tab Escape Delete ctrl+BackSpace alt+b
expect_typed '\eA\eB\eC\eD\eH\eK\eJ\n\t\e\x7f\b\eb'
xdotool key ctrl+space ctrl+bracketleft ctrl+backslash ctrl+bracketright ctrl+minus
expect_typed '\0\e\x1c\x1d\x1f'

# Far faster than the line.
burst=$(printf 'Mississippi %03d, ' {1..30})
xdotool type --delay 0 "$burst"
expect_typed "$burst"

# Keys by position: 108 is AltGr, 50 is Shift, 37 is Ctrl and 65 is the space bar.
setxkbmap de
xdotool key 29 37+29 108+24 108+16 108+17 108+20 108+35 108+94 50+11 49 65 50+21 65 48 20
expect_typed 'z\x1a@{[\\~|"^`ass'
setxkbmap fr
xdotool key 24 37+24 50+10 10 108+12 108+19 108+17 108+16 108+18 37+11 37+13 11
expect_typed 'a\x011&#@\\`^\0\x1ce'
setxkbmap ro std
xdotool key 47 48 34 51 108+34 108+47 108+51 37+35
expect_typed 'staa[;\\\x1d'
setxkbmap ro
xdotool key 108+39 108+28 39
expect_typed 'sts'
setxkbmap us

# A held key repeats, and stops when the window loses the focus.
xdotool keydown r
wait_for has_typed $((seen + 4))
xdotool keydown ctrl mousemove 1279 899
root=$(xdotool search --maxdepth 0 --name '' | head -1)
xdotool windowfocus "$root" sleep 0.3 keyup r keyup ctrl windowfocus --sync "$window" key z
ends_in_z() {
    [[ $(tail -c 1 typed) == z ]]
}
wait_for ends_in_z
seen=$(stat -c %s typed)
xdotool sleep 0.2 key y
expect_typed y

# A paste keeps line ends and tabs, and no other control code.
printf 'a\tb\r\nc\033[201~\003d\n\xc8\x99' | xclip -selection clipboard 2>/dev/null
pastes() {
    xclip -o -selection clipboard >/dev/null
}
wait_for pastes
xdotool key ctrl+shift+v
expect_typed 'a\tb\rc[201~d\rs'

clipboard_is() {
    [[ $(xclip -o -selection clipboard) == "$1" ]]
}
xdotool mousemove --window "$window" 255 55 mousedown 1 mousemove --window "$window" 90 85 mouseup 1
wait_for clipboard_is $'three\nnext'
click 150 55 --repeat 2 --delay 1
wait_for clipboard_is /two/words
xdotool click 2
expect_typed /two/words
close_window
