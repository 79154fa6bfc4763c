#!/bin/bash
# The built-in suite passes, runs every instruction of the firmware, and names all 43 commands.
# shellcheck source=tests/support/testing.sh
source "$SOURCE_DIR/tests/support/testing.sh"

"$VDT40C" test --coverage firmware.info | tee results.tap

grep -q '^DA:' firmware.info || fail "no coverage was written"
missed=$(awk -F '[:,]' '$1 == "SF" { file = $2 } $1 == "DA" && $3 == 0 { print file ":" $2 }' firmware.info)
expect_equal "" "$missed"
grep -Eq '^# coverage: ([0-9]+) of \1 instructions' results.tap || fail "an instruction never ran"

commands=(LF SP BS CR TAB BEL DEL CTRL/{E,F,N,O,R,U,V,W,X,Y,Z}
    'ESC '{A,B,C,D,E,F,G,H,I,J,K,L,M,N,O,R,S,Y,Z,0,1,=,\>,[,\\})
expect_equal 43 "${#commands[@]}"
"$VDT40C" test --list --documented >names.txt
for command in "${commands[@]}"; do
    grep -qF ".lua: $command: " names.txt || fail "no test names $command"
done
