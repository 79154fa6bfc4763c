#!/bin/bash
# The screens that DEC's VT52 microcode makes of the same bytes. Recordings of real programs are not
# ours to copy, and run too where they are present.
# shellcheck source=tests/support/testing.sh
source "$SOURCE_DIR/tests/support/testing.sh"
shopt -s nullglob

cases=("$SOURCE_DIR"/tests/firmware/vt52-screens/*.bin)
expect_equal 20 "${#cases[@]}"
cases+=("$SOURCE_DIR"/../shared/vt52-screens/{bash,less,nano,vttest}-*.bin)

for feed in "${cases[@]}"; do
    name=$(basename "$feed" .bin)
    cp "$feed" "${feed%.bin}.txt" .
    echo "$name"
done >cases.txt

cat >screens.lua <<'LUA'
for name in read_file("cases.txt"):gmatch("%S+") do
  test(name, function(t)
    local screen, row, column = read_file(name .. ".txt"):match("^(.*)\ncursor (%d+) (%d+)%s*$")
    t:send(read_file(name .. ".bin"))
    t:expect_screen(screen)
    t:expect_cursor(tonumber(row), tonumber(column))
  end)
end
LUA
"$VDT40C" test screens.lua
