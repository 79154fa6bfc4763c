/* Wherever the debugger goes in the past, the machine is exactly as it was at that moment. */
#include "support/testing.h"

#include "board/inspect.h"
#include "workbench/debugger/debugger.h"

#include <stdlib.h>

typedef struct bench {
    machine *m;
    session *s;
    debugger *d;
    FILE *out;
    source_map map;
} bench;

static void command(bench *b, const char *format, int number) {
    char line[80];
    snprintf(line, sizeof line, format, number);
    failure why;
    if (!debugger_command(b->d, line, &why)) {
        fail_msg("%s", why.message);
    }
    for (debugger_tend(b->d); debugger_is_running(b->d); debugger_tend(b->d)) {
        session_run(b->s, NEVER);
    }
}

static int set_up(void **state) {
    static bench b;
    failure why;
    b.m = machine_of(default_parts());
    run_until_ready(b.m);
    b.s = session_new(b.m, NULL, &(session_settings){0}, &why);
    b.out = fopen("/dev/null", "we");
    b.d = debugger_new(b.s, &b.map, b.out, &why);
    *state = &b;
    return !b.d;
}

static int tear_down(void **state) {
    bench *b = *state;
    debugger_free(b->d);
    session_free(b->s);
    machine_free(b->m);
    return fclose(b->out);
}

static void test_a_random_walk(void **state) {
    enum { STOPS = 24, STRIDE = 1009 };
    bench *b = *state;
    uint64_t hashes[STOPS], random = 6;
    command(b, "type Some keys<Return>", 0);
    for (int stop = 0; stop < STOPS; stop++) {
        command(b, "step %d", STRIDE);
        command(b, stop % 5 == 4 ? "poke 7000 %X" : stop % 7 == 3 ? "send text %d<LF>" : "", stop);
        command(b, "step", 0);
        hashes[stop] = machine_state_hash(b->m);
    }
    assert_true(machine_get_status(b->m).frames > 0);
    for (int move = 0, at = STOPS - 1; move < 40; move++) {
        int to = (at + 1 + random_below(&random, STOPS - 1)) % STOPS;
        command(b, to < at ? "back %d" : "step %d", abs(to - at) * (STRIDE + 1));
        assert_int_equal(machine_state_hash(b->m), hashes[to]);
        at = to;
    }
}

static void test_back_over_a_reset(void **state) {
    bench *b = *state;
    command(b, "step 5", 0);
    uint64_t before = machine_state_hash(b->m);
    command(b, "step", 0);
    command(b, "reset power", 0);
    command(b, "step 3", 0);
    uint64_t after = machine_state_hash(b->m);
    command(b, "back 4", 0);
    assert_int_equal(machine_state_hash(b->m), before);
    command(b, "step 4", 0);
    assert_int_equal(machine_state_hash(b->m), after);
}

static void test_the_oldest_past_is_let_go(void **state) {
    bench *b = *state;
    command(b, "type abc<Wait:100>def", 0);
    command(b, "run 130", 0);
    ticks end = machine_now(b->m);
    uint64_t hash = machine_state_hash(b->m);
    command(b, "reverse", 0);
    assert_in_range((int)machine_seconds(b->m, end - machine_now(b->m)), 119, 120);
    command(b, "run %d", 119);
    char line[40];
    snprintf(line, sizeof line, "run %.9f", machine_seconds(b->m, end - machine_now(b->m) - 1));
    command(b, line, 0);
    assert_int_equal(machine_state_hash(b->m), hash);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(test_a_random_walk, set_up, tear_down),
        cmocka_unit_test_setup_teardown(test_back_over_a_reset, set_up, tear_down),
        cmocka_unit_test_setup_teardown(test_the_oldest_past_is_let_go, set_up, tear_down),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
