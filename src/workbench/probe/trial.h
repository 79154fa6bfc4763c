/* The last check: the board file on the real machine, chips, clocks and beam included. */
#pragma once

#include "workbench/probe/findings.h"

/* What became of the text that went in by each channel. */
typedef struct trial_result {
    struct trial_outcome {
        bool shown, sent;
        int row; /* the first that changed, from 0 */
    } ways[CHANNEL_COUNT];
    bool loses_text; /* a terminal did not keep up with a line of it */
} trial_result;

/* Fails where the board file is refused. */
bool trial_run(const char *board_text, const findings *found, trial_result *result, failure *why);
