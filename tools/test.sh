#!/usr/bin/env bash
# Installs what is missing, builds, and runs the tests. Arguments go to ctest, such as -R chips.
# With --sanitize first, it does so in a build of its own under ASan and UBSan.
set -euo pipefail
# shellcheck source=tools/packages.sh
source "$(dirname "$0")/packages.sh"

folder=$root/build
options=()
if [[ ${1:-} == --sanitize ]]; then
    shift
    folder=$root/build-sanitize
    options=(-DVDT40C_SANITIZE=ON)
fi

need_packages "${build_packages[@]}" "${test_packages[@]}"
build "$folder" all "${options[@]}"
ctest --test-dir "$folder" --parallel "$(cores)" --output-on-failure --no-tests=error "$@"
