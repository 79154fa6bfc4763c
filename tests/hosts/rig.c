#include "hosts/rig.h"

#include "board/inspect.h"
#include "formats/screen_text.h"
#include "hosts/flow_judge.h"
#include "hosts/key_text.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const host_settings usual_settings = {.rows = 24, .columns = 80, .baud = 9600};

host *opened(host *h, const failure *why) {
    if (!h) {
        fail_msg("%s", why->message);
        abort();
    }
    return h;
}

static machine *ready_machine(void) {
    static checkpoint *after_self_test;
    machine *m = machine_of(default_parts());
    if (!after_self_test) {
        run_until_ready(m);
        run_for(m, 0.1);
        after_self_test = machine_checkpoint(m);
    }
    machine_rewind(m, after_self_test);
    return m;
}

static void hear(void *context, const machine_event *event) {
    rig *r = context;
    queue_add(event->kind == EVENT_SENT ? &r->sent : &r->printed, &(uint8_t){event->value}, 1);
}

static void keep_message(void *context, const char *message) {
    queue_add(&((rig *)context)->messages, message, strlen(message));
}

void rig_begin(rig *r, host *far_end, const bridge_settings *line) {
    failure why;
    session_settings settings = {.bridge = line ? *line : (bridge_settings){0}};
    *r = (rig){.m = ready_machine(), .peer = -1};
    r->s = session_new(r->m, far_end, &settings, &why);
    assert_non_null(r->s);
    session_listen(r->s, EVENT_BIT(EVENT_SENT) | EVENT_BIT(EVENT_PRINTED), hear, r);
    session_set_teller(r->s, keep_message, r);
    session_plug_printer(r->s, 100000);
}

void rig_end(rig *r) {
    session_free(r->s);
    machine_free(r->m);
    queue_free(&r->sent);
    queue_free(&r->printed);
    queue_free(&r->messages);
    queue_free(&r->heard);
    if (r->peer >= 0) {
        close(r->peer);
    }
}

void rig_run(rig *r, double seconds) {
    session_run(r->s, machine_now(r->m) + machine_ticks(r->m, seconds));
}

void rig_type(rig *r, const char *keys) {
    failure why;
    if (!key_text_type(session_typist(r->s), keys, &why)) {
        fail_msg("%s", why.message);
    }
}

void rig_switch(rig *r, const char *name, const char *value) {
    failure why;
    uint16_t switches = machine_get_status(r->m).switches;
    assert_true(board_set_switch(&machine_get_parts(r->m)->board, name, value, &switches, &why));
    machine_input(r->m, INPUT_SWITCHES, switches);
    rig_run(r, 0.1);
}

void rig_step(rig *r, double deadline) {
    if (host_clock() > deadline) {
        fail_msg("gave up waiting, with this on the screen:\n%s", screen_text(r->m));
    }
    rig_run(r, 0.02);
    struct pollfd peer = {.fd = r->peer, .events = POLLIN};
    bool is_busy = bridge_get_status(session_bridge(r->s))->waiting > 0;
    uint8_t data[4096];
    ssize_t count = poll(&peer, 1, is_busy ? 0 : 2) > 0 ? read(r->peer, data, sizeof data) : 0;
    queue_add(&r->heard, data, count > 0 ? (size_t)count : 0);
}

bool rig_shows(const rig *r, const char *text) {
    char *screen = screen_text(r->m);
    bool found = strstr(screen, text);
    free(screen);
    return found;
}

bool queue_has(const queue *q, const char *text) {
    return q->size > 0 && memmem(queue_front(q), q->size, text, strlen(text));
}

size_t queue_count(const queue *q, uint8_t byte) {
    size_t count = 0;
    for (size_t i = 0; i < q->size; i++) {
        count += ((const uint8_t *)queue_front(q))[i] == byte;
    }
    return count;
}

void assert_queue_is(const queue *q, const void *data, size_t size) {
    assert_int_equal(q->size, size);
    if (size > 0) {
        assert_memory_equal(queue_front(q), data, size);
    }
}

void write_text(int descriptor, const char *text) {
    assert_int_equal(write(descriptor, text, strlen(text)), strlen(text));
}

queue storm_of(size_t size) {
    queue storm = {0};
    for (int number = 1; storm.size < size; number++) {
        char line[128];
        int length =
            snprintf(line, sizeof line, "%s%06d %.*s\r\n",
                     number % 20 == 1 ? "\033H\033L\033L\033L\033Y7 " : "", number, number * 7 % 60,
                     "the quick brown fox jumps over the lazy dog, twice and again");
        assert_true(queue_add(&storm, line, (size_t)length));
    }
    return storm;
}

size_t bulk_size(void) {
    return getenv("VDT40C_LONG_TESTS") ? 1024 * 1024 : 80 * 1024;
}

void rig_receive_storm(rig *r, const queue *storm) {
    size_t written = 0, most_waiting = 0, seen = 0;
    if (r->peer >= 0) {
        fcntl(r->peer, F_SETFL, O_NONBLOCK);
    }
    for (double deadline = host_clock() + 60; r->printed.size < storm->size;) {
        if (r->peer >= 0 && written < storm->size) {
            ssize_t count = write(r->peer, (const uint8_t *)queue_front(storm) + written,
                                  storm->size - written);
            written += count > 0 ? (size_t)count : 0;
        }
        rig_run(r, 0.5);
        rig_step(r, deadline);
        size_t waiting = session_get_status(r->s).waiting;
        most_waiting = waiting > most_waiting ? waiting : most_waiting;
        deadline = r->printed.size > seen ? host_clock() + 10 : deadline;
        seen = r->printed.size;
    }
    assert_queue_is(&r->printed, queue_front(storm), storm->size);
    assert_true(queue_count(&r->sent, CODE_XOFF) > storm->size / 2000);
    assert_in_range(most_waiting, 1, 64 * 1024 + 1);
}
