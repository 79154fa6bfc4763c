#include "board/rig.h"

static heard events;

static void buffers_latches_and_wires(void **state) {
    machine *m =
        rig(RAM "[output o]\nat = 4010\nbits = - - - - - c !b a\n"
                "[wires]\nlast = both + c\nboth = a & b\n"
                "[input i]\nat = port 80\nmask = 80\nbits = - 0 1 !switch2 switch1 last both b\n",
            "in 99h\nsta 4000h\nmvi a,1\nsta 4010h\nin 0FFh\nsta 4001h\nhlt");
    machine_input(m, INPUT_SWITCHES, 1);
    run_for(m, 0.001);
    assert_int_equal(machine_peek(m, 0x4000), 0xB9);
    assert_int_equal(machine_peek(m, 0x4001), 0xBF);
    assert_int_equal(machine_peek(m, 0x4010), 1);
    machine_free(m);
}

static void interrupts_have_priority_vectors_and_flip_flops(void **state) {
    machine *m = rig(RAM VIDEO "[flipflop one]\nset = vblank\n[flipflop two]\nset = vblank\n"
                               "[interrupt a]\nwhen = one\nvector = call 0123\nclears = one\n"
                               "[interrupt b]\nwhen = two\nvector = rst 2\n"
                               "[input done]\nat = port 9\nclears = two\n",
                     "lxi sp,8000h\nlxi h,5000h\nw: ei\nhlt\njmp w\n"
                     "org 10h\nmvi m,'b'\ninx h\nin 9\nei\nret\n"
                     "org 123h\nmvi m,'a'\ninx h\nei\nret");
    run_for(m, 0.04);
    for (int i = 0; i < 5; i++) {
        assert_int_equal(machine_peek(m, 0x5000 + i), "abab"[i]);
    }
    machine_free(m);
}

static void counters_cascade_and_obey_their_gates(void **state) {
    machine *m =
        rig("[timer]\nregisters = port 10 11 12 13\nclock2 = 1 MHz\nclock0 = timer.out2\n"
            "[wires]\nspeaker = timer.out0\ntimer.gate2 = switch1\n",
            "mvi a,94h\nout 13h\nmvi a,100\nout 12h\nmvi a,16h\nout 13h\nmvi a,10\nout 10h\nhlt");
    run_for(m, 0.002);
    listen_for(m, EVENT_SPEAKER, &events);
    run_for(m, 0.01);
    assert_int_equal(events.count, 20);
    assert_int_equal(events.times[19] - events.times[0], machine_ticks(m, 0.0095));
    machine_input(m, INPUT_SWITCHES, 0);
    run_for(m, 0.01);
    assert_int_equal(events.count, 20);
    machine_free(m);
}

static const char printing[] =
    "lxi b,0\nnext: in 1\nrrc\njc next\nmov a,c\nout 0\nmvi a,1\nout 1\nxra a\n"
    "out 1\nw: in 1\nani 2\njz w\ninr c\njnz next\nhlt";

static void a_slow_printer_says_full_and_loses_nothing(void **state) {
    machine *m = rig("[output d]\nat = port 0\nbits = printer.data7..0\nclears = taken\n"
                     "[output s]\nat = port 1\nbits = - - - - - - - printer.strobe\n"
                     "[flipflop taken]\nset = printer.ack\n"
                     "[input i]\nat = port 1\nbits = - - - - - - taken printer.full\n",
                     printing);
    machine_input(m, INPUT_PRINTER, 1000);
    listen_for(m, EVENT_PRINTED, &events);
    run_for(m, 0.2);
    assert_int_equal(events.count, 256);
    for (int i = 0; i < 256; i++) {
        assert_int_equal(events.values[i], i);
    }
    assert_float_equal(machine_seconds(m, events.times[255] - events.times[205]), 0.05, 0.0002);
    machine_free(m);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(buffers_latches_and_wires),
        cmocka_unit_test(interrupts_have_priority_vectors_and_flip_flops),
        cmocka_unit_test(counters_cascade_and_obey_their_gates),
        cmocka_unit_test(a_slow_printer_says_full_and_loses_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
