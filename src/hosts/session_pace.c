/* A session in real time. */
#include "hosts/session_private.h"

#include <math.h>

/* In real seconds. */
static const double TURN = 0.02;         /* of running, before the front end gets its turn */
static const double LONGEST_LAG = 1;     /* is made up for; a longer one is written off */
static const double LONGEST_LEAD = 0.25; /* is waited out */
static const double LONGEST_SLEEP = 0.1; /* hosts have to be tended */
static const double BUSY_SLEEP = 0.01;
static const double SHORTEST_SLEEP = 0.001;

static bool is_at_full_speed(const session *s) {
    return isinf(s->speed) || session_is_starting(s);
}

/* The emulated time that goes with this moment. */
static ticks present(session *s) {
    double clock = host_clock();
    ticks now = machine_now(s->m);
    double lag = clock - s->anchor_clock - machine_seconds(s->m, now - s->anchor_time) / s->speed;
    if (!s->anchored || lag > LONGEST_LAG || lag < -LONGEST_LEAD) {
        s->anchored = true;
        s->anchor_clock = clock;
        s->anchor_time = now;
    }
    return s->anchor_time + machine_ticks(s->m, (clock - s->anchor_clock) * s->speed);
}

static void run_at_full_speed(session *s, double turn_ends) {
    bool going = true;
    while (going && is_at_full_speed(s) && host_clock() < turn_ends) {
        ticks until = machine_now(s->m) + machine_ticks(s->m, SESSION_SLICE);
        going = isinf(s->speed) ? session_run_stretch(s, until, false)
                                : session_run_stretch(s, earlier(until, s->fast_until), true);
    }
    s->anchored = false;
    if (!is_at_full_speed(s)) {
        present(s);
    }
}

static void catch_up(session *s, double turn_ends) {
    ticks goal = present(s), slice = machine_ticks(s->m, SESSION_SLICE);
    while (session_run_stretch(s, earlier(goal, machine_now(s->m) + slice), false) &&
           machine_now(s->m) < goal && host_clock() < turn_ends) {
    }
}

void session_advance(session *s) {
    for (struct polling *p = s->pollers; p < s->pollers + MAX_POLLERS && p->poller; p++) {
        p->poller(p->context);
    }
    if (s->paused || s->over) {
        session_exchange(s);
    } else if (is_at_full_speed(s)) {
        run_at_full_speed(s, host_clock() + TURN);
    } else {
        catch_up(s, host_clock() + TURN);
    }
}

double session_idle_time(session *s) {
    if (s->over) {
        return 0;
    }
    if (s->paused) {
        return LONGEST_SLEEP;
    }
    ticks now = machine_now(s->m);
    if (is_at_full_speed(s) || machine_seconds(s->m, present(s) - now) > TURN * s->speed) {
        return 0;
    }
    const bridge_status *line = bridge_get_status(s->line);
    typist_status keys = typist_get_status(s->keys);
    /* A key's character must reach the host as it leaves, or its echo is a frame late. */
    if (keys.free_at > 0 &&
        now < keys.last_press + 4 * line->send_time + machine_ticks(s->m, 2 * SHORTEST_SLEEP)) {
        return SHORTEST_SLEEP;
    }
    bool flowing =
        (line->waiting > 0 && line->open && !line->stopped) || line->sending_break ||
        now < later(line->received_until, line->last_sent) + machine_ticks(s->m, SESSION_SLICE);
    double seconds =
        fmin(flowing ? BUSY_SLEEP : LONGEST_SLEEP, machine_seconds(s->m, keys.due - now));
    return fmax(seconds / s->speed, SHORTEST_SLEEP);
}

void session_wait(session *s, double seconds, int descriptor) {
    seconds = fmin(fmin(seconds, LONGEST_SLEEP), session_idle_time(s));
    if (seconds <= 0) {
        return;
    }
    struct pollfd waits[2 + MAX_POLLERS] = {bridge_watch(s->line), {descriptor, POLLIN, 0}};
    nfds_t count = 2;
    for (struct polling *p = s->pollers; p < s->pollers + MAX_POLLERS && p->poller; p++) {
        waits[count++] = (struct pollfd){p->descriptor, POLLIN, 0};
    }
    poll(waits, count, (int)ceil(seconds * 1000));
}

void session_add_poller(session *s, int descriptor, session_poller *poller, void *context) {
    for (struct polling *p = s->pollers; p < s->pollers + MAX_POLLERS; p++) {
        if (!p->poller || (p->poller == poller && p->context == context)) {
            *p = (struct polling){descriptor, poller, context};
            return;
        }
    }
}

void session_pause(session *s, bool paused) {
    s->anchored &= paused == s->paused;
    s->paused = paused;
    if (paused) {
        session_stop(s);
    }
}

void session_set_speed(session *s, double speed) {
    s->speed = speed > 0 ? speed : 1;
    s->anchored = false;
}
