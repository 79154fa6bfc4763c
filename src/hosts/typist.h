/* Fingers on the emulated keyboard: turns codes into timed presses of keys and modifiers.
 *
 * A code is what the keyboard puts on its cable: 00 to 7F, or a function key of board/keys.h.
 * KEY_BREAK is taken as one too, and held for 50 ms or more. A session drives the typist; the
 * functions that queue return false when the queue's limit or memory is reached.
 */
#pragma once

#include "board/keys.h"
#include "hosts/bridge.h"

typedef struct typist typist;

enum {
    TYPIST_QUEUE_LIMIT = 4 * 1024 * 1024,
    TYPIST_STAND_IN = '_', /* for a pasted sign that has no key; it means nothing to a shell */
};

/* NULL on failure. */
typist *typist_new(machine *m, const bridge *line, failure *why);
void typist_free(typist *t);

/* Moves to another machine, dropping what waits. */
void typist_attach(typist *t, machine *m);

/* Keys a second for what is queued from now on, kept whatever the terminal does. The default of 0
 * is for a person's keys: as fast as firmware and line take them, waiting out a short XOFF. */
void typist_set_rate(typist *t, double keys_a_second);

bool typist_type(typist *t, uint8_t code);
bool typist_stroke(typist *t, key_stroke stroke);
bool typist_wait(typist *t, double seconds);

/* One key of board/keys.h going down or up, in its turn: for a drawn keyboard. */
bool typist_key(typist *t, uint8_t key, bool down);

typedef struct paste_style {
    double character_delay, line_delay; /* seconds more after each */
    bool keep_controls;                 /* else only line ends and tabs are typed */
} paste_style;

/* Types UTF-8 text as ASCII, each line end as RETURN. It gives way to other keys, and waits while
 * either end has sent XOFF. It queues behind an unfinished paste, and restyles that. */
bool typist_paste(typist *t, const char *text, size_t size, paste_style style);
void typist_cancel_paste(typist *t);

typedef struct typist_status {
    bool busy;          /* keys or a paste wait, or a stroke is under way */
    bool paste_is_held; /* all that is left is a paste, and an XOFF holds it */
    size_t paste_left;  /* characters */
    size_t stand_ins;   /* in the latest paste */
    ticks last_press;
    ticks free_at; /* when the last stroke or wait is over */
    ticks due;     /* when it next has something to do, or NEVER */
} typist_status;

typist_status typist_get_status(const typist *t);

/* Gives the machine the inputs that are due, and returns when it must be called again. */
ticks typist_serve(typist *t);
