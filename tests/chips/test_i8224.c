#include "support/testing.h"

#include "chips/i8224.h"

static void nine_crystal_periods_make_a_t_state(void **state) {
    i8224 clock = i8224_make(8, 9);
    assert_int_equal(i8224_time_of(&clock, 10), 720);
    assert_int_equal(i8224_t_state_at(&clock, 720), 10);
    assert_int_equal(i8224_t_state_at(&clock, 721), 11);
}

static void ready_is_sampled_in_t2_and_in_each_wait_state(void **state) {
    i8224 clock = i8224_make(8, 9);
    assert_int_equal(i8224_ready_sample(&clock, 10), 792);
    assert_int_equal(i8224_wait_states(&clock, 10, 0), 0);
    assert_int_equal(i8224_wait_states(&clock, 10, 792), 0);
    assert_int_equal(i8224_wait_states(&clock, 10, 793), 1);
    assert_int_equal(i8224_wait_states(&clock, 10, 864), 1);
    assert_int_equal(i8224_wait_states(&clock, 10, 865), 2);
}

static void reset_lasts_three_whole_states(void **state) {
    i8224 clock = i8224_make(8, 9);
    assert_int_equal(i8224_reset_end(&clock, 720), 13);
    assert_int_equal(i8224_reset_end(&clock, 721), 14);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nine_crystal_periods_make_a_t_state),
        cmocka_unit_test(ready_is_sampled_in_t2_and_in_each_wait_state),
        cmocka_unit_test(reset_lasts_three_whole_states),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
