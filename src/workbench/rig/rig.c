#include "workbench/rig/rig.h"

#include "chips/random.h"
#include "formats/screen_text.h"
#include "hosts/memory_host.h"
#include "workbench/rig/workers.h"

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum { LOG_LIMIT = 8 * 1024 * 1024, LOOKS_IN_QUIET = 5 };

enum {
    HEARD = EVENT_BIT(EVENT_SENT) | EVENT_BIT(EVENT_PRINTED) | EVENT_BIT(EVENT_BELL) |
            EVENT_BIT(EVENT_SENT_BREAK) | EVENT_BIT(EVENT_LINE_FREE) | EVENT_BIT(EVENT_KEY) |
            EVENT_BIT(EVENT_NOTICE),
};

void rig_break(rig *r, const char *format, ...) {
    if (!r->broken) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(r->trouble.message, sizeof r->trouble.message, format, arguments);
        va_end(arguments);
    }
    r->broken = true;
    session_stop(r->session);
}

static void log_event(rig *r, const machine_event *event) {
    if (r->log_count == r->log_room) {
        size_t room = r->log_room ? 2 * r->log_room : 256;
        rig_entry *grown = room <= LOG_LIMIT ? realloc(r->log, room * sizeof *grown) : NULL;
        if (!grown) {
            rig_break(r, "the logs are full at %zu entries: empty them with t:forget()",
                      r->log_count);
            return;
        }
        r->log = grown;
        r->log_room = room;
    }
    r->log[r->log_count++] = (rig_entry){event->time, (uint8_t)event->kind, (uint8_t)event->value,
                                         (uint8_t)event->detail};
}

static void log_notice(rig *r, const char *text) {
    char *longer;
    if (asprintf(&longer, "%s%s\n", r->notices ? r->notices : "", text) >= 0) {
        free(r->notices);
        r->notices = longer;
    }
}

static void hear(void *context, const machine_event *event) {
    rig *r = context;
    switch (event->kind) {
    case EVENT_NOTICE: log_notice(r, event->text); return;
    case EVENT_SIGNAL:
        if (r->watched[event->detail]) {
            log_event(r, event);
        }
        return;
    case EVENT_LINE_FREE: r->pending--; break;
    case EVENT_KEY: break;
    default: log_event(r, event); break;
    }
    r->last_move = later(r->last_move, event->time);
}

rig *rig_new(machine *m, double limit, failure *why) {
    rig *r = calloc(1, sizeof *r);
    if (!r) {
        failure_set(why, "not enough memory for a test");
        return NULL;
    }
    session_settings settings = {.bridge.timed_start = true, .speed = INFINITY};
    host *far_end = memory_host_open(why);
    r->session = far_end ? session_new(m, far_end, &settings, why) : NULL;
    if (!r->session) {
        free(r);
        return NULL;
    }
    r->m = m;
    r->limit = limit;
    r->deadline = machine_now(m) + machine_ticks(m, limit);
    typist_set_rate(session_typist(r->session), RIG_TYPING_SPEED);
    machine_listen(m, HEARD, hear, r);
    return r;
}

void rig_free(rig *r) {
    if (r) {
        machine_listen(r->m, 0, hear, r);
        session_free(r->session);
        free(r->log);
        free(r->notices);
        free(r);
    }
}

bool rig_feed(rig *r, const void *data, size_t size, int flags) {
    host *far_end = session_host(r->session);
    bool queued = flags || memory_host_send(far_end, data, size);
    for (size_t i = 0; flags && queued && i < size; i++) {
        queued =
            memory_host_send_symbol(far_end, (line_symbol)(((const uint8_t *)data)[i] | flags));
    }
    if (!queued) {
        rig_break(r, "not enough memory to queue %zu bytes", size);
    }
    r->pending += (int64_t)size;
    return !r->broken;
}

bool rig_wait(rig *r, double seconds) {
    machine *m = r->m;
    ticks end = machine_now(m) + machine_ticks(m, seconds), second = machine_tick_rate(m);
    while (!r->broken && machine_now(m) < end) {
        ticks now = machine_now(m), next_second = (now / second + 1) * second;
        if (now >= r->deadline) {
            rig_break(r, "passed the limit of %g emulated seconds (the option \"limit\" raises it)",
                      r->limit);
            break;
        }
        session_run(r->session, earlier(earlier(end, r->deadline), next_second));
        if (machine_now(m) >= next_second) {
            workers_progress();
        }
    }
    return !r->broken;
}

/* Of the cells and the cursor, not the dots, which blink. */
static uint64_t screen_digest(const machine *m) {
    screen_shape shape = machine_screen_shape(m);
    int row = 0, column = 0;
    uint64_t digest =
        machine_screen_cursor(m, &row, &column) ? (uint64_t)(row << 8 | column) + 1 : 0;
    for (row = 0; row < shape.rows; row++) {
        for (column = 0; column < shape.columns; column++) {
            screen_cell cell = machine_screen_cell(m, row, column);
            digest = digest * 1021 + cell.code + 128U * cell.reverse;
        }
        digest = random_scramble(digest);
    }
    return digest;
}

bool rig_settle(rig *r, double quiet) {
    machine *m = r->m;
    if (r->printer_speed > 0) {
        quiet = fmax(quiet, 2.0 / r->printer_speed);
    }
    ticks span = machine_ticks(m, quiet);
    uint64_t screen = screen_digest(m);
    r->last_move = machine_now(m);
    while (machine_now(m) - r->last_move < span && rig_wait(r, quiet / LOOKS_IN_QUIET)) {
        bool line_moved = machine_now(m) - r->last_move < span / LOOKS_IN_QUIET;
        uint64_t seen = line_moved ? screen : screen_digest(m);
        if (seen != screen || typist_get_status(session_typist(r->session)).busy) {
            r->last_move = machine_now(m);
        }
        screen = seen;
    }
    return !r->broken;
}

bool rig_send_break(rig *r, double seconds) {
    machine_input(r->m, INPUT_LINE_BREAK, 1);
    rig_wait(r, seconds);
    machine_input(r->m, INPUT_LINE_BREAK, 0);
    return !r->broken;
}

bool rig_press(rig *r, const uint8_t *keys, int count, double seconds) {
    for (int i = 0; i < count; i++) {
        machine_input(r->m, INPUT_KEY_DOWN, keys[i]);
    }
    rig_wait(r, seconds);
    for (int i = count - 1; i >= 0; i--) {
        machine_input(r->m, INPUT_KEY_UP, keys[i]);
    }
    return !r->broken;
}

void rig_plug_printer(rig *r, int speed, bool serial) {
    r->printer_speed = speed;
    machine_input(r->m, INPUT_PRINTER, (uint32_t)speed | (serial && speed ? PRINTER_SERIAL : 0U));
}

void rig_watch(rig *r, int signal) {
    r->watched[signal] = true;
    machine_listen(r->m, HEARD | EVENT_BIT(EVENT_SIGNAL), hear, r);
}

void rig_forget(rig *r) {
    r->log_count = 0;
    free(r->notices);
    r->notices = NULL;
}

static size_t find_entry(const rig *r, size_t from, event_kind kind, uint8_t value) {
    while (from < r->log_count && (r->log[from].kind != kind || r->log[from].value != value)) {
        from++;
    }
    return from;
}

bool rig_next_pulse(const rig *r, event_kind kind, size_t *next, double *at, double *length) {
    size_t on = find_entry(r, *next, kind, 1), off = find_entry(r, on, kind, 0);
    if (on == r->log_count) {
        return false;
    }
    *at = machine_seconds(r->m, r->log[on].time);
    *length = off < r->log_count ? machine_seconds(r->m, r->log[off].time - r->log[on].time) : -1;
    *next = off;
    return true;
}

void rig_screen(const machine *m, bool reverse, char *text) {
    char *end = text, *last_ink = text;
    for (int row = 0; row < machine_screen_shape(m).rows; row++) {
        (reverse ? screen_row_reverse : screen_row_text)(m, row, end);
        size_t length = strlen(end);
        end += length;
        last_ink = length ? end : last_ink;
        *end++ = '\n';
    }
    *last_ink = '\0';
}
