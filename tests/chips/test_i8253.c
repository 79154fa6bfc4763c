#include "support/testing.h"

#include "chips/i8253.h"

static i8253 timer;
static i8253_counter *const counter = &timer.counters[1];

enum { BCD = 1 };

static void load(int count) {
    i8253_write(&timer, 1, count & 0xFF);
    i8253_write(&timer, 1, count >> 8);
}

static void program(int mode, int count, int bcd) {
    i8253_power_on(&timer);
    i8253_write(&timer, I8253_CONTROL, 0x70 | mode << 1 | bcd);
    load(count);
}

/* OUT after each of the next clocks. */
static void expect_wave(const char *levels) {
    char got[64] = "";
    for (size_t i = 0; levels[i]; i++) {
        i8253_clock(counter, 1);
        got[i] = counter->out ? '1' : '0';
    }
    assert_string_equal(got, levels);
}

static void trigger(void) {
    i8253_set_gate(counter, false);
    i8253_set_gate(counter, true);
}

static int read_count(void) {
    int low = i8253_read(&timer, 1);
    return low | i8253_read(&timer, 1) << 8;
}

static void mode_0_rises_n_plus_1_clocks_after_the_load(void **state) {
    program(0, 4, 0);
    assert_false(counter->out);
    expect_wave("0000111");
    assert_int_equal(read_count(), 0xFFFE);
    load(3);
    expect_wave("00");
    i8253_set_gate(counter, false);
    expect_wave("00000");
    i8253_set_gate(counter, true);
    expect_wave("011");
}

static void mode_0_stops_at_the_first_byte_of_a_count(void **state) {
    program(0, 3, 0);
    expect_wave("00");
    i8253_write(&timer, 1, 2);
    expect_wave("00000");
    i8253_write(&timer, 1, 0);
    expect_wave("0011");
}

static void mode_1_is_a_retriggerable_one_shot(void **state) {
    program(1, 3, 0);
    expect_wave("111");
    trigger();
    expect_wave("00011");
    trigger();
    expect_wave("00");
    load(5);
    trigger();
    i8253_set_gate(counter, false);
    expect_wave("0000011");
}

static void mode_2_takes_a_new_count_at_the_next_reload(void **state) {
    program(2, 4, 0);
    expect_wave("1110111011");
    load(2);
    expect_wave("101010");
    i8253_set_gate(counter, false);
    assert_true(counter->out);
    expect_wave("111");
    i8253_set_gate(counter, true);
    expect_wave("1010");
}

static void mode_3_gives_an_odd_clock_to_the_high_half(void **state) {
    program(3, 5, 0);
    static const int counts[] = {5, 4, 2, 5, 2, 5};
    for (int i = 0; i < 6; i++) {
        expect_wave(i == 3 || i == 4 ? "0" : "1");
        assert_int_equal(read_count(), counts[i]);
    }
    load(8);
    expect_wave("11000011110");
    trigger();
    expect_wave("11110");
}

static void modes_4_and_5_strobe_once(void **state) {
    program(4, 3, 0);
    expect_wave("1110111");
    assert_int_equal(i8253_clock(counter, 200000).falling, 0);
    program(5, 3, 0);
    expect_wave("11111");
    trigger();
    expect_wave("11");
    trigger();
    expect_wave("1110111");
}

static void modes_6_and_7_are_2_and_3(void **state) {
    program(6, 3, 0);
    expect_wave("110110");
    program(7, 4, 0);
    expect_wave("11001100");
}

static void zero_is_the_longest_count(void **state) {
    program(2, 0, 0);
    assert_int_equal(i8253_period(counter), 65536);
    program(2, 0, BCD);
    assert_int_equal(i8253_period(counter), 10000);
}

static void bcd_counts_in_decades(void **state) {
    program(0, 0x0100, BCD);
    i8253_clock(counter, 2);
    assert_int_equal(read_count(), 0x0099);
    assert_int_equal(i8253_clocks_to_edge(counter, 1, true), 99);
    i8253_clock(counter, 100);
    assert_int_equal(read_count(), 0x9999);
}

static void a_latch_holds_until_it_is_read(void **state) {
    program(2, 0x1234, 0);
    i8253_clock(counter, 1);
    i8253_write(&timer, I8253_CONTROL, 0x40);
    i8253_clock(counter, 0x100);
    i8253_write(&timer, I8253_CONTROL, 0x40);
    i8253_write(&timer, I8253_CONTROL, 0xC4); /* the 8254's read-back does nothing */
    assert_int_equal(read_count(), 0x1234);
    assert_int_equal(read_count(), 0x1134);
}

static void single_byte_orders_and_a_control_word_between_bytes(void **state) {
    program(2, 0x1234, 0);
    i8253_write(&timer, 1, 0x77);
    i8253_write(&timer, I8253_CONTROL, 0x64);
    assert_int_equal(i8253_clocks_to_edge(counter, 1, false), NEVER);
    i8253_write(&timer, 1, 0x02);
    i8253_clock(counter, 2);
    assert_int_equal(i8253_period(counter), 0x200);
    assert_int_equal(read_count(), 0x0101);
    i8253_write(&timer, I8253_CONTROL, 0x54);
    i8253_write(&timer, 1, 0x09);
    i8253_clock(counter, 2);
    assert_int_equal(read_count(), 0x0808);
}

static void disturb(uint64_t *seed) {
    int choice = random_below(seed, 8);
    if (choice == 0) {
        i8253_write(&timer, I8253_CONTROL, 0x50 | random_below(seed, 16));
    } else if (choice <= 2) {
        i8253_write(&timer, 1, random_below(seed, 20));
    } else if (choice == 3) {
        i8253_set_gate(counter, random_below(seed, 4));
    }
}

static void many_clocks_at_once_are_as_many_single_ones(void **state) {
    uint64_t seed = 8253;
    i8253_power_on(&timer);
    for (int round = 0; round < 20000; round++) {
        disturb(&seed);
        int clocks = random_below(&seed, 90), nth = 1 + random_below(&seed, 4);
        bool rising = random_below(&seed, 2);
        int64_t foretold = i8253_clocks_to_edge(counter, nth, rising), seen = NEVER;
        i8253_counter slow = *counter;
        i8253_edges sum = {0}, edges = i8253_clock(counter, clocks);
        for (int i = 1; i <= clocks; i++) {
            bool before = slow.out;
            i8253_clock(&slow, 1);
            sum.rising += slow.out > before;
            sum.falling += slow.out < before;
            seen = seen == NEVER && (rising ? sum.rising : sum.falling) == nth ? i : seen;
        }
        assert_memory_equal(&edges, &sum, sizeof sum);
        assert_true(slow.out == counter->out && slow.value == counter->value);
        assert_int_equal(foretold <= clocks ? foretold : NEVER, seen);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(mode_0_rises_n_plus_1_clocks_after_the_load),
        cmocka_unit_test(mode_0_stops_at_the_first_byte_of_a_count),
        cmocka_unit_test(mode_1_is_a_retriggerable_one_shot),
        cmocka_unit_test(mode_2_takes_a_new_count_at_the_next_reload),
        cmocka_unit_test(mode_3_gives_an_odd_clock_to_the_high_half),
        cmocka_unit_test(modes_4_and_5_strobe_once),
        cmocka_unit_test(modes_6_and_7_are_2_and_3),
        cmocka_unit_test(zero_is_the_longest_count),
        cmocka_unit_test(bcd_counts_in_decades),
        cmocka_unit_test(a_latch_holds_until_it_is_read),
        cmocka_unit_test(single_byte_orders_and_a_control_word_between_bytes),
        cmocka_unit_test(many_clocks_at_once_are_as_many_single_ones),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
