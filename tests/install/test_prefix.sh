# shellcheck shell=bash
# shellcheck source=tests/install/installed.sh
source "$SOURCE_DIR/tests/install/installed.sh"

cmake -DCMAKE_INSTALL_PREFIX="$scratch/first" -P build/cmake_install.cmake >/dev/null
mv first moved
check_installed "$scratch/moved"
check_example "$(./hello)"

if command -v desktop-file-validate >/dev/null; then
    expect_equal "" "$(desktop-file-validate moved/share/applications/vdt40c.desktop)"
fi
