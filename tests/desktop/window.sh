# shellcheck shell=bash
# What the tests of the real window share: a display of their own, and a host that keeps keys.
# shellcheck source=tests/support/testing.sh
source "$SOURCE_DIR/tests/support/testing.sh"

for tool in Xvfb xdotool xclip setxkbmap convert; do
    command -v "$tool" >/dev/null || skip "$tool is not installed"
done

unset WAYLAND_DISPLAY SDL_VIDEODRIVER
export XDG_CONFIG_HOME=$scratch/config SDL_AUDIODRIVER=dummy LC_ALL=C.UTF-8
export DBUS_SESSION_BUS_ADDRESS=disabled: XMODIFIERS=@im=none
Xvfb -displayfd 3 -screen 0 1280x900x24 -nolisten tcp -noreset 3>display 2>/dev/null &
wait_for test -s display
DISPLAY=:$(<display)
export DISPLAY

find_window() {
    window=$(xdotool search --onlyvisible --pid "$terminal")
}

# open_window OPTION...: the raster is then 1108 x 720, from (42, 41).
open_window() {
    "$VDT40C" --size 1192x832 "$@" 2>errors &
    terminal=$!
    wait_for find_window
    xdotool windowfocus --sync "$window"
}

close_window() {
    xdotool key ctrl+shift+q
    wait "$terminal" || fail "status $?: $(<errors)"
}

# open_recorder TEXT OPTION...: the host prints TEXT, and writes what is typed to the file "typed".
open_recorder() {
    rm -f typed
    # shellcheck disable=SC2016
    open_window "${@:2}" -- sh -c 'stty raw -echo; printf "$0"; exec cat >typed' "$1"
    wait_for test -e typed
    wait_for is_lit 42 41 200 30
    seen=0
}

has_typed() {
    (($(stat -c %s typed) >= $1))
}

# expect_typed FORMAT: what the host has got since the last call, as printf would write it.
expect_typed() {
    local expected deadline=$((SECONDS + 30))
    # shellcheck disable=SC2059
    expected=$(printf -- "$1" | od -An -v -tx1 | xargs)
    until has_typed $((seen + (${#expected} + 1) / 3)) || ((SECONDS > deadline)); do
        sleep 0.05
    done
    local actual
    actual=$(od -An -v -tx1 -j "$seen" typed | xargs)
    [[ $actual == "$expected" ]] || fail "line ${BASH_LINENO[0]}: typed '$actual', not '$expected'"
    seen=$((seen + (${#expected} + 1) / 3))
}

# measure X Y WIDTH HEIGHT EXPRESSION: one of ImageMagick's, over that part of the window.
measure() {
    import -silent -window "$window" -crop "$3x$4+$1+$2" ppm:- | convert - -format "%[fx:$5]" info:
}

is_lit() {
    [[ $(measure "$@" 'maxima.g > 0.6') == 1 ]]
}

is_dark() {
    [[ $(measure "$@" 'maxima.g < 0.2') == 1 ]]
}

has_notice() {
    [[ $(measure 0 806 1192 20 'mean.r > 0.7') == 1 ]]
}

has_no_notice() {
    ! has_notice
}

# click X Y [OPTION...]
click() {
    xdotool mousemove --window "$window" "$1" "$2" click "${@:3}" 1
}
