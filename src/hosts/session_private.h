/* What session.c and session_pace.c share. */
#pragma once

#include "hosts/session.h"

enum { MAX_LISTENERS = 8, MAX_POLLERS = 8, MAX_DIRECTORS = 8 };

/* Emulated seconds between exchanges with a live host, at most. */
#define SESSION_SLICE 0.05

struct session {
    machine *m;
    host *far_end;
    bridge *line;
    typist *keys;
    const char *pinned_by;
    uint32_t printer;
    bool slow_start, paused, over, cut_short;

    double speed;
    double anchor_clock; /* the real moment that goes with `anchor_time` */
    ticks anchor_time;
    bool anchored;
    ticks fast_until; /* 0 once the terminal is ready */

    struct directing {
        session_director *director;
        void *context;
    } directors[MAX_DIRECTORS];
    int director_count;
    session_poller *idle_handler;
    void *idle_context;
    struct listening {
        uint32_t kinds;
        machine_listener *listener;
        void *context;
    } listeners[MAX_LISTENERS];
    struct polling {
        int descriptor;
        session_poller *poller;
        void *context;
    } pollers[MAX_POLLERS];

    session_teller *teller;
    void *teller_context;
    char message[sizeof(failure)];
    double message_clock;
};

static inline bool session_is_starting(const session *s) {
    return machine_now(s->m) < s->fast_until;
}

/* Trades bytes with the host, and passes its news on. */
void session_exchange(session *s);

/* As session_run(), but with one exchange, at the end: what a live host sent during a sleep
 * belongs to the present. With `to_ready`, it ends where the fast start does. */
bool session_run_stretch(session *s, ticks until, bool to_ready);
