/* A terminal in use: a machine, the host on its cable, and a typist at its keys.
 *
 * Scripts move it in emulated time with session_run(). A front end loops:
 *
 *     while (!session_is_over(s)) {
 *         session_wait(s, until_next_frame, display_descriptor);
 *         session_advance(s);
 *         ... give it keys; draw if machine_get_status().frames has changed ...
 *     }
 *
 * Between those calls, anything may be given straight to the machine with machine_input().
 */
#pragma once

#include "hosts/typist.h"

typedef struct session session;

/* All zero is the default: real time after a fast start, and no end. */
typedef struct session_settings {
    bridge_settings bridge;
    double speed;    /* times real time; 0 is 1, and INFINITY is as fast as it can */
    bool slow_start; /* the power-on test runs at that speed too */
} session_settings;

/* Owns `far_end`, also on failure, but not the machine. `far_end` may be NULL. NULL on failure. */
session *session_new(machine *m, host *far_end, const session_settings *settings, failure *why);
void session_free(session *s);

machine *session_machine(const session *s);
host *session_host(const session *s);
bridge *session_bridge(const session *s);
typist *session_typist(const session *s);

/* Puts another machine on the cable; the caller then frees the old one. Refused once
 * session_pin_machine() has named something, such as "--debug", that keeps hold of the first. */
bool session_replace_machine(session *s, machine *m, failure *why);
void session_pin_machine(session *s, const char *user);

/* INPUT_PRINTER that carries over to a replacement. */
void session_plug_printer(session *s, uint32_t printer);

/* machine_listen() that carries over to a replacement. There is room for 8. */
void session_listen(session *s, uint32_t kinds, machine_listener *listener, void *context);

/* ---- Emulated time ---- */

/* machine_run() with host and typist served, paused or not. Returns false if session_stop(),
 * session_pause() or session_quit() cut it short; a bare machine_stop() does not. */
bool session_run(session *s, ticks until);

/* From a listener or an observer: ends session_run() after the instruction in progress. */
void session_stop(session *s);

/* Acts at exact emulated times: it is called whenever the machine stops, before host and typist
 * are served, and returns when it must be called again at the latest. There is room for 8. */
typedef ticks session_director(void *context);

void session_direct(session *s, session_director *director, void *context);
void session_undirect(session *s, session_director *director, void *context);

/* ---- Real time ---- */

/* Calls the pollers, then runs to the present moment, or for about 20 ms where it is at full
 * speed or cannot keep up. */
void session_advance(session *s);

/* Sleeps for `seconds` at most: less when the host, a poller's descriptor or `descriptor` (-1 for
 * none) has something, or when the line needs serving; not at all while at full speed. */
void session_wait(session *s, double seconds, int descriptor);

/* For a front end that sleeps elsewhere: how long it may, if bridge_watch() does not wake it. */
double session_idle_time(session *s);

/* Called by each session_advance(), paused or not. A poller may call session_run(). Input on
 * `descriptor` (-1 for none) ends session_wait(). Adding one again changes its descriptor. There
 * is room for 8. */
typedef void session_poller(void *context);

void session_add_poller(session *s, int descriptor, session_poller *poller, void *context);

/* While paused, session_advance() does not run the machine, which may be stepped or rewound. It
 * may be called from a listener or an observer. */
void session_pause(session *s, bool paused);
void session_set_speed(session *s, double speed);

/* By the user, a signal, --seconds, or the end of the program that was the host. */
void session_quit(session *s);
bool session_is_over(const session *s);

/* Nothing more will happen by itself. That quits, unless there is a handler to call instead. */
void session_idle(session *s);
void session_on_idle(session *s, session_poller *handler, void *context);

/* ---- For a status line ---- */

typedef struct session_status {
    const char *host_name; /* "" without a host */
    host_state host_state;
    bool paused;
    bool starting;           /* it runs at full speed until the terminal is ready */
    bool receiving, sending; /* within the last tenth of a second */
    double held_seconds;     /* how long the terminal's XOFF has stood; 0 if none does */
    size_t waiting;          /* bytes from the host that wait in the bridge */
    size_t paste_left;       /* characters of a paste or a file that are still to be typed */
    const char *message;     /* the latest, as safe UTF-8; "" for none */
    double message_age;      /* in real seconds */
} session_status;

session_status session_get_status(const session *s);

/* Sets the status message, and hands it to the teller. The host's news and the machine's notices
 * come this way too. */
void session_tell(session *s, const char *format, ...) __attribute__((format(printf, 2, 3)));

typedef void session_teller(void *context, const char *message);

void session_set_teller(session *s, session_teller *teller, void *context);

/* typist_paste(), telling the user of signs that have no key. */
bool session_paste(session *s, const char *text, size_t size, paste_style style, failure *why);
