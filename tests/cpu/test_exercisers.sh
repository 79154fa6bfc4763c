#!/usr/bin/env bash
# shellcheck source=tests/support/testing.sh
source "$SOURCE_DIR/tests/support/testing.sh"

[[ -f ${VDT40C_DUMPS:-}/8080EXM.COM ]] || skip "VDT40C_DUMPS names no folder with the exercisers"

run() {
    "$BUILD_DIR/cpm-run" "$VDT40C_DUMPS/$1.COM"
}

expect_contains "CPU IS OPERATIONAL" "$(run TST8080)"
expect_contains "Preliminary tests complete" "$(run 8080PRE)"
expect_contains "CPU TESTS OK" "$(run CPUTEST)"
expect_equal 25 "$(run 8080EXM | grep -c 'PASS!')"
