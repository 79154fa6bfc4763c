#include "board/rig.h"

#include "board/keys.h"

static heard codes;

static machine *keyboard(const char *sections) {
    machine *m = rig(sections, "hlt");
    listen_for(m, EVENT_KEY, &codes);
    return m;
}

static void press(machine *m, int key, bool down) {
    machine_input(m, down ? INPUT_KEY_DOWN : INPUT_KEY_UP, key);
    run_for(m, 0.001);
}

static int tap(machine *m, int key) {
    press(m, key, true);
    press(m, key, false);
    return codes.count > 0 ? (int)codes.values[codes.count - 1] : -1;
}

static void there_are_69_keys_and_they_make_all_128_codes(void **state) {
    int count = 0;
    for (int key = 0; key < 256; key++) {
        count += key_exists(KEYBOARD_STANDARD, key);
    }
    assert_int_equal(count, 69);
    for (int code = 0; code < 128; code++) {
        key_stroke stroke = key_stroke_for(code);
        assert_true(key_exists(KEYBOARD_STANDARD, stroke.key));
        assert_int_equal(key_code(stroke, false), code);
    }
}

static void a_second_key_is_sent_when_the_first_is_let_go(void **state) {
    machine *m = keyboard("");
    press(m, 'z', true);
    press(m, 'a', true);
    assert_true(codes.count == 1 && codes.values[0] == 'z');
    press(m, 'z', false);
    assert_true(codes.count == 2 && codes.values[1] == 'a');
    tap(m, 'b');
    press(m, 'a', false);
    assert_int_equal(codes.count, 2);
    machine_free(m);
}

static void rep_repeats_at_10_hz(void **state) {
    machine *m = keyboard("");
    press(m, KEY_REPEAT, true);
    press(m, KEY_UP, true);
    run_for(m, 0.95);
    press(m, KEY_REPEAT, false);
    run_for(m, 0.5);
    assert_int_equal(codes.count, 10);
    assert_int_equal(codes.times[9] - codes.times[0], machine_ticks(m, 0.9));
    machine_free(m);
}

static void cap_lock_toggles_letters_alone(void **state) {
    machine *m = keyboard("");
    assert_int_equal(tap(m, KEY_PAD_0), -1);
    tap(m, KEY_CAP_LOCK);
    assert_true(tap(m, 'a') == 'A' && tap(m, '1') == '1' && tap(m, '[') == '[');
    tap(m, KEY_CAP_LOCK);
    assert_int_equal(tap(m, 'a'), 'a');
    machine_free(m);
}

static void the_robotron_keyboard_has_a_pad_and_a_shift_lock(void **state) {
    machine *m = keyboard("[keyboard]\nlayout = robotron\n");
    tap(m, KEY_CAP_LOCK);
    tap(m, KEY_CAP_LOCK);
    assert_true(tap(m, '1') == '!' && tap(m, KEY_PAD_0 + 1) == '1' && tap(m, KEY_BACKSPACE) == 8);
    tap(m, KEY_RIGHT_SHIFT);
    assert_int_equal(tap(m, '1'), '1');
    machine_free(m);
}

static void the_latch_holds_a_code_until_it_is_read(void **state) {
    machine *m = rig(RAM "[input k]\nat = port 0\nbits = key.ready key.data6..0\n",
                     "w: in 0\nora a\njp w\nsta 4000h\nin 0\nsta 4001h\nhlt");
    tap(m, 'k');
    assert_int_equal(machine_peek(m, 0x4000), 0x80 | 'k');
    assert_int_equal(machine_peek(m, 0x4001), 'k');
    machine_free(m);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(there_are_69_keys_and_they_make_all_128_codes),
        cmocka_unit_test(a_second_key_is_sent_when_the_first_is_let_go),
        cmocka_unit_test(rep_repeats_at_10_hz),
        cmocka_unit_test(cap_lock_toggles_letters_alone),
        cmocka_unit_test(the_robotron_keyboard_has_a_pad_and_a_shift_lock),
        cmocka_unit_test(the_latch_holds_a_code_until_it_is_read),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
