#!/usr/bin/env bash
# Measures the window on a virtual display of its own: the start, the idle load and the echo.
# Usage: tools/bench-window.sh [PROGRAM]     Needs Xvfb and libxtst-dev, and a quiet machine.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
program=$(realpath -e "${1:-$root/build/vdt40c}")
if ! command -v Xvfb >/dev/null || ! pkg-config --exists xtst; then
    echo "bench-window.sh needs the Debian packages xvfb and libxtst-dev" >&2
    exit 2
fi

scratch=$(mktemp -d)
trap 'jobs -p | xargs -r kill; rm -rf "$scratch"' EXIT

read -ra libraries < <(pkg-config --cflags --libs x11 xtst)
cc -O2 -o "$scratch/window_timer" "$root/tools/bench/window_timer.c" "${libraries[@]}"

mkfifo "$scratch/display"
Xvfb -displayfd 3 -screen 0 1920x1080x24 -nolisten tcp 3>"$scratch/display" 2>/dev/null &
read -r number <"$scratch/display"

# With an empty home folder and no session bus, nothing of the user's own desktop counts.
env -u WAYLAND_DISPLAY -u XDG_CONFIG_HOME DISPLAY=":$number" HOME="$scratch" SHELL=/bin/bash \
    DBUS_SESSION_BUS_ADDRESS=disabled: SDL_RENDER_DRIVER=software "$scratch/window_timer" "$program"
