/* Directs a session that nobody attends: when its keys are typed, and when it is over.
 * It decides only on a fixed grid of emulated times, so how the run is sliced does not matter. */
#pragma once

#include "formats/files.h"
#include "hosts/session.h"

typedef enum plan_ending {
    END_NEVER,
    END_AT_TIME,
    END_WITH_HOST, /* the host has ended, and all is quiet */
    END_WHEN_IDLE, /* or the host is held for good, or there is none */
} plan_ending;

typedef struct plan_settings {
    const char *keys; /* checked by key_text_check(), or NULL */
    double key_rate;
    bytes text; /* typed after the keys as a paste; no data for none */
    paste_style text_style;
    bool after_feed; /* the keys wait for the host to end, or to be held */
    plan_ending ending;
    double seconds; /* for END_AT_TIME, from power-on */
} plan_settings;

typedef struct plan plan;

/* Becomes a director of `s`. What `settings` points to must outlast it. NULL on failure. */
plan *plan_new(session *s, const plan_settings *settings, failure *why);

/* Once the session is freed. */
void plan_free(plan *p);
