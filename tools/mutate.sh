#!/bin/bash
# Measures the built-in suite: changes one byte of the firmware's code at a time, puts the ROM sum
# right, and counts the changes that make a test fail. Prints those that survive, with their source.
#
# Usage: tools/mutate.sh [COUNT [SEED]]     200 changes from seed 1 by default, after a build
set -euo pipefail
cd "$(dirname "$0")/.."

count=${1:-200}
state=${2:-1}
build=${BUILD_DIR:-build}
image=$build/roms/vdt40c/firmware.bin
map=$build/roms/vdt40c/firmware.map
readonly SUM_ADDRESS=2047 NEEDED_PERCENT=90

if [[ ! $count =~ ^[1-9][0-9]{0,5}$ || ! $state =~ ^(0|[1-9][0-9]{0,8})$ ]]; then
    echo "usage: tools/mutate.sh [COUNT [SEED]]" >&2
    exit 2
fi
if [[ ! -x $build/vdt40c || ! -f $map ]]; then
    echo "tools/mutate.sh: there is no $build/vdt40c; build it first" >&2
    exit 2
fi

mutant=$(mktemp --suffix .bin)
trap 'rm -f "$mutant"' EXIT

# Sets $drawn to a number below $1. Bash's own generator differs between its versions.
draw() {
    state=$(((state * 1103515245 + 12345) % 2147483648))
    drawn=$(((state >> 8) % $1))
}

# put_byte ADDRESS VALUE
put_byte() {
    printf '%b' "$(printf '\\x%02x' "$2")" | dd of="$mutant" bs=1 seek="$1" conv=notrunc status=none
}

passes() {
    "$build/vdt40c" test --bail --no-pictures --jobs 1 --rom "$1" roms/vdt40c/tests >/dev/null 2>&1
}

mapfile -t bytes < <(od -An -v -tu1 -w1 "$image")
mapfile -t files < <(sed -n 's/^file //p' "$map")
addresses=() places=()
while read -r _ start size file line; do
    for ((offset = 0; offset < size; offset++)); do
        addresses+=($((16#$start + offset)))
        places+=("${files[file - 1]}:$line")
    done
done < <(grep '^code ' "$map")

if ! passes "$image"; then
    echo "tools/mutate.sh: the suite fails on the unchanged firmware" >&2
    exit 2
fi

caught=0
for ((done = 0; done < count; done++)); do
    draw "${#addresses[@]}"
    address=${addresses[drawn]} place=${places[drawn]}
    draw 255
    old=$((bytes[address]))
    new=$((old ^ (drawn + 1)))
    cp "$image" "$mutant"
    put_byte "$address" "$new"
    put_byte "$SUM_ADDRESS" $(((bytes[SUM_ADDRESS] + old - new) & 255))

    status=0
    passes "$mutant" || status=$?
    case $status in
    0) printf '%04X %02X -> %02X  %s %s\n' "$address" "$old" "$new" "$place" \
        "$(sed -n "${place##*:}s/  */ /gp" "${place%:*}")" ;;
    1) caught=$((caught + 1)) ;;
    *) printf 'tools/mutate.sh: status %d for %02X at %04X\n' "$status" "$new" "$address" >&2 && exit 2 ;;
    esac
done

echo "$caught of $count caught"
((caught * 100 >= count * NEEDED_PERCENT))
