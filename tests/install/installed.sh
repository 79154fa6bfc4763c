# shellcheck shell=bash
# What an installed copy must do, whichever way it got there.
# shellcheck source=tests/support/testing.sh
source "$SOURCE_DIR/tests/support/testing.sh"

# The build's install script without its last step, which would replace a real install's manifest.
mkdir build
sed '/^if(CMAKE_INSTALL_COMPONENT)$/,$d' "$BUILD_DIR/cmake_install.cmake" >build/cmake_install.cmake

is_sanitized() {
    grep -q '^VDT40C_SANITIZE:BOOL=ON' "$BUILD_DIR/CMakeCache.txt"
}

# check_installed PREFIX
check_installed() {
    local prefix=$1 share=$1/share file
    for file in man/man1/vdt40c.1 terminfo/v/vdt40c applications/vdt40c.desktop \
        icons/hicolor/scalable/apps/vdt40c.svg bash-completion/completions/vdt40c \
        doc/vdt40c/copyright; do
        [[ -s $share/$file ]] || fail "$file is not installed"
    done
    expect_equal $'\eL' "$(TERMINFO=$share/terminfo tput -T vdt40c il1)"

    # shellcheck disable=SC2016
    expect_contains "vdt40c has 24 lines" "$("$prefix/bin/vdt40c" --headless --screen - \
        --board "$share/vdt40c/boards/vdt40c/board.ini" \
        -- sh -c 'echo $TERM has $(tput lines) lines')"
    expect_contains "ok 1 " "$("$prefix/bin/vdt40c" test --filter 'ESC Z')"

    local library declared flags
    library=$(find "$prefix" -name libvdt40c.so)
    declared=$(grep -o 'vdt_[a-z_]*(' "$prefix/include/vdt40c/vdt40c.h" | tr -d '(' | sort -u)
    expect_equal "$declared" \
        "$(nm -D --defined-only "$library" | awk '$2 != "A" { sub(/@.*/, ""); print $3 }' | sort)"
    ! objdump -p "$library" | grep -E 'NEEDED.*(SDL|lua|serialport)' || fail "needless libraries"

    read -ra flags < <(PKG_CONFIG_PATH=${library%/*}/pkgconfig pkg-config --cflags --libs vdt40c)
    if is_sanitized; then
        flags+=('-fsanitize=address,undefined')
    fi
    cc -std=c99 -Wall -Wextra -Werror "$share/doc/vdt40c/docs/examples/hello.c" \
        "${flags[@]}" -o hello
}

# check_example OUTPUT
check_example() {
    expect_equal $'Hello\n\n    from the VDT 40C' "$(head -3 <<<"$1")"
    expect_equal "The cursor is in row 3, column 21." "$(sed -n '25,$p' <<<"$1")"
}
