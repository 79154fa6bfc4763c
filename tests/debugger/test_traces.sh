#!/usr/bin/env bash
# --trace and --vcd say what happened, and do not change it.
# shellcheck source=tests/support/testing.sh
source "$SOURCE_DIR/tests/support/testing.sh"

"$VDT40C" asm "$SOURCE_DIR/tests/debugger/subject.asm" -o subject.bin --map subject.map
printf 'Hi!' >feed
run() { "$VDT40C" --rom subject.bin --headless --feed feed --seconds 0.05 "$@"; }

run --report plain.json --frame-hashes plain.hashes
run --report traced.json --frame-hashes traced.hashes --trace trace.txt --vcd all.vcd --vcd-pins '*'
cmp plain.json traced.json
cmp plain.hashes traced.hashes

expect_contains "         0  0000  31 00 60  LXI  SP,6000h" "$(head -1 trace.txt)"
expect_contains "        10  0003  C3 4E 00  JMP  start" "$(sed -n 2p trace.txt)"
expect_equal "A=48 A=69 A=21" "$(awk '/OUT  usart_data/ { print $7 }' trace.txt | xargs)"
expect_contains "FF        RST  7" "$(grep -m1 '(interrupt)' trace.txt)"

# levels WIRE: its changes as TIME=VALUE.
levels() {
    awk -v name="$1" '$1 == "$var" && $5 == name { code = $4 }
        /^#/ { time = substr($0, 2) }
        /^b/ && $2 == code { print time "=" substr($1, 2) }
        /^[01]/ && substr($0, 2) == code { print time "=" substr($0, 1, 1) }' all.vcd
}

# A T-state is 488.28 ns, and LXI has machine cycles of 4, 3 and 3.
expect_equal "0=0 0=1 488=0 1953=1 2441=0 3417=1" "$(levels cpu_sync | sed -n 1,6p | xargs)"
expect_equal "0=10100010 976=00110001" "$(levels cpu_data | sed -n 2,3p | xargs)"
sed -n 's/^#//p' all.vcd | sort -cnu

run --trace part.txt --trace-from 0.01 --trace-to 0.02
awk '$1 >= 20480 && $1 < 40960' trace.txt | cmp - part.txt
expect_equal 1 "$(run --seconds 1000 --trace - | head -1 | wc -l)"

expect_refusal "did you mean hsync?" run --vcd pins.vcd --vcd-pins txd,hsinc
expect_refusal "needs --vcd" run --vcd-pins txd
expect_refusal "overwritten" run --trace subject.bin
[[ ! -w /dev/full ]] || expect_refusal "No space left" "$VDT40C" --headless --trace /dev/full
