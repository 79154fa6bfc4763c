# shellcheck source=tests/install/installed.sh
source "$SOURCE_DIR/tests/install/installed.sh"

# This is `cmake --install` without its last step, which would replace the manifest of a real one.
sed '/^if(CMAKE_INSTALL_COMPONENT)$/,$d' "$BUILD_DIR/cmake_install.cmake" >install.cmake
cmake -DCMAKE_INSTALL_PREFIX="$scratch/first" -P install.cmake >/dev/null
mv first moved
check_installed "$scratch/moved"
check_example "$(./hello)"

if command -v desktop-file-validate >/dev/null; then
    expect_equal "" "$(desktop-file-validate moved/share/applications/vdt40c.desktop)"
fi
