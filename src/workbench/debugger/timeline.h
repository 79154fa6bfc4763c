/* A machine's recent past, as checkpoints and the inputs between them.
 *
 * The past is replayed on a stand-in, which nothing listens to, so that no byte reaches the host
 * twice. timeline_show() then gives the real machine the stand-in's state. An input to the real
 * machine while it shows the past begins a new future. */
#pragma once

#include "board/inspect.h"

typedef struct timeline timeline;

/* NULL on failure. */
timeline *timeline_new(machine *m, failure *why);
void timeline_free(timeline *t);

/* To be called whenever the real machine stops. Returns when it must be called again. */
ticks timeline_keep(timeline *t);

/* The real machine's state was changed by hand, which ends the old future. */
void timeline_branch(timeline *t);

/* The real machine's state has nothing to do with its past. */
void timeline_restart(timeline *t);

bool timeline_shows_past(const timeline *t);
ticks timeline_present(const timeline *t);

/* The time of the last checkpoint before `time`, or -1. */
ticks timeline_checkpoint_before(const timeline *t, ticks time);

machine *timeline_stand_in(const timeline *t);

/* Takes the stand-in to a time between the oldest checkpoint and the present. */
void timeline_seek(timeline *t, ticks time);

/* Called whenever the stand-in stops. Returns when it must be called again, or TIMELINE_STOP. */
typedef ticks timeline_watcher(void *context);

enum { TIMELINE_STOP = -1 };

/* Runs the stand-in on, to `until` at most. Returns whether the watcher stopped it. */
bool timeline_replay(timeline *t, ticks until, timeline_watcher *watcher, void *context);

void timeline_show(timeline *t);
