#!/usr/bin/env bash
# The debugger on a terminal: editing, completion, repeats, mistakes, Ctrl-C and Ctrl-D.
# shellcheck source=tests/support/testing.sh
source "$SOURCE_DIR/tests/support/testing.sh"
command -v script >/dev/null || skip "script(1) is not installed"

"$VDT40C" asm "$SOURCE_DIR/tests/debugger/subject.asm" -o subject.bin --map subject.map
mkfifo keys
set -m # else a background job ignores Ctrl-C
HOME=$scratch TERM=vt100 SHELL=/bin/sh script -qefc \
    "exec '$VDT40C' --rom subject.bin --headless --debug --speed 1 --seconds 600" /dev/null <keys >shown &
job=$!
exec 3>keys

prompts=0
prompted() { (($(grep -c '(vdt40c) ' shown) > prompts)); }

# enter KEYS TEXT: types at the next prompt, and waits for the text.
enter() {
    wait_for prompted
    prompts=$((prompts + 1))
    printf '%b' "$1" >&3
    wait_for grep -q "$2" shown
}

enter 'stexx\177\177p\r' "JMP  start"
enter '\r' "In start at"
enter '\033[A\r' "In start+2 at"
enter 'regi\t\r' "PC=0050"
enter 'nonsense\r' "is no command"
enter 'half a line' "half a line"
printf '\003' >&3
enter 'watch 7000\r' "Breakpoint 1"
enter 'continue\r' $'continue\r'
printf '\003' >&3
enter '\004' "Interrupted."
wait "$job"
