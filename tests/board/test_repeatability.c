/* A run depends on its inputs alone: not on slices, tracing, snapshots or neighbours. */
#include "board/rig.h"

#include "board/keys.h"
#include "formats/snapshot.h"

#include <stdlib.h>

enum { PLAIN = 0, SLICED = 1, TRACED = 2, RESTORED = 4 };

typedef struct run {
    machine *m;
    int manner;
    uint64_t cuts, history;
} run;

static void add_to_history(void *context, const machine_event *event) {
    run *r = context;
    uint64_t detail = event->kind == EVENT_FRAME ? machine_screen_hash(r->m) : event->value;
    r->history = random_scramble(r->history ^ detail) + (uint64_t)event->time * 16 + event->kind;
}

static void ignore_signal(void *context, const machine_event *event) {
}

static void ignore_cycle(void *context, i8080_cycle *cycle, bool decoded) {
}

static void attach(run *r) {
    uint32_t kinds = EVENT_BIT(EVENT_NOTICE) - 1;
    machine_listen(r->m, kinds, add_to_history, r);
    if (r->manner & TRACED) {
        machine_listen(r->m, EVENT_BIT(EVENT_SIGNAL), ignore_signal, NULL);
        machine_observe(r->m, ignore_cycle, NULL);
    }
}

static void move_to_a_new_machine(run *r) {
    failure why;
    bytes file;
    machine *fresh = machine_new(machine_get_parts(r->m), &why);
    assert_true(snapshot_encode(r->m, &file, &why));
    if (!snapshot_decode(fresh, file.data, file.size, "moved", &why)) {
        fail_msg("%s", why.message);
    }
    free(file.data);
    machine_free(r->m);
    r->m = fresh;
    attach(r);
}

static void run_to(run *r, ticks end) {
    while (machine_now(r->m) < end) {
        ticks slice = 1 + random_below(&r->cuts, 1 << random_below(&r->cuts, 21));
        machine_run(r->m, r->manner & (SLICED | RESTORED) ? earlier(end, machine_now(r->m) + slice)
                                                          : end);
        if (r->manner & SLICED && random_below(&r->cuts, 200) == 0) {
            machine_state_hash(r->m);
        }
        if (r->manner & RESTORED && random_below(&r->cuts, 1500) == 0) {
            move_to_a_new_machine(r);
        }
    }
}

static void give_random_input(machine *m, uint64_t *seed) {
    static const uint8_t keys[] = {'a', 'q', KEY_REPEAT, KEY_UP, KEY_START, KEY_BREAK, KEY_CONTROL};
    int choice = random_below(seed, 400);
    if (choice < 30) {
        machine_input(m, choice % 2 ? INPUT_KEY_DOWN : INPUT_KEY_UP,
                      keys[random_below(seed, sizeof keys)]);
    } else if (choice == 30) {
        machine_input(m, INPUT_SWITCHES, (uint32_t)random_next(seed) & 0x11FF);
    } else if (choice == 31) {
        machine_input(m, INPUT_PRINTER, 2000 + (uint32_t)random_below(seed, 2) * PRINTER_SERIAL);
    } else if (choice == 32) {
        machine_input(m, INPUT_LINE_BAUD, (uint32_t)random_below(seed, 2) * 9000);
    } else {
        machine_input(m, INPUT_LINE_SEND,
                      (uint32_t)random_below(seed, choice == 33 ? 0x400 : 0x80));
    }
}

static uint64_t outcome(const machine_parts *parts, const checkpoint *start, uint64_t seed,
                        int manner) {
    failure why;
    run r = {machine_new(parts, &why), manner, seed + 1, 0};
    if (start) {
        machine_rewind(r.m, start);
    }
    attach(&r);
    for (int i = 0; i < 400; i++) {
        run_to(&r, machine_now(r.m) + 1 + random_below(&seed, (int)machine_ticks(r.m, 0.003)));
        give_random_input(r.m, &seed);
    }
    assert_true(machine_get_status(r.m).frames > 20);
    uint64_t result = r.history ^ machine_state_hash(r.m);
    machine_free(r.m);
    return result;
}

static uint64_t expect_one_outcome(const machine_parts *parts, const checkpoint *start,
                                   uint64_t seed) {
    uint64_t plain = outcome(parts, start, seed, PLAIN);
    assert_int_equal(outcome(parts, start, seed, SLICED), plain);
    assert_int_equal(outcome(parts, start, seed, RESTORED), plain);
    assert_int_equal(outcome(parts, start, seed, SLICED | TRACED), plain);
    return plain;
}

static void our_firmware_repeats(void **state) {
    machine *m = machine_of(default_parts());
    run_until_ready(m);
    checkpoint *ready = machine_checkpoint(m);
    uint64_t previous = 0;
    for (uint64_t seed = 1; seed <= 4; seed++) {
        uint64_t result = expect_one_outcome(machine_get_parts(m), ready, seed);
        assert_int_not_equal(result, previous);
        previous = result;
    }
    free(ready);
    machine_free(m);
}

/* Writes small and large random values to every chip and latch, and stores what it reads. */
static size_t write_wild_program(uint8_t *rom, uint64_t seed) {
    static const uint8_t ports[] = {0x00, 0x01, 0x10, 0x11, 0x12, 0x13,
                                    0x20, 0x30, 0x40, 0x50, 0x60};
    size_t size = 0;
    while (size < 2000) {
        uint8_t value = (uint8_t)random_below(&seed, random_below(&seed, 2) ? 256 : 8);
        uint8_t step[] = {0x3E,
                          value,
                          0xD3,
                          ports[random_below(&seed, sizeof ports)], // MVI, OUT
                          0xDB,
                          ports[random_below(&seed, sizeof ports)], // IN
                          0x32,
                          (uint8_t)random_next(&seed),
                          0x40 + (uint8_t)random_below(&seed, 16), // STA
                          0x06,
                          (uint8_t)random_below(&seed, 60) + 1,
                          0x05,
                          0xC2,
                          (size + 11) & 0xFF,
                          (size + 11) >> 8};
        for (size_t i = 0; i < sizeof step; i++) {
            rom[size++] = step[i];
        }
    }
    rom[size] = 0xC7; // RST 0
    return size + 1;
}

static void firmware_that_does_anything_repeats(void **state) {
    machine_parts *parts = default_parts();
    for (uint64_t seed = 1; seed <= 6; seed++) {
        parts->rom_size = write_wild_program(parts->rom, seed);
        parts->decay = seed % 2;
        parts->board.video.refresh = seed % 3;
        parts->board.video.wait = seed / 2 % 3;
        parts->board.timer.clocks[2] = (board_clock){.counter = (int)seed % 2};
        expect_one_outcome(parts, NULL, seed);
    }
    free(parts);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(our_firmware_repeats),
        cmocka_unit_test(firmware_that_does_anything_repeats),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
