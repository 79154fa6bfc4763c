# shellcheck shell=bash
# What every test script sources. It runs in a folder of its own, which is removed at exit along
# with the script's background jobs.
set -euo pipefail

scratch=$(mktemp -d)
clean_up() {
    local job
    for job in $(jobs -p); do
        kill "$job" 2>/dev/null || true
    done
    rm -rf "$scratch"
}
trap clean_up EXIT
cd "$scratch"

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

skip() {
    echo "skipped: $*"
    exit 77
}

# expect_equal EXPECTED ACTUAL
expect_equal() {
    [[ $1 == "$2" ]] || fail "line ${BASH_LINENO[0]}: expected '$1', got '$2'"
}

# expect_contains PART TEXT
expect_contains() {
    [[ $2 == *"$1"* ]] || fail "line ${BASH_LINENO[0]}: '$1' is not in '$2'"
}

# expect_refusal PART COMMAND...: status 2, and one line on standard error that has PART in it.
expect_refusal() {
    local part=$1 status=0 message
    shift
    message=$("$@" 2>&1 >/dev/null) || status=$?
    [[ $status == 2 ]] || fail "$*: status $status, not 2: $message"
    [[ $message != *$'\n'* ]] || fail "$*: more than one line: $message"
    [[ $message == *"$part"* ]] || fail "$*: '$part' is not in '$message'"
}

# wait_for COMMAND...: until it succeeds, for 30 s at most.
wait_for() {
    local deadline=$((SECONDS + 30))
    until "$@"; do
        ((SECONDS < deadline)) || fail "gave up waiting for: $*"
        sleep 0.05
    done
}
