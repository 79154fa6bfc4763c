#include "workbench/debugger/state.h"

#include <stdlib.h>

/* How long a run may go on in a session where nothing moves: a firmware's timers are shorter. */
static const double PATIENCE_SECONDS = 2;

debugger *debugger_new(session *s, const source_map *map, FILE *out, failure *why) {
    debugger *d = calloc(1, sizeof *d);
    char **sources = calloc((size_t)map->file_count + 1, sizeof *sources);
    failure_set(why, "not enough memory for the debugger");
    timeline *past = d && sources ? timeline_new(session_machine(s), why) : NULL;
    if (!past) {
        free(sources);
        free(d);
        return NULL;
    }
    d->session = s;
    d->m = session_machine(s);
    d->names = (code_names){&machine_get_parts(d->m)->board, map};
    d->out = out;
    d->timeline = past;
    d->lookout.map = map;
    d->sources = sources;
    session_pin_machine(s, "the debugger");
    session_direct(s, motion_direct, d);
    motion_stop(d);
    show_position(d);
    return d;
}

void debugger_free(debugger *d) {
    if (!d) {
        return;
    }
    session_undirect(d->session, motion_direct, d);
    lookout_detach(&d->lookout);
    timeline_free(d->timeline);
    queue_free(&d->to_send);
    for (int i = 0; i < d->names.map->file_count; i++) {
        free(d->sources[i]);
    }
    free(d->sources);
    free(d);
}

bool debugger_is_running(const debugger *d) {
    return d->running;
}

void debugger_interrupt(debugger *d, const char *reason) {
    if (d->running) {
        d->cycles_wanted = 0;
        motion_stop(d);
        fprintf(d->out, "%s\n", reason);
        show_position(d);
    }
}

void debugger_give_up(debugger *d) {
    if (d->lookout.goal.kind != GOAL_TIME && d->lookout.goal.kind != GOAL_STEPS &&
        machine_seconds(d->m, machine_now(d->m) - d->started) > PATIENCE_SECONDS) {
        debugger_interrupt(d, "Stopped, since nothing more is happening.");
    }
}

void debugger_tend(debugger *d) {
    motion_resume_cycles(d);
    if (d->running) {
        return;
    }
    session_pause(d->session, true);
    if (machine_now(d->m) != d->stopped) {
        d->stopped = machine_now(d->m);
        timeline_keep(d->timeline);
    }
    d->cycles_shown = timeline_shows_past(d->timeline) ? d->cycles_shown : 0;
}
