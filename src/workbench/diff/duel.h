/* Two ROMs side by side, given the same trials. */
#pragma once

#include "workbench/diff/aspects.h"

typedef struct duel {
    booter *boots[2];
    subject subjects[2];
    profile *counts[2]; /* where set, they count what each does after the first step */
    int steps;          /* made so far */
    int rows_seen[2];   /* by the first: the cursor's row after the last two steps */
} duel;

typedef enum duel_verdict { DUEL_SAME, DUEL_TIMING, DUEL_DIFFERENT } duel_verdict;

/* Runs a trial on both. On a difference, cuts the trial after the step that showed it, and leaves
 * what was then seen in the subjects. A difference that goes away when the same input comes a
 * little later or slower is one of timing. */
duel_verdict duel_run(duel *d, trial *input);

/* Makes a trial that shows a difference smaller, until no move or switch can be left out. */
void duel_shrink(duel *d, trial *input);
