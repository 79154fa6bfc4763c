/* The files that a run writes. */
#pragma once

#include "cli/run_options.h"
#include "hosts/line_log.h"
#include "hosts/line_tap.h"

/* Begin with all zero. */
typedef struct run_outputs {
    output_paths paths;
    session *s;
    FILE *frame_hashes, *printer, *log_file;
    FILE *sent, *printed; /* nameless files that keep the report's bytes out of memory */
    line_log log;
    line_tap tap; /* fills `sent` where the far end has a speed of its own */
    int error;    /* of the first write that failed */
} run_outputs;

void run_outputs_declare(const output_paths *paths, run_context *run);

/* Creates the files that are written as the run goes. One that fails ends the run. */
bool run_outputs_begin(run_outputs *outputs, const output_paths *paths, session *s, failure *why);

/* Writes the others, each even if another fails. */
bool run_outputs_write(run_outputs *outputs, failure *why);

/* Also after a failure. */
bool run_outputs_close(run_outputs *outputs, failure *why);
