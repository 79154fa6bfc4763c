#include "board/rig.h"

static heard sent, breaks;

/* Echoes, and keeps each byte with the status that came with it from 4000 on. */
static const char echo[] =
    "lxi h,4000h\nw: in 1\nmov b,a\nani 2\njz w\nin 0\nout 0\nmov m,a\ninx h\n"
    "mov a,b\nani 38h\nmov m,a\ninx h\nmvi a,37h\nout 1\njmp w";

static int received(machine *m, int index) {
    return machine_peek(m, 0x4000 + 2 * index) | machine_peek(m, 0x4001 + 2 * index) << 8;
}

static void characters_follow_each_other_at_the_line_s_speed(void **state) {
    machine *m = rig(RAM USART "preset = 4E 37\n", echo);
    listen_for(m, EVENT_SENT, &sent);
    for (int i = 0; i < 256; i++) {
        send_character(m, i);
    }
    run_for(m, 0.01);
    assert_int_equal(sent.count, 256);
    for (int i = 0; i < 256; i++) {
        assert_int_equal(sent.values[i], i);
    }
    assert_int_equal(sent.times[250] - sent.times[10], machine_ticks(m, 240 / 960.0));
    assert_false(machine_get_status(m).line_busy);
    machine_free(m);
}

static void parity_is_made_for_the_host_and_comes_back_as_bit_7(void **state) {
    machine *m = rig(RAM USART "preset = 7A 37\n", echo);
    listen_for(m, EVENT_SENT, &sent);
    send_character(m, 'C');
    send_character(m, 'C' | LINE_OWN_PARITY);
    run_for(m, 0.01);
    assert_int_equal(received(m, 0), 'C');
    assert_int_equal(received(m, 1), 0x800 | 'C');
    assert_int_equal(sent.values[0], 0x80 | 'C');
    line_settings line = machine_line_settings(m);
    assert_true(line.data_bits == 7 && line.parity == PARITY_EVEN && line.rx_baud == 9600 &&
                line.rts);
    machine_free(m);
}

static void a_wrong_speed_gives_the_garbage_of_a_real_line(void **state) {
    machine *m = rig(RAM USART "preset = 4E 37\n", echo);
    /* At half speed 'A', 0 10000010 1, is heard as 0 01100000 0, and then as 0 01111111 1. */
    machine_input(m, INPUT_LINE_BAUD, 4800);
    send_character(m, 'A');
    run_for(m, 0.01);
    assert_int_equal(received(m, 0), 0x2000 | 0x06);
    assert_int_equal(received(m, 1), 0xFE);
    machine_free(m);
}

static void framing_errors_and_breaks_go_both_ways(void **state) {
    machine *m = rig(RAM USART "preset = 4E 37\n", echo);
    send_character(m, 'x' | LINE_FRAMING_ERROR);
    send_character(m, LINE_BREAK);
    run_for(m, 0.01);
    machine_input(m, INPUT_LINE_BREAK, 1);
    machine_input(m, INPUT_LINE_SEND, 'y');
    run_for(m, 0.1);
    machine_input(m, INPUT_LINE_BREAK, 0);
    run_for(m, 0.01);
    assert_int_equal(received(m, 0), 0x2000 | 'x');
    assert_int_equal(received(m, 1), 0x2000);
    assert_int_equal(received(m, 2), 0x2000);
    assert_int_equal(received(m, 3), 'y');
    machine_free(m);

    m = rig(USART "preset = 4E 37\n",
            "mvi a,3Fh\nout 1\nmvi b,0\nw: dcr b\njnz w\nmvi a,37h\nout 1\nhlt");
    listen_for(m, EVENT_SENT, &sent);
    listen_for(m, EVENT_SENT_BREAK, &breaks);
    run_for(m, 0.01);
    assert_true(breaks.count == 2 && breaks.values[0] == 1 && breaks.values[1] == 0);
    assert_int_equal(sent.count, 0);
    machine_free(m);
}

static void a_preset_receiver_is_ready_when_it_is_first_polled(void **state) {
    static const char *const programs[] = {"mvi b,0\nw: dcr b\njnz w\nin 1\nhlt", "hlt"};
    static const double seconds[] = {(7 + 256 * 15 + 9) / 2.048e6, 0.5};
    for (int i = 0; i < 2; i++) {
        machine *m = rig(USART "preset = 4E 37\n", programs[i]);
        listen_for(m, EVENT_READY, &sent);
        run_for(m, 1);
        assert_int_equal(sent.count, 1);
        assert_int_equal(sent.times[0], machine_ticks(m, seconds[i]));
        machine_free(m);
    }
}

static void hold_and_cts_stop_each_direction(void **state) {
    machine *m = rig(RAM USART "preset = 4E 37\n", echo);
    listen_for(m, EVENT_SENT, &sent);
    machine_input(m, INPUT_CTS, 0);
    machine_input(m, INPUT_LINE_HOLD, 1);
    machine_input(m, INPUT_LINE_SEND, 'h');
    run_for(m, 0.01);
    assert_int_equal(received(m, 0), 0);
    machine_input(m, INPUT_LINE_HOLD, 0);
    run_for(m, 0.01);
    assert_true(received(m, 0) == 'h' && sent.count == 0);
    machine_input(m, INPUT_CTS, 1);
    run_for(m, 0.01);
    assert_int_equal(sent.count, 1);
    machine_free(m);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(characters_follow_each_other_at_the_line_s_speed),
        cmocka_unit_test(parity_is_made_for_the_host_and_comes_back_as_bit_7),
        cmocka_unit_test(a_wrong_speed_gives_the_garbage_of_a_real_line),
        cmocka_unit_test(framing_errors_and_breaks_go_both_ways),
        cmocka_unit_test(a_preset_receiver_is_ready_when_it_is_first_polled),
        cmocka_unit_test(hold_and_cts_stop_each_direction),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
