# shellcheck shell=bash
# What the project needs on Debian 12, and how it is installed and built. Sourced by the other scripts.
# shellcheck disable=SC2034

build_packages=(gcc libc6-dev make cmake pkg-config ncurses-bin libsdl2-dev libserialport-dev
    libtelnet-dev libinih-dev liblua5.4-dev libpng-dev libcjson-dev libzip-dev zlib1g-dev libmd-dev
    libxxhash-dev libedit-dev libcmocka-dev)
test_packages=(xvfb xdotool xclip x11-xkb-utils x11-apps imagemagick simh sigrok-cli less nano vim
    procps xxd bsdextrautils zip dpkg-dev file groff-base desktop-file-utils jq libxml2-utils
    binutils)
lint_packages=(git libxtst-dev clang-format clang-tidy shellcheck lua-check)

# need_packages PACKAGE...: installs those that are missing, after saying which.
need_packages() {
    local package missing=() as_root=()
    if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
        echo "This is no Debian system, so nothing is installed. You need your system's equivalents of:" >&2
        echo "  $*" >&2
        return
    fi
    for package in "$@"; do
        if [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null || true) != installed* ]]; then
            missing+=("$package")
        fi
    done
    ((${#missing[@]} > 0)) || return 0
    echo "Installing with apt-get: ${missing[*]}" >&2
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "That needs root, and there is no sudo. As root, run: apt-get install ${missing[*]}" >&2
            exit 2
        fi
        as_root=(sudo)
    fi
    "${as_root[@]}" apt-get update -qq >&2 </dev/null
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2 </dev/null
}

cores() {
    getconf _NPROCESSORS_ONLN
}

# build FOLDER TARGET [CMAKE_OPTION...]: says little, unless it fails.
build() {
    local folder=$1 target=$2 log
    shift 2
    [[ -x $folder/vdt40c ]] || echo "Building in $folder" >&2
    if ! log=$(cmake -S "$root" -B "$folder" "$@" 2>&1 &&
        cmake --build "$folder" --parallel "$(cores)" --target "$target" 2>&1); then
        grep -v -e '] Building ' -e '] Built target ' -e '] Linking ' <<<"$log" >&2
        exit 2
    fi
}

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
