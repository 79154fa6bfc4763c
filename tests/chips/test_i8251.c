#include "support/testing.h"

#include "chips/i8251.h"

enum { RUN = 0x37, EIGHT_N_1 = 0x4E, SEVEN_E_1 = 0x7A, TWO_SYNCS = 0x0C, ONE_SYNC = 0x8C };

static i8251 usart;

static void control(const uint8_t *bytes, size_t count) {
    for (size_t i = 0; i < count; i++) {
        i8251_write_control(&usart, bytes[i]);
    }
}

#define CONTROL(...) control((const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__}))

static void power_on(void) {
    usart = (i8251){.cts = true, .rxd = true};
    i8251_reset(&usart);
}

/* TxD after the first clock of each bit. Spaces only part the fields. */
static void expect_txd(const char *levels) {
    char got[64] = "";
    for (size_t i = 0; levels[i]; i++) {
        if (levels[i] == ' ') {
            got[i] = ' ';
            continue;
        }
        i8251_clock_tx(&usart, 1);
        got[i] = i8251_txd(&usart) ? '1' : '0';
        i8251_clock_tx(&usart, i8251_format_of(usart.mode).factor - 1);
    }
    assert_string_equal(got, levels);
}

static void put_rxd(const char *levels) {
    for (; *levels; levels++) {
        usart.rxd = *levels == '1';
        i8251_clock_rx(&usart, *levels == ' ' ? 0 : i8251_format_of(usart.mode).factor);
    }
}

static int errors(void) {
    return i8251_read_status(&usart) & 0x38;
}

static void frames_have_their_start_parity_and_stop_bits(void **state) {
    power_on();
    CONTROL(SEVEN_E_1, RUN);
    i8251_write_data(&usart, 'C');
    expect_txd("0 1100001 1 111");
    CONTROL(0x40, 0xD3, RUN); /* five bits, odd, two stop bits, x64 */
    i8251_write_data(&usart, 0xE3);
    expect_txd("0");
    i8251_write_data(&usart, 0x01);
    expect_txd("11000 1 11 0 10000 0 11");
}

static void every_asynchronous_format_loops_back_at_its_pace(void **state) {
    for (int mode = 0x40; mode <= 0xFF; mode++) {
        i8251_format format = i8251_format_of(mode);
        if (format.synchronous) {
            continue;
        }
        power_on();
        CONTROL(mode, RUN);
        int sent = 0, received = 0, last = 0;
        int length = (1 + format.data_bits + format.has_parity) * format.factor +
                     (format.stop_halves * format.factor + 1) / 2;
        for (int clock = 0; received < 4; clock++) {
            assert_true(clock < 5000);
            if (i8251_txrdy(&usart)) {
                i8251_write_data(&usart, 0x35 * ++sent);
            }
            i8251_clock_tx(&usart, 1);
            usart.rxd = i8251_txd(&usart);
            i8251_clock_rx(&usart, 1);
            if (i8251_rxrdy(&usart)) {
                assert_true(received == 0 || clock - last == length);
                assert_int_equal(i8251_read_data(&usart),
                                 0x35 * ++received % (1 << format.data_bits));
                last = clock;
            }
        }
        assert_int_equal(errors(), 0);
    }
}

static void the_transmitter_has_two_stages(void **state) {
    power_on();
    CONTROL(EIGHT_N_1, RUN);
    i8251_write_data(&usart, 0);
    assert_int_equal(i8251_status(&usart) & 5, 0);
    expect_txd("0");
    assert_int_equal(i8251_status(&usart) & 5, I8251_STATUS_TXRDY);
    expect_txd("0000000011");
    assert_int_equal(i8251_status(&usart) & 5, 5);
}

static void only_the_txrdy_pin_needs_cts_and_txen(void **state) {
    power_on();
    CONTROL(EIGHT_N_1, 0x36);
    assert_true(i8251_status(&usart) & I8251_STATUS_TXRDY && !i8251_txrdy(&usart));
    CONTROL(RUN);
    usart.cts = false;
    assert_true(i8251_status(&usart) & I8251_STATUS_TXRDY && !i8251_txrdy(&usart));
    i8251_write_data(&usart, 0);
    expect_txd("1111");
    usart.cts = true;
    expect_txd("00");
    usart.cts = false;
    expect_txd("00000001");
    usart.dsr = true;
    assert_true(i8251_status(&usart) & I8251_STATUS_DSR);
}

static void break_is_a_level(void **state) {
    power_on();
    CONTROL(EIGHT_N_1, RUN | I8251_COMMAND_BREAK);
    expect_txd("00000000000000");
    CONTROL(RUN);
    assert_true(i8251_txd(&usart));
    put_rxd("000000000000000000000000000000001");
    assert_int_equal(errors(), I8251_STATUS_FRAMING_ERROR);
    assert_int_equal(i8251_read_data(&usart), 0);
}

static void errors_stay_until_they_are_reset_and_the_newer_byte_wins(void **state) {
    power_on();
    CONTROL(SEVEN_E_1, RUN);
    put_rxd("0 1100001 0 1");
    assert_int_equal(errors(), I8251_STATUS_PARITY_ERROR);
    put_rxd("0 1000001 0 0 1");
    assert_int_equal(i8251_read_data(&usart), 'A');
    put_rxd("0 1000001 0 1");
    assert_int_equal(errors(), 0x38);
    CONTROL(RUN);
    assert_int_equal(errors(), 0);
    assert_true(i8251_rxrdy(&usart));
}

static void a_short_pulse_is_no_start_bit_and_a_disabled_receiver_is_deaf(void **state) {
    power_on();
    CONTROL(EIGHT_N_1, RUN);
    usart.rxd = false;
    i8251_clock_rx(&usart, 7);
    put_rxd("111111111111");
    CONTROL(0x33);
    put_rxd("0101010101");
    CONTROL(RUN);
    assert_false(i8251_rxrdy(&usart));
}

static void three_zeros_and_a_reset_work_from_any_state(void **state) {
    static const uint8_t start[] = {TWO_SYNCS, 0x16, 0x16, RUN};
    for (size_t done = 0; done <= sizeof start; done++) {
        power_on();
        control(start, done);
        CONTROL(0, 0, 0, 0x40);
        assert_int_equal(usart.expecting, I8251_EXPECT_MODE);
    }
    CONTROL(0xAA, 0x40, EIGHT_N_1, RUN);
    assert_true(usart.mode == EIGHT_N_1 && usart.command == RUN);
}

static void a_synchronous_line_is_filled_with_sync_characters(void **state) {
    power_on();
    CONTROL(TWO_SYNCS, 0x0F, 0x33, RUN);
    expect_txd("111");
    i8251_write_data(&usart, 0x01);
    expect_txd("10000000 1111");
    assert_true(i8251_txempty(&usart));
    i8251_write_data(&usart, 0x02);
    expect_txd("0000 11001100 01000000 11110000");
}

static void hunting_finds_two_sync_characters_in_a_row(void **state) {
    power_on();
    CONTROL(TWO_SYNCS, 0x16, 0x32, RUN | I8251_COMMAND_HUNT);
    put_rxd("111 01101000 11111111 01101000 0100110");
    assert_false(usart.syndet);
    put_rxd("0");
    assert_true(i8251_read_status(&usart) & I8251_STATUS_SYNDET);
    assert_false(usart.syndet || i8251_rxrdy(&usart));
    put_rxd("10000010");
    assert_true(i8251_rxrdy(&usart));
    assert_int_equal(i8251_read_data(&usart), 'A');
}

static void single_and_external_sync(void **state) {
    power_on();
    CONTROL(ONE_SYNC, 0x16, RUN | I8251_COMMAND_HUNT);
    put_rxd("1 01101000 01000010");
    assert_int_equal(i8251_read_data(&usart), 'B');
    CONTROL(0x40, ONE_SYNC | 0x40, 0x16, RUN | I8251_COMMAND_HUNT);
    put_rxd("01101000 01000010");
    assert_false(i8251_rxrdy(&usart));
    i8251_external_sync(&usart);
    put_rxd("11000010");
    assert_int_equal(i8251_read_data(&usart), 'C');
}

static int pins(const i8251 *u) {
    return i8251_status(u) | i8251_txd(u) << 8 | u->rx_buffer << 9;
}

static void many_clocks_at_once_are_as_many_single_ones(void **state) {
    uint64_t seed = 8251;
    power_on();
    for (int round = 0; round < 20000; round++) {
        int choice = random_below(&seed, 64), clocks = random_below(&seed, 100);
        if (choice == 0) {
            CONTROL(0, 0, 0, 0x40, random_next(&seed), 0xB7, 0xB7, 0xB7);
        } else if (choice < 16) {
            i8251_write_data(&usart, random_next(&seed));
        } else if (choice < 40) {
            usart.rxd = !usart.rxd;
        }
        i8251 slow = usart;
        int64_t quiet = earlier(i8251_tx_due(&usart), i8251_rx_due(&usart));
        for (int i = 1; i <= clocks; i++) {
            i8251_clock_tx(&slow, 1);
            i8251_clock_rx(&slow, 1);
            assert_true(i >= quiet || pins(&slow) == pins(&usart));
        }
        i8251_clock_tx(&usart, clocks);
        i8251_clock_rx(&usart, clocks);
        assert_int_equal(pins(&slow), pins(&usart));
        assert_true(slow.tx_wait == usart.tx_wait && slow.rx_wait == usart.rx_wait);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(frames_have_their_start_parity_and_stop_bits),
        cmocka_unit_test(every_asynchronous_format_loops_back_at_its_pace),
        cmocka_unit_test(the_transmitter_has_two_stages),
        cmocka_unit_test(only_the_txrdy_pin_needs_cts_and_txen),
        cmocka_unit_test(break_is_a_level),
        cmocka_unit_test(errors_stay_until_they_are_reset_and_the_newer_byte_wins),
        cmocka_unit_test(a_short_pulse_is_no_start_bit_and_a_disabled_receiver_is_deaf),
        cmocka_unit_test(three_zeros_and_a_reset_work_from_any_state),
        cmocka_unit_test(a_synchronous_line_is_filled_with_sync_characters),
        cmocka_unit_test(hunting_finds_two_sync_characters_in_a_row),
        cmocka_unit_test(single_and_external_sync),
        cmocka_unit_test(many_clocks_at_once_are_as_many_single_ones),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
