# shellcheck shell=bash
# shellcheck source=tests/install/installed.sh
source "$SOURCE_DIR/tests/install/installed.sh"

command -v dpkg-shlibdeps >/dev/null || skip "dpkg-dev is not installed"
! is_sanitized || skip "a sanitized build is not packaged"

cpack --config "$BUILD_DIR/CPackConfig.cmake" -B . -D CPACK_CMAKE_GENERATOR=Ninja \
    -D "CPACK_INSTALL_CMAKE_PROJECTS=$scratch/build;vdt40c;ALL;/" >cpack.log || fail "$(<cpack.log)"
depends=$(dpkg-deb --field vdt40c_*.deb Depends)
expect_contains libsdl2 "$depends"
expect_contains liblua5.4 "$depends"

dpkg-deb --extract vdt40c_*.deb root
check_installed "$scratch/root/usr"
library=$(find root -name libvdt40c.so)
check_example "$(LD_LIBRARY_PATH=${library%/*} ./hello)"
