#!/usr/bin/env bash
# Builds, and measures all that docs/performance.md lists. Run it on a quiet machine.
#
# VDT40C_DUMPS may name a folder with 8080EXM.COM, and with the VT100's ROMs for MAME: a vt100.zip
# or vt100/ as MAME wants them, or vt100.bin and 23-018E2.bin.
# VDT40C_PEER may be a command that runs 8080EXM on another 8080 core.
set -euo pipefail
# shellcheck source=tools/packages.sh
source "$(dirname "$0")/packages.sh"

need_packages "${build_packages[@]}" time xvfb libxtst-dev
build "$root/build" vdt40c
vdt40c=$root/build/vdt40c
dumps=$(realpath "${VDT40C_DUMPS:-/nonexistent}")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# field WORKLOAD COLUMN FILE
field() {
    awk -v name="$1" -v column="$2" '$1 == name { print $column }' "$3"
}

ratio() {
    awk -v a="$1" -v b="$2" 'BEGIN { printf "%.2f", a / b }'
}

gather_vt100_roms() {
    local names=(23-061e2-00.e56 23-032e2-00.e52 23-033e2-00.e45 23-034e2-00.e40) i
    [[ -f $dumps/vt100.bin && -f $dumps/23-018E2.bin ]] || return 0
    mkdir "$scratch/vt100"
    for i in "${!names[@]}"; do
        dd if="$dumps/vt100.bin" of="$scratch/vt100/${names[i]}" bs=2048 skip="$i" count=1 2>/dev/null
    done
    cp "$dumps/23-018E2.bin" "$scratch/vt100/23-018e2-00.e4"
}

against_mame() {
    local mame percent
    mame=$(PATH=$PATH:/usr/games command -v mame) || {
        echo "MAME is not installed, so there is no comparison with it."
        return
    }
    gather_vt100_roms
    percent=$(cd "$scratch" && HOME=$scratch SDL_VIDEODRIVER=dummy "$mame" vt100 -bench 60 \
        -rompath "$scratch;$dumps" 2>&1 | sed -n 's/^Average speed: \([0-9.]*\)%.*/\1/p') || true
    if [[ -z $percent ]]; then
        echo "MAME found no VT100 ROMs in VDT40C_DUMPS, so there is no comparison with it."
        return
    fi
    echo "MAME's VT100: $(ratio "$percent" 100) x real time;" \
        "scrolling is $(ratio "$(($(field scroll 2 "$scratch/all") * 100))" "$percent") x that."
}

against_peer() {
    [[ -f $dumps/8080EXM.COM ]] || {
        echo "VDT40C_DUMPS has no 8080EXM.COM, so it is not run."
        return
    }
    echo "8080EXM:"
    "$vdt40c" bench --cpm "$dumps/8080EXM.COM" cpu cpu-calls | tee "$scratch/exm"
    [[ -n ${VDT40C_PEER:-} ]] || return 0
    env time -o "$scratch/peer" -f %U bash -c "$VDT40C_PEER" >/dev/null
    local workload seconds
    for workload in cpu cpu-calls; do
        seconds=$(ratio "$(field $workload 4 "$scratch/exm")" "$(field $workload 2 "$scratch/exm")")
        echo "$workload: $seconds s, the peer $(<"$scratch/peer") s:" \
            "$(ratio "$(<"$scratch/peer")" "$seconds") x its speed."
    done
}

feeds() {
    local lines
    for lines in 20000 200000; do
        seq -f '%g the quick brown fox jumps over the lazy dog' "$lines" | sed 's/$/\r/' >"$scratch/feed"
        env time -f "A feed of $(($(wc -c <"$scratch/feed") / 1000)) kB: %U s, peak memory %M kB" \
            "$vdt40c" --headless --feed "$scratch/feed" --report "$scratch/report" 2>&1
    done
}

"$vdt40c" bench | tee "$scratch/all"
echo
against_mame
echo
against_peer
echo
feeds
echo
"$root/tools/bench-window.sh"
