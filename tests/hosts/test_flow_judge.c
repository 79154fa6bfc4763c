#include "hosts/flow_judge.h"
#include "support/testing.h"

enum { PATIENCE = 1000 };

static bool stops(const flow_judge *judge, ticks time) {
    return judge->held || time < judge->doubt_until;
}

static void untyped_codes_are_flow_control(void **state) {
    flow_judge judge = {.patience = PATIENCE};
    assert_true(flow_code_sent(&judge, CODE_XOFF, true, 10));
    assert_false(flow_code_sent(&judge, 'a', false, 20));
    assert_true(stops(&judge, 100 * PATIENCE));
    assert_true(flow_code_sent(&judge, CODE_XON, false, 100 * PATIENCE));
    assert_false(stops(&judge, 100 * PATIENCE));
}

static void a_key_on_a_quiet_line_stops_nothing(void **state) {
    flow_judge judge = {.patience = PATIENCE};
    flow_key_taken(&judge, CODE_XOFF, 10);
    assert_false(flow_code_sent(&judge, CODE_XOFF, false, 11));
    assert_false(stops(&judge, 11));
}

static void a_key_on_a_busy_line_stops_it_only_briefly(void **state) {
    flow_judge judge = {.patience = PATIENCE};
    flow_key_taken(&judge, CODE_XOFF, 10);
    assert_false(flow_code_sent(&judge, CODE_XOFF, true, 11));
    assert_true(stops(&judge, 12));
    assert_false(stops(&judge, 11 + PATIENCE));
    flow_key_taken(&judge, CODE_XON, 20);
    assert_false(flow_code_sent(&judge, CODE_XON, false, 21));
    assert_false(stops(&judge, 21));
}

static void the_firmware_overtakes_a_key(void **state) {
    flow_judge judge = {.patience = PATIENCE};
    flow_key_taken(&judge, CODE_XOFF, 10);
    int for_host = !flow_code_sent(&judge, CODE_XOFF, true, 11);
    assert_true(stops(&judge, 400));
    assert_true(flow_code_sent(&judge, CODE_XON, false, 400));
    for_host += !flow_code_sent(&judge, CODE_XOFF, false, 401);
    assert_false(stops(&judge, 401));
    assert_int_equal(for_host, 1);
}

static void keys_kept_through_a_long_hold_reach_the_host(void **state) {
    flow_judge judge = {.patience = PATIENCE};
    assert_true(flow_code_sent(&judge, CODE_XOFF, true, 10));
    flow_key_taken(&judge, CODE_XOFF, 20);
    flow_key_taken(&judge, CODE_XON, 30);
    assert_true(flow_code_sent(&judge, CODE_XON, false, 90000));
    assert_false(flow_code_sent(&judge, CODE_XOFF, false, 90001));
    assert_false(flow_code_sent(&judge, CODE_XON, false, 90002));
    assert_false(stops(&judge, 90002));
}

static void a_dropped_key_does_not_hide_the_next_xoff(void **state) {
    flow_judge judge = {.patience = PATIENCE};
    assert_true(flow_code_sent(&judge, CODE_XOFF, true, 10));
    flow_key_taken(&judge, CODE_XOFF, 20);
    assert_true(flow_code_sent(&judge, CODE_XON, false, 100));
    assert_false(stops(&judge, 100 + PATIENCE));
    assert_true(flow_code_sent(&judge, CODE_XOFF, true, 110 + PATIENCE));
    assert_true(judge.held);
}

static void a_firmware_that_keeps_no_keys_is_not_overrun(void **state) {
    flow_judge judge = {.patience = PATIENCE};
    assert_true(flow_code_sent(&judge, CODE_XOFF, true, 10));
    flow_key_taken(&judge, CODE_XON, 20);
    int for_host = !flow_code_sent(&judge, CODE_XON, false, 21);
    assert_true(stops(&judge, 400));
    for_host += !flow_code_sent(&judge, CODE_XON, false, 400);
    assert_false(stops(&judge, 400));
    assert_int_equal(for_host, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(untyped_codes_are_flow_control),
        cmocka_unit_test(a_key_on_a_quiet_line_stops_nothing),
        cmocka_unit_test(a_key_on_a_busy_line_stops_it_only_briefly),
        cmocka_unit_test(the_firmware_overtakes_a_key),
        cmocka_unit_test(keys_kept_through_a_long_hold_reach_the_host),
        cmocka_unit_test(a_dropped_key_does_not_hide_the_next_xoff),
        cmocka_unit_test(a_firmware_that_keeps_no_keys_is_not_overrun),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
