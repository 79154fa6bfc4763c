#include "hosts/plan.h"

#include "chips/random.h"
#include "hosts/forecast.h"
#include "hosts/key_text.h"

#include <stdlib.h>

/* In emulated seconds. */
static const double STEP = 0.01;
static const double QUIET = 0.5;
static const double LONGEST_BACKLOG = 15; /* that a firmware works through without a sign */
static const double SETTLING = 1;         /* for a board that has no receiver to enable */

enum { STEPS_BETWEEN_LOOKS = 5 }; /* at the screen */

typedef enum plan_phase { AWAIT_TERMINAL, AWAIT_FEED, AWAIT_END } plan_phase;

struct plan {
    session *s;
    const bridge_status *line;
    plan_settings settings;
    plan_phase phase;
    ticks step, quiet, next_step, end;
    ticks begin_regardless; /* of whether the terminal is ready */
    ticks moved, screen_moved;
    uint64_t screen;
    int steps;
};

static void hear(void *context, const machine_event *event) {
    plan *p = context;
    p->moved = later(p->moved, event->time);
}

static machine *machine_of(const plan *p) {
    return session_machine(p->s);
}

/* The cursor blinks, by hardware or by an attribute, so only the characters count. */
static void look_at_screen(plan *p, ticks now) {
    const machine *m = machine_of(p);
    screen_shape shape = machine_screen_shape(m);
    uint64_t sum = 0;
    for (int row = 0; row < shape.rows; row++) {
        for (int column = 0; column < shape.columns; column++) {
            sum = sum * 0x100000001B3U + machine_screen_cell(m, row, column).code + 1;
        }
        sum = random_scramble(sum);
    }
    if (sum != p->screen) {
        p->screen = sum;
        p->screen_moved = now;
    }
}

static bool is_quiet(plan *p, ticks now) {
    machine_status status = machine_get_status(machine_of(p));
    bool in_doubt = p->line->stopped && !p->line->held;
    p->moved = later(p->moved, later(p->line->received_until, p->line->last_sent));
    if (status.printer_full || in_doubt) {
        p->moved = later(p->moved, now);
    }
    if (now < p->moved + 2 * p->step) {
        return false;
    }
    if (p->steps % STEPS_BETWEEN_LOOKS == 0) {
        look_at_screen(p, now);
    }
    /* A clock on the screen would never let it end. */
    ticks limit = p->moved + machine_ticks(machine_of(p), LONGEST_BACKLOG);
    return now >= later(p->moved, earlier(p->screen_moved, limit)) + p->quiet;
}

/* A quiet terminal that holds its host may be waiting for a key, or may just be busy. */
static bool is_stuck(plan *p) {
    uint32_t signs = EVENT_BIT(EVENT_SENT) | EVENT_BIT(EVENT_PRINTED) | EVENT_BIT(EVENT_LINE_FREE);
    ticks next_sign = forecast_event(machine_of(p), signs, LONGEST_BACKLOG);
    p->moved = next_sign == NEVER ? p->moved : next_sign;
    return next_sign == NEVER;
}

static bool host_has_ended(const plan *p, ticks now) {
    const host *h = session_host(p->s);
    return (!h || h->state == HOST_ENDED) && p->line->waiting == 0 &&
           now >= p->line->received_until;
}

static bool feed_is_over(const plan *p, ticks now) {
    return !p->settings.after_feed || host_has_ended(p, now) ||
           (p->line->stopped && p->line->held && now >= p->line->held_since + p->quiet);
}

static bool is_over(plan *p, ticks now) {
    bool ended = host_has_ended(p, now);
    bool blocked = p->settings.ending == END_WHEN_IDLE && p->line->stopped;
    if (!(ended || blocked) || !is_quiet(p, now)) {
        return false;
    }
    return (ended && !p->line->held) || is_stuck(p);
}

/* A firmware that never enables the receiver gets the feed and the keys in the end. */
static bool terminal_is_due(plan *p, ticks now) {
    if (machine_get_status(machine_of(p)).ready) {
        return true;
    }
    if (now < p->begin_regardless) {
        return false;
    }
    bridge_settings line = bridge_get_settings(session_bridge(p->s));
    if (!line.timed_start) {
        line.timed_start = true;
        bridge_configure(session_bridge(p->s), &line);
    }
    return true;
}

static void type_keys(plan *p) {
    typist *keys = session_typist(p->s);
    failure why;
    typist_set_rate(keys, p->settings.key_rate);
    if (p->settings.keys && !key_text_type(keys, p->settings.keys, &why)) {
        session_tell(p->s, "%s", why.message);
    }
    typist_set_rate(keys, 0);
    bytes text = p->settings.text;
    if (text.data &&
        !session_paste(p->s, (const char *)text.data, text.size, p->settings.text_style, &why)) {
        session_tell(p->s, "%s", why.message);
    }
}

/* Or never will be, without help. */
static bool keys_are_typed(const plan *p) {
    typist_status keys = typist_get_status(session_typist(p->s));
    return !keys.busy || keys.paste_is_held;
}

static void take_step(plan *p, ticks now) {
    p->steps++;
    if (p->phase == AWAIT_TERMINAL && terminal_is_due(p, now)) {
        p->phase = AWAIT_FEED;
    }
    if (p->phase == AWAIT_FEED && feed_is_over(p, now)) {
        type_keys(p);
        p->phase = AWAIT_END;
        p->moved = later(p->moved, now);
    }
    if (p->phase != AWAIT_END || p->settings.ending < END_WITH_HOST) {
        return;
    }
    if (!keys_are_typed(p)) {
        p->moved = later(p->moved, now);
    } else if (is_over(p, now)) {
        p->moved = now;
        session_idle(p->s);
    }
}

static ticks direct(void *context) {
    plan *p = context;
    ticks now = machine_now(machine_of(p));
    if (now >= p->end) {
        session_quit(p->s);
    } else if (now >= p->next_step) {
        take_step(p, now);
        bool idle = p->phase == AWAIT_END && p->settings.ending < END_WITH_HOST;
        p->next_step = idle ? NEVER : (now / p->step + 1) * p->step;
    }
    return earlier(p->next_step, p->end);
}

/* <Wait> and a timed feed are the user's own timing, for a firmware that is never ready. */
static ticks time_to_begin_regardless(const plan *p) {
    machine *m = machine_of(p);
    bool has_wait = false;
    failure why;
    if (p->settings.keys) {
        key_text_check(p->settings.keys, &has_wait, &why);
    }
    bool is_timed = has_wait || bridge_get_settings(session_bridge(p->s)).timed_start;
    if (is_timed && !forecast_ready(m)) {
        return 0;
    }
    if (!machine_get_parts(m)->board.usart.control.present) {
        return machine_ticks(m, SETTLING);
    }
    return p->settings.ending == END_AT_TIME ? NEVER : machine_ticks(m, LATEST_READY);
}

plan *plan_new(session *s, const plan_settings *settings, failure *why) {
    plan *p = malloc(sizeof *p);
    if (!p) {
        failure_set(why, "not enough memory for the run");
        return NULL;
    }
    machine *m = session_machine(s);
    *p = (plan){.s = s,
                .line = bridge_get_status(session_bridge(s)),
                .settings = *settings,
                .step = machine_ticks(m, STEP),
                .quiet = machine_ticks(m, QUIET),
                .end =
                    settings->ending == END_AT_TIME ? machine_ticks(m, settings->seconds) : NEVER};
    p->begin_regardless = time_to_begin_regardless(p);
    session_listen(s, EVENT_BIT(EVENT_PRINTED) | EVENT_BIT(EVENT_KEY), hear, p);
    session_direct(s, direct, p);
    return p;
}

void plan_free(plan *p) {
    free(p);
}
