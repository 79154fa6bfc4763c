#!/usr/bin/env bash
# shellcheck source=tests/support/testing.sh
source "$SOURCE_DIR/tests/support/testing.sh"

traces=$SOURCE_DIR/tests/cpu/traces
expect_equal "11726 passed, 0 failed" "$("$BUILD_DIR/cpu-traces" "$traces"/*.txt)"

# The runner notices a wrong status, address, written byte, length, register and interrupt.
good='0100 2000 12 02 0000 0000 3000 1 | - - | a2:0100:77:0:4 00:3000:12:1:4 | 0101 2000 12 02 0000 0000 3000 1'
for change in 's/ 00:/ 04:/' 's/:3000:/:3001:/' 's/:12:/:13:/' 's/:1:4/:1:5/' 's/:0:4/:0:5/' \
    's/| 0101/| 0102/' 's/- - \(.*:1:4\)/0 9 \1 a2:0101:00:0:4/'; do
    sed "$change" <<<"$good"
done >cases.txt
echo "$good" >>cases.txt
expect_equal "1 passed, 7 failed" "$("$BUILD_DIR/cpu-traces" cases.txt | tail -n 1)"

# MVI C,9; LXI D,0109; CALL 5; RET; "ok$"
printf '\x0e\x09\x11\x09\x01\xcd\x05\x00\xc9ok$' >ok.com
expect_equal ok "$("$BUILD_DIR/cpm-run" ok.com 2>/dev/null)"
expect_refusal "missing.com" "$BUILD_DIR/cpm-run" missing.com
