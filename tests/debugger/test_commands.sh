#!/usr/bin/env bash
# The debugger's commands, piped into a headless run.
# shellcheck source=tests/support/testing.sh
source "$SOURCE_DIR/tests/support/testing.sh"

"$VDT40C" asm "$SOURCE_DIR/tests/debugger/subject.asm" -o subject.bin --map subject.map
options=()

debug() {
    printf '%s\n' "$@" | "$VDT40C" --rom subject.bin --headless --debug "${options[@]}"
}

# last COMMAND...: what the last of them prints.
last() {
    local all
    all=$(debug "$@")
    echo "${all##*(vdt40c) }"
}

# Steps
expect_contains $'subject.asm:5  JMP     start\n0003  C3 4E 00  JMP  start' "$(last step)"
expect_contains "In bump at" "$(last "until loop" step)"
expect_contains "In after at" "$(last "until loop" next)"
expect_contains "In after at" "$(last "until bump" step finish)"
expect_contains "In bump+4 at" "$(last "until add_one" finish)"
expect_contains "an interrupt comes first" "$(last "until interrupt" back)"
expect_contains "In loop at" "$(last "until loop" "next 600")"
expect_contains "at 0.1000" "$(last "run 0.1")"
expect_contains "halted with interrupts off" "$(last "set pc dead" continue)"
expect_contains "nothing more is happening" "$(last continue)"

# Bus cycles. Until an instruction's last, the machine is as it was before it.
cycles=$(last "until bump" "cycle 3")
expect_contains "fetch        status A2  address 0077  data E5" "$cycles"
expect_contains "stack write  status 04  address 5FFD" "$cycles"
expect_contains "In bump+1 at" "$cycles"
expect_contains "5FFEh" "$(last "until bump" "cycle 2" "print sp")"
expect_contains "M3 " "$(last "until bump" "cycle 2" cycle)"
expect_contains "data 36  timer_control" "$(last "until start" "cycle 5")"
expect_contains "acknowledge  status 23" "$(last "until interrupt" back cycle)"

# Breakpoints, in both directions
expect_contains "In add_one at" "$(last "break add_one" continue)"
expect_contains "In bump+1 at" "$(last "break subject.asm:44" continue)"
expect_contains "09h" "$(last "break bump if [count]==9" continue "print [count]")"
expect_contains "write of 07 at 5000, by the instruction at 0083 (add_one+3)" \
    "$(last "watch count if data==7" continue)"
expect_contains "read of 00 at 5000" "$(last "watch 4FFF..5001 read" continue)"
expect_contains "output of 7A at 01" "$(last "port usart_control" continue)"
expect_contains "input of 51 at 00" "$(last "send Q" "port 0 in" continue)"
expect_contains "beam at line 200, dot 3" "$(last "beam 200 300" continue "chips video" | cut -c1-39)"
expect_contains "write of 05" "$(last "run 0.002" "watch count if data<6" reverse)"
expect_contains "as far back as the history goes" "$(last "run 0.6" reverse)"
expect_equal $'breaks\nBreakpoint 2: code at 0077 (bump)' "$(last "b loop" "b bump" "delete 1" breaks)"

# The past is replayed without the host, and a change in it ends the old future.
options=(--report report.json)
debug "send AC" "run 0.01" "back 2000" "run 0.02" >/dev/null
expect_contains '"41c3"' "$(<report.json)"
options=()
expect_contains "forgotten" "$(last "step 9" "back 3" "set a 5")"
expect_contains "A=05" "$(last "step 9" "set a 5" "step 9" "back 9")"
expect_contains "5000  AA 0B" "$(last "poke count AA 0B" "memory count 2")"
expect_contains "0000 is not sound RAM" "$(last "poke 0 1")"

# Views
expect_contains "8251: 7 bits, even, 9600 baud, 1 stop, clock x16, TxRDY, RxRDY" \
    "$(last "send Q" "until interrupt" "chips 8251")"
expect_contains "8251: waits for its mode word" "$(last "chips usart")"
expect_contains "counter 0: square wave (mode 3), count 8" "$(last ready "chips timer")"
expect_contains "holds key code 78, not yet read" "$(last ready "type x" "until interrupt" chips)"
expect_contains "wrap=on" "$(last "switch wrap=on" "chips switches")"
expect_contains "5FFA  007B  bump+4  after CALL add_one" "$(last "until add_one" stack)"
expect_contains $'bump:\n   0077  E5        PUSH H' "$(last "disassemble after 2")"
expect_contains "=>   43 bump:   PUSH    H" "$(last "list bump")"
expect_contains " 1|Q" "$(last "send Q" "run 0.1" screen)"

# Snapshots
there=$(last "run 0.01" "save here.snapshot" registers)
expect_equal "$there" "$(last "run 0.02" "load here.snapshot" step back registers | sed 's/, [0-9]* T-states ago//')"
expect_refusal "is no snapshot" debug "save subject.bin"

expect_refusal 'line 2: "setp" is no command; did you mean' debug step setp
expect_refusal "did you mean bump?" debug "break bmup"
expect_refusal "a holds 0 to FF" debug "set a 100"
expect_refusal "from 0 to 311" debug "beam 312"
expect_refusal "--debug reads standard input" "$VDT40C" --headless --debug --feed - </dev/null

# A file of commands as Windows saves it, and a map of another image.
printf 'until loop\r\nnext' | iconv -f UTF-8 -t UTF-16 >commands.txt
expect_contains "In after at" "$("$VDT40C" --rom subject.bin --headless --debug <commands.txt)"
echo ' HLT' | "$VDT40C" asm - -o subject.bin
expect_contains "subject.map is the map of another image" "$(debug 2>&1)"
