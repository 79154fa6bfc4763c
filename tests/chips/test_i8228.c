#include "support/testing.h"

#include "chips/i8080.h"
#include "chips/i8228.h"

static const uint8_t call[] = {0xCD, 0x34, 0x12};

static void each_status_word_gives_its_strobe(void **state) {
    static const uint8_t cases[][2] = {
        {I8080_FETCH, I8228_MEMR},
        {I8080_READ, I8228_MEMR},
        {I8080_STACK_READ, I8228_MEMR},
        {I8080_WRITE, I8228_MEMW},
        {I8080_STACK_WRITE, I8228_MEMW},
        {I8080_INPUT, I8228_IOR},
        {I8080_OUTPUT, I8228_IOW},
        {I8080_HALT, I8228_NONE},
        {I8080_ACKNOWLEDGE, I8228_INTA},
        {I8080_ACKNOWLEDGE_HALTED, I8228_INTA},
        {I8080_ACKNOWLEDGE_OPERAND, I8228_INTA},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        assert_int_equal(i8228_decode(cases[i][0]), cases[i][1]);
    }
}

static void a_call_takes_three_pulses_each_time(void **state) {
    i8228 controller = {0};
    for (int round = 0; round < 2; round++) {
        assert_int_equal(i8228_acknowledge(&controller, I8080_ACKNOWLEDGE, call), 0xCD);
        assert_int_equal(i8228_acknowledge(&controller, I8080_ACKNOWLEDGE_OPERAND, call), 0x34);
        assert_int_equal(i8228_acknowledge(&controller, I8080_ACKNOWLEDGE_OPERAND, call), 0x12);
    }
}

static void the_strap_gives_rst_7_whatever_the_device_has(void **state) {
    i8228 controller = {.rst7_strap = true};
    assert_int_equal(i8228_acknowledge(&controller, I8080_ACKNOWLEDGE_HALTED, call), 0xFF);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_status_word_gives_its_strobe),
        cmocka_unit_test(a_call_takes_three_pulses_each_time),
        cmocka_unit_test(the_strap_gives_rst_7_whatever_the_device_has),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
