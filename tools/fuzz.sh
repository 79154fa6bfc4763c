#!/usr/bin/env bash
# Builds tests/fuzz/fuzz_NAME.c with libFuzzer, ASan and UBSan, and runs it.
#
# It starts from the files in tests/fuzz/seeds/NAME/, and from those that a line "Seeds: GLOB..."
# in the target's source names from the project's root. What it learns, and any input that fails,
# stays in build/fuzz/.
set -euo pipefail
shopt -s nullglob
cd "$(dirname "$0")/.."

name=${1:-}
seconds=${2:-600}
source=tests/fuzz/fuzz_$name.c
if [[ ! -f $source || ! $seconds =~ ^[1-9][0-9]*$ ]]; then
    targets=(tests/fuzz/fuzz_*.c)
    targets=("${targets[@]#*/fuzz_}")
    echo "usage: tools/fuzz.sh NAME [SECONDS [LIBFUZZER_FLAG...]]; NAME is one of: ${targets[*]%.c}" >&2
    exit 2
fi
if ! command -v clang >/dev/null; then
    echo "tools/fuzz.sh needs clang and its libFuzzer (on Debian: clang libclang-rt-dev)" >&2
    exit 2
fi

build=build/fuzz
# With ccache, every checkout shares the instrumented objects.
export CCACHE_BASEDIR=$PWD CCACHE_NOHASHDIR=1
cmake -B "$build" -DCMAKE_C_COMPILER=clang -DCMAKE_C_COMPILER_LAUNCHER="$(command -v ccache || true)" \
    -DCMAKE_C_FLAGS=-fsanitize=fuzzer-no-link -DVDT40C_SANITIZE=ON -DVDT40C_FUZZ=ON >/dev/null
cmake --build "$build" --target "fuzz_$name" >/dev/null

corpus=$build/corpus/$name
mkdir -p "$corpus"
count=0
read -ra patterns <<<"tests/fuzz/seeds/$name/* $(sed -n 's/ *\*\/$//; s/.*Seeds: //p' "$source")"
for pattern in "${patterns[@]}"; do
    for seed in $pattern; do
        cp "$seed" "$corpus/seed-$((++count))"
    done
done

exec "$build/tests/fuzz_$name" -max_total_time="$seconds" -timeout=60 -print_final_stats=1 \
    -artifact_prefix="$build/$name-" "${@:3}" "$corpus"
