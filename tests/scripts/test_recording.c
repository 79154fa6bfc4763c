#include "support/testing.h"

#include "board/inspect.h"
#include "board/keys.h"
#include "workbench/recording/recorder.h"
#include "workbench/script/replay.h"

#include <stdlib.h>

static void give_random_input(machine *m, uint64_t *seed) {
    static const uint32_t keys[] = {'a', 'q', KEY_UP, KEY_BREAK, KEY_CONTROL, KEY_REPEAT};
    static const uint32_t printers[] = {0, 100, PRINTER_SERIAL | 1000};
    uint32_t key = keys[random_below(seed, 6)], one = random_below(seed, 4) == 0;
    switch (random_below(seed, 24)) {
    case 0: machine_input(m, INPUT_KEY_DOWN, key); break;
    case 1:
    case 2: machine_input(m, INPUT_KEY_UP, key); break;
    case 3: machine_input(m, INPUT_SWITCHES, (uint8_t)random_next(seed)); break;
    case 4: machine_input(m, INPUT_LINE_HOLD, one); break;
    case 5: machine_input(m, INPUT_LINE_BREAK, one); break;
    case 6: machine_input(m, INPUT_LINE_BAUD, one * 4800); break;
    case 7: machine_input(m, INPUT_LINE_TRIM, one * 10000); break;
    case 8: machine_input(m, INPUT_CTS, !one); break;
    case 9: machine_input(m, INPUT_PRINTER, printers[random_below(seed, 3)]); break;
    default:
        if (machine_get_status(m).line_free) {
            machine_input(m, INPUT_LINE_SEND, (uint8_t)random_next(seed));
        }
    }
}

static void assert_replays(const char *path) {
    machine_parts *parts = default_parts();
    failure why;
    script_world world = {parts, booter_new(parts, BOOT_WHEN_READY, &why)};
    outcome result;
    assert_true(outcome_open(&result));
    replay_recording(&world, path, &result);
    bytes packed;
    FILE *out = open_memstream((char **)&packed.data, &packed.size);
    outcome_pack(&result, out);
    fclose(out);
    test_result unpacked;
    outcome_unpack(packed.data, &unpacked);
    assert_string_equal(unpacked.report, "");
    assert_int_equal(unpacked.verdict, TEST_PASSED);
    free(packed.data);
    booter_free(world.boots);
    free(parts);
}

/* The first begins at power-on, and each later one from a snapshot. */
static void random_runs_replay(void **state) {
    (void)state;
    machine_parts *parts = default_parts();
    parts->seed = 5;
    parts->faults[parts->fault_count++] = (machine_fault){FAULT_ROM_BYTE, 0x7FF, 0, 1};
    machine *m = machine_of(parts);
    failure why;
    uint64_t seed = 1;
    for (int round = 0; round < 6; round++) {
        const char *path = scratch_path("random.rec");
        recorder *r = recorder_start(m, path, &why);
        assert_non_null(r);
        run_until_ready(m);
        for (int i = 0; i < 1500; i++) {
            give_random_input(m, &seed);
            machine_run(m, machine_now(m) + 1 + random_below(&seed, 600000));
        }
        if (round == 5) {
            machine_input(m, INPUT_RESET, 0);
            run_for(m, 0.1);
            machine_input(m, INPUT_POWER_CYCLE, 0);
            run_for(m, 0.1);
        }
        assert_true(recorder_finish(r, &why));
        assert_replays(path);
    }
    machine_free(m);
}

static void a_rewind_is_not_passed_off_as_a_recording(void **state) {
    (void)state;
    machine *m = machine_of(default_parts());
    failure why;
    recorder *r = recorder_start(m, scratch_path("rewound.rec"), &why);
    checkpoint *start = machine_checkpoint(m);
    run_for(m, 0.1);
    machine_rewind(m, start);
    run_for(m, 0.2);
    assert_false(recorder_finish(r, &why));
    assert_contains(why.message, "stepped back");
    free(start);
    machine_free(m);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_runs_replay),
        cmocka_unit_test(a_rewind_is_not_passed_off_as_a_recording),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
