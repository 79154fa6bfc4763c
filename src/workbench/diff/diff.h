/* Looks for an input on which two ROMs behave differently: docs/diff.md. */
#pragma once

#include "board/machine.h"

#include <stdio.h>

typedef struct diff_request {
    const machine_parts *parts[2]; /* alike but for their ROMs */
    const char *names[2];
    double start; /* as in boot_setup */
    int random_trials, workers;
    void (*progress)(const char *job, long done, long total); /* may be NULL */
} diff_request;

typedef struct diff_result {
    int trials, steps;
    int timing_trials; /* that ended on a difference of timing alone */
    /* Of a difference; else NULL. Release both with free(). */
    char *explanation; /* for a person */
    char *script;      /* a test that the first ROM passes and the second fails */
} diff_result;

bool diff_roms(const diff_request *request, diff_result *result, failure *why);
