#!/usr/bin/env bash
# Installs what is missing, builds, and starts the terminal. Arguments go to vdt40c.
set -euo pipefail
# shellcheck source=tools/packages.sh
source "$(dirname "$0")/packages.sh"

need_packages "${build_packages[@]}"
build "$root/build" vdt40c
exec "$root/build/vdt40c" "$@"
