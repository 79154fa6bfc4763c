/* Bridge, typist and plan with the built-in firmware, on a host that lives in emulated time. */
#include "board/inspect.h"
#include "hosts/flow_judge.h"
#include "hosts/memory_host.h"
#include "hosts/plan.h"
#include "hosts/rig.h"

#include <stdlib.h>
#include <string.h>

/* Sends `source` at `rate` characters a second by its own clock, and keeps what it gets. */
typedef struct clocked_host {
    host base;
    rig *r;
    queue source;
    double rate;
    ticks began;
    size_t given;
    bool is_deaf;
} clocked_host;

static size_t clocked_read(host *h, line_symbol *symbols, size_t room) {
    clocked_host *c = (clocked_host *)h;
    double due = machine_seconds(c->r->m, machine_now(c->r->m) - c->began) * c->rate;
    uint8_t data[HOST_MOST_ROOM];
    size_t count = queue_take(&c->source, data, earlier((int64_t)due - c->given, room));
    c->given += count;
    return host_widen(data, count, symbols);
}

static size_t clocked_write(host *h, const uint8_t *data, size_t count) {
    clocked_host *c = (clocked_host *)h;
    return !c->is_deaf && queue_add(&c->r->heard, data, count) ? count : 0;
}

static void clocked_close(host *h) {
    queue_free(&((clocked_host *)h)->source);
}

static clocked_host *begin_clocked(rig *r, double rate, const bridge_settings *line) {
    static const host_methods methods = {
        .read = clocked_read, .write = clocked_write, .close = clocked_close};
    failure why;
    clocked_host *c = (clocked_host *)opened(host_new(sizeof *c, &methods, "clock", &why), &why);
    c->base.live = c->base.own_clock = true;
    c->r = r;
    c->rate = rate;
    rig_begin(r, &c->base, line);
    c->began = machine_now(r->m);
    return c;
}

static void offer(clocked_host *c, const char *text) {
    queue_add(&c->source, text, strlen(text));
}

static void hold_the_screen(rig *r, clocked_host *c) {
    offer(c, "\033[\033Y7 \nwaiting behind the scroll");
    rig_run(r, 1.5);
    assert_true(session_get_status(r->s).held_seconds > 1);
}

/* ---- The bridge ---- */

static void a_fast_crystal_builds_no_backlog(void **state) {
    int seconds = getenv("VDT40C_LONG_TESTS") ? 3600 : 120;
    rig r;
    clocked_host *c = begin_clocked(&r, 960 * 1.01, NULL);
    queue text = {0};
    while (text.size < (size_t)seconds * 969) {
        queue_add(&text, "seventy characters would be typical, but this will do\r\n", 55);
    }
    queue_add(&c->source, queue_front(&text), text.size);
    for (int i = 0; i < seconds * 50; i++) {
        rig_run(&r, 0.02);
        assert_true(session_get_status(r.s).waiting < 100);
    }
    rig_run(&r, 1);
    assert_queue_is(&r.printed, queue_front(&text), text.size);
    queue_free(&text);
    rig_end(&r);
}

static void typed_flow_keys_in_a_storm_lose_and_freeze_nothing(void **state) {
    rig r;
    clocked_host *c = begin_clocked(&r, 1e6, NULL);
    queue storm = {0};
    for (int i = 0; i < 1500; i++) {
        queue_add(&storm, "\033Labcdefghijklmnopqrstuvwxyz\r", 29);
    }
    queue_add(&c->source, queue_front(&storm), storm.size);
    typist_set_rate(session_typist(r.s), 1000);
    uint64_t seed = 3;
    int pairs = 0;
    for (; r.printed.size < storm.size; pairs++) {
        assert_true(pairs < 2000);
        rig_type(&r, "<Ctrl-S>");
        rig_run(&r, 0.05 + random_below(&seed, 10000) * 1e-5);
        rig_type(&r, "<Ctrl-Q>");
        rig_run(&r, 0.05 + random_below(&seed, 10000) * 1e-5);
    }
    rig_run(&r, 1);
    assert_queue_is(&r.printed, queue_front(&storm), storm.size);
    assert_int_equal(r.heard.size, 2 * pairs);
    for (size_t i = 0; i < r.heard.size; i++) {
        assert_int_equal(((const uint8_t *)queue_front(&r.heard))[i], i % 2 ? CODE_XON : CODE_XOFF);
    }
    queue_free(&storm);
    rig_end(&r);
}

static void a_lone_ctrl_s_at_any_moment_is_only_a_key(void **state) {
    queue storm = storm_of(400);
    for (int moment = 0; moment < 120; moment++) {
        rig r;
        clocked_host *c = begin_clocked(&r, 1e6, NULL);
        queue_add(&c->source, queue_front(&storm), storm.size);
        rig_run(&r, 0.005 + moment * 0.00013);
        typist_set_rate(session_typist(r.s), 10);
        rig_type(&r, "<Ctrl-S>");
        rig_run(&r, 2);
        assert_queue_is(&r.printed, queue_front(&storm), storm.size);
        assert_queue_text(&r.heard, "\x13");
        rig_end(&r);
    }
    queue_free(&storm);
}

static void a_ctrl_s_that_the_firmware_drops_does_no_harm(void **state) {
    rig r;
    clocked_host *c = begin_clocked(&r, 1e6, NULL);
    hold_the_screen(&r, c);
    queue storm = storm_of(3000);
    offer(c, "\033\\");
    queue_add(&c->source, queue_front(&storm), storm.size);
    rig_type(&r, "12345<Ctrl-S><Start>");
    rig_run(&r, 8);
    assert_queue_text(&r.heard, "12345");
    queue_drop(&r.printed, r.printed.size - storm.size);
    assert_queue_is(&r.printed, queue_front(&storm), storm.size);
    queue_free(&storm);
    rig_end(&r);
}

static void a_reset_ends_a_hold(void **state) {
    rig r;
    clocked_host *c = begin_clocked(&r, 1e6, NULL);
    hold_the_screen(&r, c);
    offer(c, " and after the reset");
    machine_input(r.m, INPUT_RESET, 0);
    rig_run(&r, 20);
    assert_true(rig_shows(&r, "and after the reset"));
    rig_end(&r);
}

static void a_late_host_sends_that_much_more(void **state) {
    size_t left[2];
    for (int i = 0; i < 2; i++) {
        rig r;
        clocked_host *c = begin_clocked(&r, 1e6, &(bridge_settings){.late_bytes = 16 * i});
        hold_the_screen(&r, c);
        left[i] = session_get_status(r.s).waiting;
        rig_end(&r);
    }
    assert_int_equal(left[0] - left[1], 16);
}

/* ---- The typist ---- */

static void a_flood_of_keys_arrives_at_any_speed(void **state) {
    static const char *const speeds[] = {"9600", "300"};
    for (int i = 0; i < 2; i++) {
        rig r;
        begin_clocked(&r, 0, NULL);
        rig_switch(&r, "tx-baud", speeds[i]);
        uint8_t codes[128];
        for (int code = 0; code < 128; code++) {
            codes[code] = (uint8_t)code;
            typist_type(session_typist(r.s), codes[code]);
        }
        rig_run(&r, 6);
        assert_queue_is(&r.heard, codes, sizeof codes);
        rig_end(&r);
    }
}

static void paste(rig *r, const char *text) {
    failure why;
    assert_true(session_paste(r->s, text, strlen(text), (paste_style){0}, &why));
}

static void a_paste_makes_up_no_sign_that_a_shell_obeys(void **state) {
    rig r;
    begin_clocked(&r, 1e6, NULL);
    paste(&r, "«ß»\u00A0§ → ½ ☃ –e\u0301€");
    rig_run(&r, 1);
    assert_queue_text(&r.heard, "_ss_ _ _ _ _ -eEUR");
    assert_true(queue_has(&r.messages, "_ is typed for 6 of the characters"));
    rig_end(&r);
}

static void a_paste_is_cleaned_and_waits_for_both_ends(void **state) {
    rig r;
    clocked_host *c = begin_clocked(&r, 1e6, NULL);
    hold_the_screen(&r, c);
    offer(c, "\033\\");
    paste(&r, "“one”\r\n\033two\t…\n");
    rig_run(&r, 3);
    assert_int_equal(session_get_status(r.s).paste_left, 14);
    rig_type(&r, "<Start>");
    rig_run(&r, 1);
    assert_queue_text(&r.heard, "\"one\"\rtwo\t...\r");

    paste(&r, "more");
    offer(c, "\x13");
    rig_run(&r, 1);
    assert_false(queue_has(&r.heard, "more"));
    offer(c, "\x11");
    rig_run(&r, 1);
    assert_true(queue_has(&r.heard, "more"));
    rig_end(&r);
}

static void a_paste_waits_for_a_host_that_does_not_read(void **state) {
    rig r;
    clocked_host *c = begin_clocked(&r, 0, NULL);
    char text[1001] = {0};
    memset(text, 'x', 1000);
    c->is_deaf = true;
    paste(&r, text);
    rig_run(&r, 5);
    assert_in_range(session_get_status(r.s).paste_left, 500, 999);
    c->is_deaf = false;
    rig_run(&r, 5);
    assert_queue_is(&r.heard, text, 1000);
    rig_end(&r);
}

/* ---- The whole ---- */

static uint64_t state_after_plan(uint64_t seed, int longest_slice) {
    rig r;
    failure why;
    queue storm = storm_of(2000);
    host *feed = opened(memory_host_open(&why), &why);
    memory_host_send(feed, queue_front(&storm), storm.size);
    memory_host_send(feed, "\033Z\033[\n\nlast line", 15);
    rig_begin(&r, feed, NULL);
    plan_settings settings = {.keys = "a<Ctrl-S><Erase><Wait:0.3><Start><Break>",
                              .key_rate = 10,
                              .after_feed = true,
                              .ending = END_WHEN_IDLE};
    plan *directions = plan_new(r.s, &settings, &why);
    while (!session_is_over(r.s)) {
        assert_true(machine_seconds(r.m, machine_now(r.m)) < 40);
        rig_run(&r, 1e-6 * (1 + random_below(&seed, longest_slice)));
    }
    assert_true(rig_shows(&r, "last line"));
    uint64_t hash = machine_state_hash(r.m);
    rig_end(&r);
    plan_free(directions);
    queue_free(&storm);
    return hash;
}

static void slicing_changes_nothing(void **state) {
    uint64_t uncut = state_after_plan(1, 1000000000);
    for (int longest = 50; longest < 1000000; longest *= 10) {
        assert_int_equal(state_after_plan((uint64_t)longest, longest), uncut);
    }
}

static void a_new_machine_gets_what_was_waiting(void **state) {
    rig r;
    failure why;
    clocked_host *c = begin_clocked(&r, 1e6, NULL);
    hold_the_screen(&r, c);
    machine *old = r.m;
    r.m = machine_of(default_parts());
    c->rate = 0;
    c->given = 0;
    assert_true(session_replace_machine(r.s, r.m, &why));
    assert_true(session_get_status(r.s).starting);
    rig_run(&r, 20);
    assert_true(rig_shows(&r, "behind the scroll") && queue_has(&r.printed, "behind the scroll"));
    session_pin_machine(r.s, "--debug");
    assert_false(session_replace_machine(r.s, old, &why));
    assert_contains(why.message, "--debug");
    machine_free(old);
    rig_end(&r);
}

static void real_time_is_never_outrun(void **state) {
    rig r;
    rig_begin(&r, NULL, NULL);
    session_set_speed(r.s, 4);
    ticks start = machine_now(r.m);
    for (double began = host_clock(); machine_now(r.m) < start + machine_ticks(r.m, 1);) {
        session_wait(r.s, 0.02, -1);
        session_advance(r.s);
        assert_true(machine_seconds(r.m, machine_now(r.m) - start) <
                    4 * (host_clock() - began) + 0.001);
    }
    session_pause(r.s, true);
    ticks paused_at = machine_now(r.m);
    session_wait(r.s, 0.02, -1);
    session_advance(r.s);
    assert_int_equal(machine_now(r.m), paused_at);
    rig_end(&r);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_fast_crystal_builds_no_backlog),
        cmocka_unit_test(typed_flow_keys_in_a_storm_lose_and_freeze_nothing),
        cmocka_unit_test(a_lone_ctrl_s_at_any_moment_is_only_a_key),
        cmocka_unit_test(a_ctrl_s_that_the_firmware_drops_does_no_harm),
        cmocka_unit_test(a_reset_ends_a_hold),
        cmocka_unit_test(a_late_host_sends_that_much_more),
        cmocka_unit_test(a_flood_of_keys_arrives_at_any_speed),
        cmocka_unit_test(a_paste_makes_up_no_sign_that_a_shell_obeys),
        cmocka_unit_test(a_paste_is_cleaned_and_waits_for_both_ends),
        cmocka_unit_test(a_paste_waits_for_a_host_that_does_not_read),
        cmocka_unit_test(slicing_changes_nothing),
        cmocka_unit_test(a_new_machine_gets_what_was_waiting),
        cmocka_unit_test(real_time_is_never_outrun),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
