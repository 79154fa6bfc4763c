# shellcheck shell=bash
# The manual page and the completion tell of the program as it is.
# shellcheck source=tests/support/testing.sh
source "$SOURCE_DIR/tests/support/testing.sh"
# shellcheck source=tools/package/completion.sh
source "$BUILD_DIR/completion/vdt40c"

# offers WORD...: what Tab offers for the last word.
offers() {
    COMP_WORDS=("$VDT40C" "$@")
    COMP_CWORD=$#
    _vdt40c "$VDT40C" || true
    echo "${COMPREPLY[*]}"
}

touch dump.bin
expect_equal ports "$(offers por)"
expect_equal --headless "$(offers --head)"
expect_equal --junit "$(offers test --ju)"
expect_equal "" "$(offers ports --ju)"
expect_equal "white green amber" "$(offers --phosphor '')"
expect_equal green "$(offers --phosphor = g)"
expect_equal dump.bin "$(offers --rom '')"
expect_equal dump.bin "$(offers asm -o d)"
expect_equal dump.bin "$(offers info '')"
expect_equal vdt40c "$(offers --board vd)"
expect_equal "" "$(offers --seconds '')"
expect_equal even "$(offers --switch parity = e)"
expect_contains sleep "$(offers -- slee)"

page=$(sed 's/\\-/-/g' "$BUILD_DIR/vdt40c.1")
for command in '' $(offers ''); do
    for option in $(offers ${command:+"$command"} --); do
        grep -Eq -- "^(\\\\fB|\.B ).*$option\b" <<<"$page" || fail "no $command $option in the page"
    done
done

switches=$(awk '/^\[switch / { printf "\n%s=", substr($2, 1, length($2) - 1) }
    /^values/ { for (i = 3; $i ~ /:[01]/; i++) { sub(/:.*/, "", $i); printf "%s|", $i } }' \
    "$SOURCE_DIR/roms/vdt40c/board.ini")
names=''
for switch in $switches; do
    switch=${switch%|}
    names+="${switch%=*}= "
    expect_contains "  $switch"$'\n' "$page"
    expect_equal "${switch#*=}" "$(offers --switch "${switch%=*}" = | tr ' ' '|')"
done
expect_equal "${names% }" "$(offers --switch '')"

if command -v groff >/dev/null; then
    expect_equal "" "$(groff -man -Tutf8 -ww -z "$BUILD_DIR/vdt40c.1" 2>&1)"
fi
