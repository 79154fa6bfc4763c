#!/usr/bin/env bash
# Help, mistakes, and dumps that do not work.
# shellcheck source=tests/run/common.sh
source "$SOURCE_DIR/tests/run/common.sh"

"$VDT40C" --help >help
(($(wc -l <help) < 24 && $(wc -L <help) < 80)) || fail "the help does not fit the screen"
expect_equal Examples: "$(head -1 help)"
[[ $("$VDT40C" --version) =~ ^vdt40c\ [0-9]+\.[0-9]+\.[0-9]+$ ]] || fail "no version"
for option in $("$VDT40C" --help-all | grep -oE '^ +(-., )?--[a-z-]+' | grep -oE -- '--[a-z-]+'); do
    grep -qrE -- "\`${option}[ \`]" "$SOURCE_DIR/docs" || fail "$option is not in the docs"
done

echo precious >plain
mkdir out
refuses() {
    local part=$1
    shift
    expect_refusal "$part" run --log out/log --report out/report "$@"
    expect_equal '' "$(ls out)"
    expect_equal precious "$(cat plain)"
}

expect_refusal 'vdt40c probe' "$VDT40C" prob dump.bin
expect_refusal 'vdt40c -- htop' "$VDT40C" htop
refuses 'before its options' test
refuses '--rom' plain
refuses '--serial' --seriel x
refuses '<Return>' --keys '<Retrun>'
refuses '--seconds' --seconds -1
refuses '--seconds' --seconds nan
refuses '--host-baud' --host-baud 0
refuses 'one cable' --feed plain --pty link
refuses 'one cable' --feed plain -- true
refuses '--printer' --printer-speed 10
refuses 'No such file' --feed missing
refuses 'directory' --feed out
refuses 'cannot run missing' -- missing
refuses 'overwritten' --feed plain --screen ./plain
refuses 'overwritten' --send-file plain --printer plain
refuses 'two outputs' --screen out/../out/log
refuses 'cannot write' --screen missing/screen -- touch out/ran
refuses 'snapshot' --load-snapshot plain
printf '\377\001\002' >binary
refuses 'not text' --send-file binary

# A missing file is named before a missing display.
for option in --rom --chargen --board --feed --serial --send-file --load-snapshot; do
    expect_refusal missing env -u DISPLAY -u WAYLAND_DISPLAY "$VDT40C" --no-settings "$option" missing
done

port=$(free_port)
refuses 'refused' --tcp "127.0.0.1:$port"
refuses 'refused' --telnet "127.0.0.1:$port"
refuses 'HOST:PORT' --tcp 2323
refuses '65535' --listen 70000
refuses 'exists' --pty plain
refuses 'No such file' --serial out/ttyUSB0
refuses 'not a serial port' --serial plain
expect_refusal 'No space' run --frame-hashes /dev/full --seconds 1000000

# Two terminals on one cable, and a third that finds the port taken.
"$VDT40C" --headless --pty cable --reconnect --printer heard &
wait_for test -L cable
"$VDT40C" --headless --serial cable --keys hello &
wait_for grep -qs hello heard
refuses 'busy' --serial cable
kill $!
wait $!
run --serial cable --seconds 1

# A dump that never gets ready ends its run all the same, and is sent to the prober.
printf '\303\000\000' >stuck.bin
expect_contains 'vdt40c probe stuck.bin' "$(run --rom stuck.bin --feed plain --keys a 2>&1)"
expect_contains 'vdt40c probe stuck.bin' "$(run --rom stuck.bin --seconds 2 2>&1)"
for seconds in 2 25; do
    expect_equal '' "$(run --rom "$BUILD_DIR/roms/vdt40c/firmware.bin" --seconds "$seconds" 2>&1)"
done

# A board with neither video nor an 8251.
cat >bare.ini <<'END'
[board]
format = 1
name = Bare
[cpu]
crystal = 18000000
divider = 9
[rom program]
at = 0000
size = 2048
END
bare=(--board bare.ini --rom stuck.bin)
expect_equal '[[],[],null,"",0]' \
    "$(field '[.screen, .reverse, .cursor, .sent, .frames]' "${bare[@]}" --feed plain --keys a 2>advice)"
expect_contains 'never uses the serial line' "$(cat advice)"
refuses 'no video' "${bare[@]}" --png out/picture
