#include "support/testing.h"

#include "chips/i8212.h"

static void input_mode_follows_stb_and_asks_for_service_as_it_falls(void **state) {
    i8212 port = {0};
    i8212_set_input(&port, 0x11);
    assert_int_equal(port.latch, 0);
    i8212_set_stb(&port, true);
    i8212_set_input(&port, 0x22);
    assert_false(i8212_int(&port));
    i8212_set_stb(&port, false);
    i8212_set_input(&port, 0x33);
    assert_int_equal(port.latch, 0x22);
    assert_true(i8212_int(&port));
    assert_false(i8212_drives(&port));

    i8212_select(&port, true);
    assert_true(i8212_drives(&port));
    i8212_select(&port, false);
    assert_false(i8212_int(&port));
    assert_int_equal(port.latch, 0x22);
}

static void output_mode_latches_on_the_select_and_always_drives(void **state) {
    i8212 port = {.output_mode = true};
    i8212_set_input(&port, 0x44);
    i8212_set_stb(&port, true);
    assert_int_equal(port.latch, 0);
    i8212_select(&port, true);
    assert_true(i8212_int(&port));
    i8212_select(&port, false);
    i8212_set_input(&port, 0x55);
    assert_int_equal(port.latch, 0x44);
    assert_true(i8212_drives(&port));
}

static void clear_ends_the_request_but_yields_to_the_clock(void **state) {
    i8212 port = {.input = 0x66, .latch = 0x66, .request = true};
    i8212_clear(&port);
    assert_int_equal(port.latch, 0);
    assert_false(i8212_int(&port));
    i8212_set_stb(&port, true);
    i8212_clear(&port);
    assert_int_equal(port.latch, 0x66);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(input_mode_follows_stb_and_asks_for_service_as_it_falls),
        cmocka_unit_test(output_mode_latches_on_the_select_and_always_drives),
        cmocka_unit_test(clear_ends_the_request_but_yields_to_the_clock),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
