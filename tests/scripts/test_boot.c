#include "support/testing.h"

#include "board/inspect.h"
#include "workbench/rig/boot.h"

#include <stdlib.h>

static void assert_same_machine(machine *a, machine *b) {
    assert_int_equal(machine_now(a), machine_now(b));
    assert_int_equal(machine_screen_hash(a), machine_screen_hash(b));
    assert_memory_equal(&machine_cpu(a)->pc, &machine_cpu(b)->pc, 5 * sizeof(uint16_t));
    assert_true(machine_line_settings(a).tx_baud == machine_line_settings(b).tx_baud);
    for (int address = 0; address < 0x10000; address++) {
        assert_int_equal(machine_peek(a, (uint16_t)address), machine_peek(b, (uint16_t)address));
    }
}

static void a_shared_boot_is_that_of_a_cold_machine(void **state) {
    (void)state;
    machine_parts *parts = default_parts();
    failure why;
    booter *boots = booter_new(parts, BOOT_WHEN_READY, &why);
    uint64_t seed = 1;
    for (int round = 0; round < 3; round++) {
        boot_setup setup = booter_usual(boots);
        setup.switches = parts->switches = (uint16_t)random_next(&seed);
        machine *cold = machine_new(parts, &why);
        for (int kept = 0; kept < 2; kept++) {
            bool started;
            machine *warm = booter_start(boots, &setup, NULL, &started, &why);
            assert_true(started);
            if (!kept) {
                machine_run(cold, machine_now(warm));
            }
            assert_same_machine(warm, cold);
            machine_free(warm);
        }
        machine_free(cold);
    }
    booter_free(boots);
    free(parts);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_shared_boot_is_that_of_a_cold_machine)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
