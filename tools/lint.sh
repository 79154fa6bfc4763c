#!/usr/bin/env bash
# The type check on the source, and the linters on everything.
set -euo pipefail
# shellcheck source=tools/packages.sh
source "$(dirname "$0")/packages.sh"
cd "$root"

need_packages "${build_packages[@]}" "${lint_packages[@]}"

files() {
    git ls-files -z --cached --others --exclude-standard -- "$@"
}

echo "Type check"
build build-lint vdt40c -DVDT40C_WERROR=ON
echo "clang-format"
files '*.c' '*.h' | xargs -0 clang-format --dry-run --Werror
echo "shellcheck"
files '*.sh' '*.bash' .ci/run | xargs -0 shellcheck -x
echo "luacheck"
files '*.lua' | xargs -0 luacheck --quiet
echo "clang-tidy"
files '*.c' | xargs -0 -n 4 -P "$(cores)" clang-tidy --quiet -p build-lint 2>&1 |
    { grep -v ' generated\.$' || true; }
