# shellcheck shell=bash
# The terminfo entry, as real programs use it on the emulated terminal.
# shellcheck source=tests/support/testing.sh
source "$SOURCE_DIR/tests/support/testing.sh"

expect_equal "" "$(tic -c "$SOURCE_DIR/tools/package/vdt40c.terminfo" 2>&1)"

mkdir temporary
export HOME=$scratch TMPDIR=$scratch/temporary
unset XDG_RUNTIME_DIR TERMINFO TERMINFO_DIRS

screen=$("$VDT40C" --headless --screen - -- sh -c '
    printf "junk"; tput clear; printf "one\ntwo\ngone\nfour"
    tput cup 2 0; tput dl1; tput il1; printf thre; tput cub1; tput ich1; printf e
    tput home; tput dch1; tput ri; printf "zero junk"; tput cup 0 4; tput el')
expect_equal $'zero\nne\ntwo\nthree\nfour' "$(head -5 <<<"$screen")"
expect_equal "" "$(ls temporary)"
