/* A terminal on the test bench: a host that sends what it is handed, a typist, and a log of all
 * that comes out. Scripts and `vdt40c diff` both drive one, so a difference saves as a script. */
#pragma once

#include "hosts/session.h"

/* How long nothing must move before the terminal counts as settled. */
#define RIG_QUIET 0.5
/* How long rig_press() holds its keys, and the usual BREAK from the host. */
#define RIG_PRESS 0.05
#define RIG_BREAK 0.3

enum { RIG_PRINTER_SPEED = 1000, RIG_TYPING_SPEED = 10 };

typedef struct rig_entry {
    ticks time;
    uint8_t kind; /* event_kind */
    uint8_t value, signal;
} rig_entry;

typedef struct rig {
    machine *m;
    session *session;
    ticks deadline;
    double limit;
    bool broken; /* for good, because of `trouble` */
    failure trouble;

    /* EVENT_SENT, _PRINTED, _BELL, _SENT_BREAK and the watched signals; in order for each kind. */
    rig_entry *log;
    size_t log_count, log_room;
    char *notices; /* a line each; NULL for none */
    bool watched[SIGNAL_COUNT];

    int64_t pending; /* bytes that the host has yet to send */
    ticks last_move;
    int printer_speed;
} rig;

/* Does not own `m`. `limit` is in emulated seconds from now. NULL on failure. */
rig *rig_new(machine *m, double limit, failure *why);
void rig_free(rig *r);

/* Ends the run for good, also from a listener or an observer. The first cause is kept. */
void rig_break(rig *r, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* These return false once the rig is broken. `flags` are the LINE_ flags of board/machine.h. */
bool rig_feed(rig *r, const void *data, size_t size, int flags);
bool rig_wait(rig *r, double seconds);
bool rig_settle(rig *r, double quiet);
bool rig_send_break(rig *r, double seconds);
bool rig_press(rig *r, const uint8_t *keys, int count, double seconds);

/* A speed of 0 unplugs it. */
void rig_plug_printer(rig *r, int speed, bool serial);
void rig_watch(rig *r, int signal);
void rig_forget(rig *r);

/* Steps through the times for which EVENT_BELL or EVENT_SENT_BREAK was on. Begin with `*next` at
 * 0. `*length` is negative for one that goes on. */
bool rig_next_pulse(const rig *r, event_kind kind, size_t *next, double *at, double *length);

/* The rows of text, or of "#" for reverse cells, joined with LF and without the blank ones at the
 * end. `text` has room for RIG_SCREEN_SIZE. */
enum { RIG_SCREEN_SIZE = BOARD_MAX_ROWS * (3 * BOARD_MAX_COLUMNS + 1) + 1 };

void rig_screen(const machine *m, bool reverse, char *text);
