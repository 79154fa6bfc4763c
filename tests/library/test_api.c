#include "support/testing.h"

#include "vdt40c/vdt40c.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static int open_terminal(void **state) {
    *state = vdt_open(NULL, NULL, NULL, NULL, 0);
    return *state ? 0 : -1;
}

static int close_terminal(void **state) {
    vdt_close(*state);
    return 0;
}

static void send_text(vdt_terminal *t, const char *text) {
    assert_true(vdt_send(t, text, strlen(text)));
}

static void text_cursor_and_pixels_agree(void **state) {
    vdt_terminal *t = *state;
    send_text(t, "ab\r\n\033N \033Oc");
    assert_true(vdt_settle(t, 60));
    assert_memory_equal(vdt_screen_text(t), "ab\n c\n\n", 7);
    int row, column, width, height;
    assert_true(vdt_cursor(t, &row, &column));
    assert_int_equal(row, 2);
    assert_int_equal(column, 3);
    const uint8_t *pixels = vdt_pixels(t, &width, &height);
    assert_int_equal(width, 480);
    assert_int_equal(height, 240);
    assert_int_equal(pixels[15 * width + 2], 255);
    assert_int_equal(pixels[25 * width + 2], 0);
}

static void keys_wait_for_the_terminal_and_obey_its_switches(void **state) {
    vdt_terminal *t = *state;
    assert_true(vdt_set_switch(t, "parity", "mark"));
    assert_true(vdt_type(t, "a<Up>"));
    assert_true(vdt_type(t, "<Ctrl-C>"));
    assert_true(vdt_settle(t, 60));
    uint8_t sent[8];
    assert_int_equal(vdt_read(t, sent, 3), 3);
    assert_int_equal(vdt_read(t, sent + 3, 5), 1);
    assert_memory_equal(sent, "\xE1\x9B\xC1\x83", 4);
    assert_int_equal(vdt_read(t, sent, sizeof sent), 0);
}

static void a_storm_of_inserts_loses_nothing(void **state) {
    vdt_terminal *t = *state;
    char line[32], expected[256] = "";
    for (int i = 0; i < 200; i++) {
        snprintf(line, sizeof line, "\033H\033L%d", i);
        send_text(t, line);
    }
    assert_true(vdt_settle(t, 60));
    for (int i = 199; i > 199 - 24; i--) {
        snprintf(expected + strlen(expected), 8, "%d\n", i);
    }
    assert_string_equal(vdt_screen_text(t), expected);
}

static void a_held_screen_does_not_settle_until_it_is_released(void **state) {
    vdt_terminal *t = *state;
    send_text(t, "\033[\033Y7 last\r\n");
    send_text(t, "this waits behind the scroll");
    assert_false(vdt_settle(t, 30));
    assert_contains(vdt_error(t), "holding the host");
    assert_true(vdt_type(t, "<Start>"));
    assert_true(vdt_settle(t, 30));
    assert_contains(vdt_screen_text(t), "last\nthis waits behind the scroll\n");
}

static void mistakes_are_named(void **state) {
    vdt_terminal *t = *state;
    assert_false(vdt_set_switch(t, "wrap", "sideways"));
    assert_contains(vdt_error(t), "sideways");
    assert_false(vdt_type(t, "<Retrun>"));
    assert_contains(vdt_error(t), "Retrun");
    assert_false(vdt_settle(t, NAN));
    assert_false(vdt_settle(t, 1));
    assert_contains(vdt_error(t), "has not enabled its receiver");
    char error[200];
    assert_null(vdt_open(NULL, scratch_path("missing.bin"), NULL, error, sizeof error));
    assert_contains(error, "missing.bin");
    assert_string_equal(vdt_version(), VDT40C_VERSION);
}

#define with_terminal(test) cmocka_unit_test_setup_teardown(test, open_terminal, close_terminal)

int main(void) {
    const struct CMUnitTest tests[] = {
        with_terminal(text_cursor_and_pixels_agree),
        with_terminal(keys_wait_for_the_terminal_and_obey_its_switches),
        with_terminal(a_storm_of_inserts_loses_nothing),
        with_terminal(a_held_screen_does_not_settle_until_it_is_released),
        with_terminal(mistakes_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
