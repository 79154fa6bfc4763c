#!/usr/bin/env bash
# Coverage and profile of a program small enough to count by its listing.
# shellcheck source=tests/support/testing.sh
source "$SOURCE_DIR/tests/support/testing.sh"

cp "$SOURCE_DIR"/tests/scripts/echo.{asm,ini} .
"$VDT40C" asm echo.asm -o echo.bin --map echo.map
echo=(--board echo.ini --rom echo.bin)
line_of() {
    grep -n -m 1 -e "$1" echo.asm | cut -d : -f 1
}

cat >echo.lua <<'LUA'
for _, text in ipairs{ "1", "23", "{" } do
  test(text, { switches = { case = "folded" } }, function(t) t:send(text) end)
end
LUA
expect_contains 'coverage: 31 of 34 instructions ran' \
    "$("$VDT40C" test echo.lua "${echo[@]}" --coverage one.info --profile one.txt -j 1)"
for record in SF:echo.asm "FN:$(line_of ^fold:),fold" FNDA:4,fold "DA:$(line_of ' RC$'),4" \
    "DA:$(line_of ' RNC$'),1" "DA:$(line_of SUI),0" LF:34 LH:31 end_of_record; do
    grep -qx "$record" one.info || fail "$record is not in: $(cat one.info)"
done
expect_equal '3 1' "$(grep "^BRDA:$(line_of ' RC$')," one.info | cut -d , -f 4 | xargs)"

# Three times MOV, CPI and a taken RC: 5 + 7 + 11. Once MOV, CPI, RC, CPI and RNC: 5 + 7 + 5 + 7 + 11.
expect_equal '104 4' "$(awk '$5 == "fold" { print $1, $3 }' one.txt)"
expect_equal '38 4' "$(awk -v line="echo.asm:$(line_of ' RC$')" '$5 == line { print $1, $3 }' one.txt)"

# What ran before the tests began is covered, and not timed.
grep -qx "DA:$(line_of ^start:),4" one.info || fail "the four starts are not covered"
expect_equal '' "$(awk -v line="echo.asm:$(line_of ^start:)" '$5 == line' one.txt)"

"$VDT40C" test echo.lua "${echo[@]}" --coverage three.info --profile three.txt -j 3 >/dev/null
cmp one.info three.info
cmp one.txt three.txt

# Every T-state of a live run is in its profile, interrupts and halts too.
"$VDT40C" --headless --seconds 17 --profile live.txt --report report.json
expect_equal "$(grep -o '"t_states":[^0-9]*[0-9]*' report.json | tr -dc 0-9)" \
    "$(awk 'NR == 1 { print $1 + $4 }' live.txt)"

# Without a map, a routine begins where a call lands.
rm echo.map
"$VDT40C" test echo.lua "${echo[@]}" --profile bare.txt >/dev/null
expect_contains '104 4' "$(awk '{ print $1, $3 }' bare.txt)"
expect_refusal 'needs source lines' "$VDT40C" test echo.lua "${echo[@]}" --coverage bare.info
