/* One generated input for `vdt40c diff`, and what a terminal is seen to do with it. */
#pragma once

#include "workbench/rig/boot.h"
#include "workbench/rig/rig.h"

enum { TRIAL_MAX_MOVES = 16384, MOVE_MAX_KEYS = 3, HOLD_SECONDS = 1 };

/* So long that no firmware falls behind, and only a printer can fill its buffer. */
#define FEED_GAP 0.02

/* A run of MOVE_BYTE is one step, and any other move is a step by itself. */
typedef enum move_kind {
    MOVE_BYTE,
    MOVE_PAUSE, /* parts two runs of bytes */
    MOVE_DAMAGED,
    MOVE_BREAK,
    MOVE_PRESS,
    MOVE_HOLD,    /* the keys, for HOLD_SECONDS */
    MOVE_FLIP,    /* the switches in the mask `value` */
    MOVE_PRINTER, /* of the speed `value` */
    MOVE_FLOW,
    MOVE_CTS,
    MOVE_FEED, /* `value` times "x", FEED_GAP apart, without settling */
    MOVE_WAIT, /* `value` tenths of a second, without settling */
} move_kind;

typedef struct move {
    uint8_t kind, key_count, keys[MOVE_MAX_KEYS];
    uint16_t value;
} move;

/* Plain data. */
typedef struct trial {
    boot_setup setup;
    bool tests_fault; /* only the alarm is compared, since what else breaks depends on the layout */
    int count;
    move moves[TRIAL_MAX_MOVES];
} trial;

/* The index after the last move of the step that begins at `first`. */
int trial_step_end(const trial *input, int first);

enum { SIGHT_MAX_BYTES = 4096 };

typedef struct byte_log {
    size_t size;
    uint8_t data[SIGHT_MAX_BYTES];
} byte_log;

typedef struct pulses {
    int count;
    double first_length;
} pulses;

/* The signals that change the picture without changing its text. */
enum { SIGHT_SIGNALS = 3 };
extern const int sight_signals[SIGHT_SIGNALS];

/* How a terminal stands after a step, and what it did during it. */
typedef struct sight {
    bool ready, restless;
    char screen[RIG_SCREEN_SIZE], reverse[RIG_SCREEN_SIZE];
    int row, column; /* from 1; 0 for no cursor */
    bool signals[SIGHT_SIGNALS];
    byte_log sent, said, printed; /* `said` is `sent` without the firmware's flow control */
    bool held;
    int pending; /* after a step that does not settle; else 0 */
    pulses bells, breaks;
    line_settings line;
} sight;

/* The same input, given a little differently in time. */
typedef struct trial_pace {
    double delay; /* before each step */
    double gap;   /* after each byte */
} trial_pace;

/* A terminal that is being put through a trial. */
typedef struct subject {
    machine *m;
    rig *bench;
    int next_byte; /* the first move that may be a byte not yet handed to the host */
    sight seen;
} subject;

/* Free it whatever the result. */
bool subject_start(subject *s, booter *boots, const boot_setup *setup, failure *why);
void subject_free(subject *s);

/* Makes the step from move `first`, and updates `seen`. */
void subject_step(subject *s, const trial *input, int first, trial_pace pace);
