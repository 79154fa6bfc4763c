# shellcheck source=tests/install/installed.sh
source "$SOURCE_DIR/tests/install/installed.sh"

command -v dpkg-shlibdeps >/dev/null || skip "dpkg-dev is not installed"

cpack --config "$BUILD_DIR/CPackConfig.cmake" -B . >cpack.log || fail "$(<cpack.log)"
depends=$(dpkg-deb --field vdt40c_*.deb Depends)
expect_contains libsdl2 "$depends"
expect_contains liblua5.4 "$depends"

dpkg-deb --extract vdt40c_*.deb root
check_installed "$scratch/root/usr"
library=$(find root -name libvdt40c.so)
check_example "$(LD_LIBRARY_PATH=${library%/*} ./hello)"
