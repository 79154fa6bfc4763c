#!/usr/bin/env bash
# Feeds, keys, the end of a run, and what is written then.
# shellcheck source=tests/run/common.sh
source "$SOURCE_DIR/tests/run/common.sh"

printf 'say "hi" \\ \033Nrev\033O  \r\n\a\033Z\033F`\033G' >feed
run --feed feed --keys 'a<Up><Return>' --screen screen --report report --png picture.png \
    --frame-hashes hashes --printer printed --log log
expect_equal 24 "$(wc -l <screen)"
expect_equal $'say "hi" \\ rev\n␁' "$(cat screen)"
expect_equal "$(cat screen)" "$(jq -r '.screen[]' report)"
expect_equal '["           ###","",24]' "$(jq -c '[.reverse[0, 1], (.reverse | length)]' report)"
expect_equal '{"row":2,"column":2}' "$(jq -c .cursor report)"
expect_equal '1b2f4b611b410d 1' "$(jq -r '"\(.sent) \(.bells)"' report)"
expect_equal "$(od -An -v -tx1 feed | tr -d ' \n')" "$(jq -r .printed report)"
cmp feed printed
expect_equal "$(jq .frames report)" "$(grep -cx '[0-9a-f]\{16\}' hashes)"
expect_equal true "$(jq '.t_states / 2048000 - .seconds | fabs < 1e-6' report)"
expect_equal PNG "$(head -c 4 picture.png | tail -c 3)"
expect_contains $'\trx\t736179' "$(cat log)"
expect_contains $'\ttx\t1b41\t␛A\n' "$(cat log)"

# Ten keys a second, and then half a second of quiet.
expect_equal '0.1 1.6' "$(run --keys 'ab<Wait:1.5>c' --log - |
    awk '$2 == "tx" { if (last) printf "%s%.1f", gap++ ? " " : "", $1 - last; last = $1 }')"
idle=$(field .seconds)
expect_equal 10 "$(field "(.seconds - $idle) * 10 | round" --keys abcdefghij)"
expect_equal e1e3 "$(field .sent --switch parity=mark --keys ac)"
expect_equal '[3,150,""]' "$(field '[(.seconds * 1e4 | round / 1e4), .frames, .printed]' --seconds 3)"

# A feed goes at the line's speed, and a slow pipe changes nothing.
head -c 1200 /dev/zero | tr '\0' x >xs
expect_equal 10 "$(field ".seconds - $idle | round" --feed xs --baud 1200)"
{ head -c 600 xs && sleep 0.3 && head -c 600 xs; } | run --feed - --report piped
run --feed xs --report - | cmp - piped
expect_equal '""' "$(field '.screen[0] | tojson' --feed xs --feed-at 19 --seconds 18.9)"
expect_equal '""' "$(field '.screen[0] | tojson' --feed xs --feed-at 1)"
expect_equal true "$(field '.bells > 0 and (.screen[0] | test("^x*$") | not)' --feed xs --host-baud 4800)"
# The report has what the terminal sent, and the log what such a host makes of it.
for baud in 300 9600 19200; do
    expect_equal e1630000e4 "$(field .sent --host-baud "$baud" --switch parity=even --log "heard-$baud" \
        --keys 'ac<Ctrl-@><Break><Ctrl-@>d')"
done
expect_equal heard-9600 "$(grep -l $'tx\te1' heard-*)"

# A held feed ends the run, lets the keys in, or is ignored.
{ printf '\033[' && seq 40 | sed 's/$/\r/'; } >held
expect_equal '24 13' "$(field '"\(.screen[23]) \(.sent)"' --feed held)"
expect_equal 25 "$(field '.screen[23]' --feed held --keys '<Erase>')"
expect_equal 40 "$(field '.screen[22]' --feed held --keys '<Start>')"
expect_equal true "$(field '.screen[23] | tonumber > 30' --feed held --no-flow-control)"

# A terminal that is busy for seconds without a sign has not stopped, nor has a slow printer.
{ printf '\033L%.0s' {1..100} && printf end; } >inserts
expect_equal end "$(field '.screen[0]' --feed inserts --no-flow-control)"
run --feed feed --printer printed --printer-speed 1
cmp feed printed
run --feed xs --printer printed --printer-serial
cmp xs printed

# Sending a file, however it was saved, with its pauses.
printf '10 A\n20 \342\200\234B\342\200\235\n' >listing
sed 's/$/\r/' listing | iconv -f UTF-8 -t UTF-16 >wide
for file in listing wide; do
    expect_equal 313020410d3230202242220d "$(field .sent --send-file "$file")"
done
expect_equal 3 "$(field ".seconds - $idle | round" --send-file listing --char-delay 100 --line-delay 2000)"
printf 'a\f\032' >controls
expect_equal 610c1a "$(field .sent --send-file controls)"

# A snapshot carries a run on.
run --feed feed --save-snapshot state
run --load-snapshot state --save-snapshot state --feed xs
expect_equal 'say "hi" \ rev ␁xxx' "$(field '"\(.screen[0]) \(.screen[1][:4])"' --load-snapshot state)"
run --keys aaaaaaaaaa --seconds "$(jq -n "$idle - 0.38")" --save-snapshot key-down
expect_equal e2 "$(field .sent --load-snapshot key-down --switch parity=mark --keys '<Wait:0.1>b')"

# Programs.
expect_equal 'got one' "$(field '.screen[1]' --keys 'one<Return>' -- sed -n 's/^/got /p;q')"
expect_equal late "$(field '.screen[0]' -- sh -c 'sleep 1; echo late')"

# A link ends with its user, and a signal ends a live run in good order.
"$VDT40C" --headless --pty cable --screen screen &
wait_for test -L cable
echo 'by the link' >cable
wait $!
expect_equal 'by the link' "$(cat screen)"
"$VDT40C" --headless --pty cable --report report --log live-log &
wait_for grep -qs 'line log' live-log
kill $!
wait $!
[[ ! -L cable ]] || fail "the link is left behind"
expect_equal 24 "$(jq '.screen | length' report)"
