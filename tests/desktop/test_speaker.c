#include "support/testing.h"

#include "desktop/speaker.h"

#include <stdlib.h>

static speaker whole, sliced;

static void play_tone(speaker *s, double hertz, bool in_slices) {
    *s = (speaker){0};
    for (int edge = 0; edge < (int)(0.4 * hertz); edge++) {
        double time = 100 + edge / hertz / 2;
        speaker_edge(s, time, edge % 2 == 0);
        if (in_slices) {
            speaker_run(s, time + 0.2 / hertz);
        }
    }
    speaker_run(s, 200);
}

static void a_tone_keeps_its_pitch_and_dies_away(void **state) {
    for (int hertz = 300; hertz < 4000; hertz += 715) {
        play_tone(&whole, hertz, false);
        int rises = 0;
        for (size_t i = 1; i < whole.count; i++) {
            rises += whole.samples[i - 1] < 1000 && whole.samples[i] >= 1000;
        }
        assert_in_range(rises, hertz / 5 - 1, hertz / 5 + 1);
        assert_in_range(whole.count, SPEAKER_RATE / 5, SPEAKER_RATE * 3 / 10);
        assert_int_equal(whole.samples[whole.count - 1], 0);
    }
}

static void frames_do_not_show_in_the_sound(void **state) {
    play_tone(&whole, 1000, false);
    play_tone(&sliced, 1000, true);
    assert_int_equal(whole.count, sliced.count);
    for (size_t i = 0; i < whole.count; i++) {
        assert_in_range(abs(whole.samples[i] - sliced.samples[i]), 0, 1);
    }
}

static void silence_makes_no_samples(void **state) {
    whole = (speaker){0};
    speaker_run(&whole, 5);
    assert_int_equal(whole.count, 0);
    speaker_edge(&whole, 6, true);
    speaker_run(&whole, 7);
    whole.count = 0;
    speaker_run(&whole, 8);
    assert_int_equal(whole.count, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_tone_keeps_its_pitch_and_dies_away),
        cmocka_unit_test(frames_do_not_show_in_the_sound),
        cmocka_unit_test(silence_makes_no_samples),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
