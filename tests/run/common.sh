# shellcheck shell=bash
# What the tests of the run command share.
# shellcheck source=tests/support/testing.sh
source "$SOURCE_DIR/tests/support/testing.sh"

run() {
    "$VDT40C" --headless "$@"
}

# field FILTER [OPTION...]: a part of the report of a run.
field() {
    local filter=$1
    shift
    run --report - "$@" | jq -cr "$filter"
}

# A port on loopback that was free a moment ago.
free_port() {
    run --listen 0 --seconds 0.1 2>&1 | sed -n 's/.*listening on 127.0.0.1://p'
}
