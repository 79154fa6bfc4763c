# shellcheck shell=bash
# The bell reaches SDL's audio device, here one that writes a file.
# shellcheck source=tests/support/testing.sh
source "$SOURCE_DIR/tests/support/testing.sh"

export SDL_VIDEODRIVER=dummy SDL_AUDIODRIVER=disk SDL_DISKAUDIOFILE=heard.raw

loud_samples() {
    od -An -v -td2 -w2 heard.raw | awk '$1 > 1000 || $1 < -1000 { n++ } END { print n + 0 }'
}

has_rung() {
    [[ -e heard.raw ]] && (($(loud_samples) > 2000))
}

"$VDT40C" -- sh -c 'printf "\a"; exec cat' &
wait_for has_rung
kill $!
wait $! || true
rm heard.raw

"$VDT40C" -- echo silence
"$VDT40C" --bell off --report report.json -- sh -c 'printf "\a"; sleep 0.5'
grep -Eq '"bells":\s*1' report.json || fail "the bell did not ring"
[[ ! -e heard.raw ]] || fail "the audio device was opened with nothing to play"

said=$(SDL_AUDIODRIVER=no-such-driver "$VDT40C" -- sh -c 'printf "\a"; sleep 0.5' 2>&1)
expect_equal "" "$said"
