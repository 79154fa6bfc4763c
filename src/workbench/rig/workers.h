/* Runs numbered jobs in other processes, and hands their results back in order. Processes rather
 * than threads, so that a job that hangs inside a library can be ended. */
#pragma once

#include "formats/files.h"

#include <stdio.h>

enum { WORKERS_MAX = 64, WORKERS_PATIENCE = 10 /* seconds of CPU time */ };

typedef struct worker_plan {
    int count, workers;
    /* In a worker, which has its own copy of all memory. */
    void (*work)(void *context, int index, FILE *result);
    /* In the caller. Where the worker died, `death` says how. Returning false ends the run. */
    bool (*done)(void *context, int index, const bytes *result, const char *death);
    void *context;
} worker_plan;

bool workers_run(const worker_plan *plan, failure *why);

/* From a job: it is getting on. One that does not say so for WORKERS_PATIENCE is ended. */
void workers_progress(void);

/* As many as there are processors. */
int workers_default(void);
