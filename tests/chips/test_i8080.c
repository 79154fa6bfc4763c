/* What the bus traces of tests/cpu leave out: RESET, direct pages and the shape of a run. */
#include "support/testing.h"

#include "chips/i8080.h"

#include <string.h>

typedef struct rig {
    i8080 cpu;
    i8080_bus bus;
    uint8_t memory[0x10000];
} rig;

static rig direct, called;

static void cycle(void *context, i8080_cycle *c) {
    rig *r = context;
    if (c->status == I8080_WRITE || c->status == I8080_STACK_WRITE) {
        r->memory[c->address] = c->data;
    } else if (c->status & 0x80) {
        c->data = r->memory[c->address];
    }
}

static void build(rig *r, bool with_pages) {
    memset(r, 0, sizeof *r);
    r->bus = (i8080_bus){.cycle = cycle, .context = r};
    for (int page = 0; with_pages && page < 256; page++) {
        r->bus.ready.read[page] = r->bus.ready.write[page] = r->memory + 256 * page;
    }
    i8080_reset(&r->cpu);
}

static void direct_pages_change_nothing(void **state) {
    for (uint64_t seed = 1; seed <= 20; seed++) {
        build(&direct, true);
        build(&called, false);
        uint64_t random = seed;
        for (int i = 0; i < 0x10000; i++) {
            direct.memory[i] = called.memory[i] = (uint8_t)random_next(&random);
        }
        for (int step = 0; step < 2000; step++) {
            int64_t until = direct.cpu.t + 1 + random_below(&random, 60);
            bool interrupt = random_below(&random, 8) == 0;
            for (rig *r = &direct; r; r = r == &direct ? &called : NULL) {
                r->cpu.int_pin = interrupt;
                r->cpu.inte = r->cpu.inte || r->cpu.halted;
                i8080_run(&r->cpu, &r->bus, until);
            }
            assert_memory_equal(&direct.cpu, &called.cpu, sizeof direct.cpu);
        }
        assert_memory_equal(direct.memory, called.memory, sizeof direct.memory);
    }
}

static void reset_ends_a_halt_and_keeps_the_registers(void **state) {
    build(&direct, true);
    memcpy(direct.memory, (uint8_t[]){0x06, 0x5A, 0xFB, 0x76}, 4); /* MVI B,5A; EI; HLT */
    i8080_run(&direct.cpu, &direct.bus, 100);
    assert_true(direct.cpu.halted && direct.cpu.inte);
    i8080_reset(&direct.cpu);
    assert_false(direct.cpu.halted || direct.cpu.inte);
    assert_int_equal(direct.cpu.pc, 0);
    assert_int_equal(direct.cpu.bc >> 8, 0x5A);
}

static void a_run_ends_at_the_first_boundary_after_its_limit(void **state) {
    build(&direct, true);
    i8080_run(&direct.cpu, &direct.bus, 9);
    assert_int_equal(direct.cpu.t, 12);
    i8080_run(&direct.cpu, &direct.bus, 0);
    assert_int_equal(direct.cpu.t, 16);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(direct_pages_change_nothing),
        cmocka_unit_test(reset_ends_a_halt_and_keeps_the_registers),
        cmocka_unit_test(a_run_ends_at_the_first_boundary_after_its_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
