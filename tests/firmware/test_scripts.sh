#!/bin/bash
# The Lua tests that hold only for our firmware, or are too long for the built-in suite.
# shellcheck source=tests/support/testing.sh
source "$SOURCE_DIR/tests/support/testing.sh"

"$VDT40C" test "$SOURCE_DIR"/tests/firmware/*.lua
