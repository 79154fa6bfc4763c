/* An 8080 with 64 KB of RAM and CP/M's console output: enough to run a CPU exerciser. */
#pragma once

#include "board/failure.h"

#include <stdint.h>
#include <stdio.h>

enum { CPM_PROGRAM_LIMIT = 62 * 1024 };

typedef struct cpm_job {
    const uint8_t *program; /* a .COM file, of CPM_PROGRAM_LIMIT bytes at most */
    size_t size;
    FILE *console;        /* or NULL */
    bool call_each_cycle; /* hand every machine cycle to a bus function, as a debugger needs */
    int64_t limit;        /* stop at this T-state; 0 for none */
    int64_t t_states;     /* the result */
} cpm_job;

/* Runs until the program goes back to CP/M. Fails where it halts instead. */
bool cpm_run(cpm_job *job, failure *why);
