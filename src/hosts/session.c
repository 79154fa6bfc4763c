#include "hosts/session_private.h"

#include "formats/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

/* In emulated seconds. */
static const double LONGEST_FAST_START = 20;
static const double LIGHT_GLOW = 0.1;

/* ---- Messages ---- */

void session_tell(session *s, const char *format, ...) {
    char raw[sizeof s->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(raw, sizeof raw, format, arguments);
    va_end(arguments);
    text_make_safe(raw, s->message, sizeof s->message);
    s->message_clock = host_clock();
    if (s->teller) {
        s->teller(s->teller_context, s->message);
    }
}

void session_set_teller(session *s, session_teller *teller, void *context) {
    s->teller = teller;
    s->teller_context = context;
}

void session_exchange(session *s) {
    bridge_exchange(s->line);
    if (s->far_end && s->far_end->has_news) {
        s->far_end->has_news = false;
        session_tell(s, "%s", s->far_end->news.message);
    }
}

/* ---- Its parts ---- */

static void start_fast(session *s, ticks power_on) {
    s->fast_until = s->slow_start ? 0 : power_on + machine_ticks(s->m, LONGEST_FAST_START);
}

static void hear(void *context, const machine_event *event) {
    session *s = context;
    if (event->kind == EVENT_NOTICE) {
        session_tell(s, "%s", event->text);
    } else if (event->kind == EVENT_READY) {
        s->fast_until = 0;
    } else if (event->detail == INPUT_RESET || event->detail == INPUT_POWER_CYCLE) {
        start_fast(s, event->time);
    }
}

static void set_listening(session *s, bool on) {
    uint32_t kinds = EVENT_BIT(EVENT_NOTICE) | EVENT_BIT(EVENT_READY) | EVENT_BIT(EVENT_INPUT);
    machine_listen(s->m, on ? kinds : 0, hear, s);
    for (struct listening *l = s->listeners; l < s->listeners + MAX_LISTENERS && l->listener; l++) {
        machine_listen(s->m, on ? l->kinds : 0, l->listener, l->context);
    }
}

static void adopt(session *s, machine *m) {
    s->m = m;
    s->anchored = false;
    s->fast_until = 0;
    if (!machine_get_status(m).ready) {
        start_fast(s, 0);
    }
    set_listening(s, true);
}

session *session_new(machine *m, host *far_end, const session_settings *settings, failure *why) {
    session *s = calloc(1, sizeof *s);
    if (!s) {
        host_close(far_end);
        failure_set(why, "not enough memory for the terminal");
        return NULL;
    }
    s->far_end = far_end;
    s->slow_start = settings->slow_start;
    session_set_speed(s, settings->speed);
    adopt(s, m);
    s->line = bridge_new(m, far_end, &settings->bridge, why);
    s->keys = s->line ? typist_new(m, s->line, why) : NULL;
    if (!s->keys) {
        session_free(s);
        return NULL;
    }
    return s;
}

void session_free(session *s) {
    if (s) {
        set_listening(s, false);
        typist_free(s->keys);
        bridge_free(s->line);
        host_close(s->far_end);
        free(s);
    }
}

machine *session_machine(const session *s) {
    return s->m;
}

host *session_host(const session *s) {
    return s->far_end;
}

bridge *session_bridge(const session *s) {
    return s->line;
}

typist *session_typist(const session *s) {
    return s->keys;
}

bool session_replace_machine(session *s, machine *m, failure *why) {
    if (s->pinned_by) {
        return failed(why, "the machine cannot be changed while %s is in use", s->pinned_by);
    }
    set_listening(s, false);
    adopt(s, m);
    bridge_attach(s->line, m);
    typist_attach(s->keys, m);
    session_plug_printer(s, s->printer);
    return true;
}

void session_plug_printer(session *s, uint32_t printer) {
    s->printer = printer;
    machine_input(s->m, INPUT_PRINTER, printer);
}

void session_pin_machine(session *s, const char *user) {
    s->pinned_by = user;
}

void session_listen(session *s, uint32_t kinds, machine_listener *listener, void *context) {
    for (struct listening *l = s->listeners; l < s->listeners + MAX_LISTENERS; l++) {
        if (!l->listener || (l->listener == listener && l->context == context)) {
            *l = (struct listening){kinds, listener, context};
            machine_listen(s->m, kinds, listener, context);
            return;
        }
    }
}

/* ---- Emulated time ---- */

void session_undirect(session *s, session_director *director, void *context) {
    int kept = 0;
    for (int i = 0; i < s->director_count; i++) {
        if (s->directors[i].director != director || s->directors[i].context != context) {
            s->directors[kept++] = s->directors[i];
        }
    }
    s->director_count = kept;
}

void session_direct(session *s, session_director *director, void *context) {
    session_undirect(s, director, context);
    if (director && s->director_count < MAX_DIRECTORS) {
        s->directors[s->director_count++] = (struct directing){director, context};
    }
}

void session_stop(session *s) {
    s->cut_short = true;
    machine_stop(s->m);
}

static ticks serve(session *s) {
    ticks due = NEVER;
    for (int i = 0; i < s->director_count; i++) {
        due = earlier(due, s->directors[i].director(s->directors[i].context));
    }
    due = earlier(due, bridge_serve(s->line));
    return earlier(due, typist_serve(s->keys));
}

bool session_run_stretch(session *s, ticks until, bool to_ready) {
    s->cut_short = false;
    for (ticks due = serve(s); !s->cut_short && machine_now(s->m) < until; due = serve(s)) {
        if (to_ready && s->fast_until == 0) {
            break;
        }
        machine_run(s->m, earlier(until, later(due, machine_now(s->m) + 1)));
    }
    session_exchange(s);
    return !s->cut_short;
}

bool session_run(session *s, ticks until) {
    ticks slice = s->far_end && s->far_end->live ? machine_ticks(s->m, SESSION_SLICE) : NEVER;
    bool going;
    session_exchange(s);
    do {
        going = session_run_stretch(s, earlier(until, machine_now(s->m) + slice), false);
    } while (going && machine_now(s->m) < until);
    return going;
}

/* ---- Its end ---- */

void session_quit(session *s) {
    s->over = true;
    session_stop(s);
}

void session_idle(session *s) {
    if (s->idle_handler) {
        s->idle_handler(s->idle_context);
    } else {
        session_quit(s);
    }
}

void session_on_idle(session *s, session_poller *handler, void *context) {
    s->idle_handler = handler;
    s->idle_context = context;
}

bool session_is_over(const session *s) {
    return s->over;
}

/* ---- For a front end ---- */

session_status session_get_status(const session *s) {
    const bridge_status *line = bridge_get_status(s->line);
    ticks now = machine_now(s->m), lately = later(0, now - machine_ticks(s->m, LIGHT_GLOW));
    return (session_status){
        .host_name = s->far_end ? s->far_end->name : "",
        .host_state = s->far_end ? s->far_end->state : HOST_ENDED,
        .paused = s->paused,
        .starting = session_is_starting(s),
        .receiving = line->received_until > lately,
        .sending = line->last_sent > lately || line->sending_break,
        .held_seconds = line->held ? machine_seconds(s->m, now - line->held_since) : 0,
        .waiting = line->waiting,
        .paste_left = typist_get_status(s->keys).paste_left,
        .message = s->message,
        .message_age = host_clock() - s->message_clock,
    };
}

bool session_paste(session *s, const char *text, size_t size, paste_style style, failure *why) {
    if (!typist_paste(s->keys, text, size, style)) {
        return failed(why, "no more than %d MB can wait to be typed", TYPIST_QUEUE_LIMIT >> 20);
    }
    size_t stand_ins = typist_get_status(s->keys).stand_ins;
    if (stand_ins > 0) {
        session_tell(s, "the terminal knows only ASCII: %c is typed for %zu of the characters",
                     TYPIST_STAND_IN, stand_ins);
    }
    return true;
}
