/* Points the owner of a dump that does not work on its board to `vdt40c probe`. */
#include "cli/run_extension.h"

#include "hosts/forecast.h"

#include <string.h>

static const double VERDICT_SECONDS = 20; /* from power-on, at the latest */
static const double DRAWING_SECONDS = 1;  /* from ready, for a firmware to show something */

typedef struct advice {
    session *s;
    const parts_request *request; /* the window changes it when a dump is dropped on it */
    const machine *judged;
    bool board_was_named, given, has_notice, has_sent;
    ticks due;
} advice;

static bool shows_nothing(const machine *m) {
    screen_shape shape = machine_screen_shape(m);
    int row, column;
    if (machine_screen_cursor(m, &row, &column)) {
        return false;
    }
    for (int cell = 0; cell < shape.rows * shape.columns; cell++) {
        if (machine_screen_cell(m, cell / shape.columns, cell % shape.columns).code != ' ') {
            return false;
        }
    }
    return true;
}

/* A board that its user chose may well have no screen, or a firmware that never uses the line. */
static const char *symptom(const advice *a, machine *m) {
    bool will_be_ready = forecast_ready(m);
    if (!will_be_ready && !a->board_was_named) {
        return "never enables the 8251's receiver";
    }
    if (machine_screen_shape(m).rows == 0) {
        return will_be_ready || a->has_sent ? NULL : "never uses the serial line";
    }
    bool is_starting = will_be_ready && !machine_get_status(m).ready;
    if (!is_starting && shows_nothing(m) && !(a->board_was_named && a->has_sent)) {
        return "shows nothing";
    }
    return a->has_notice && !a->board_was_named ? "does not seem to be at home" : NULL;
}

static void begin_judging(advice *a) {
    const parts_request *request = a->request;
    const machine *m = session_machine(a->s);
    *a = (advice){.s = a->s,
                  .request = request,
                  .judged = m,
                  .board_was_named = request->board && strcmp(request->board, "vdt40c") != 0,
                  .given = request->rom_count == 0,
                  .due = machine_ticks(m, VERDICT_SECONDS)};
}

static void give(advice *a) {
    const char *rom = a->request->roms[0];
    const char *found = a->given ? NULL : symptom(a, session_machine(a->s));
    a->given = true;
    if (found) {
        session_tell(a->s,
                     "%s %s on this board; to find its wiring: vdt40c probe %s -o board.ini, then "
                     "add --board board.ini",
                     rom, found, rom);
    }
}

static void hear(void *context, const machine_event *event) {
    advice *a = context;
    a->has_notice |= event->kind == EVENT_NOTICE;
    a->has_sent |= event->kind == EVENT_SENT;
    if (event->kind == EVENT_READY) {
        a->due = event->time + machine_ticks(session_machine(a->s), DRAWING_SECONDS);
    }
}

static void give_when_due(void *context) {
    advice *a = context;
    if (session_machine(a->s) != a->judged) {
        begin_judging(a);
    }
    if (machine_now(a->judged) >= a->due) {
        give(a);
    }
}

static bool start(void *state, run_context *run, failure *why) {
    (void)why;
    advice *a = state;
    a->s = run->session;
    a->request = &run->machine.request;
    begin_judging(a);
    session_listen(a->s, EVENT_BIT(EVENT_NOTICE) | EVENT_BIT(EVENT_SENT) | EVENT_BIT(EVENT_READY),
                   hear, a);
    session_add_poller(a->s, -1, give_when_due, a);
    return true;
}

static bool finish(void *state, run_context *run, bool started, failure *why) {
    (void)run, (void)why;
    advice *a = state;
    /* A run that ends in the debugger was cut short on purpose. */
    if (started && machine_now(session_machine(a->s)) > 0 && !session_get_status(a->s).paused) {
        give(a);
    }
    return true;
}

const run_extension advice_extension = {
    .state_size = sizeof(advice), .start = start, .finish = finish};
