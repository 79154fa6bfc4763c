/* The host that the run command's options name. */
#pragma once

#include "cli/run_options.h"

/* Whether the file that names the host is there, found without opening it. */
bool run_host_check(const run_options *options, failure *why);

/* `*far_end` is NULL for a headless run that names none. */
bool run_host_open(const run_options *options, const run_context *run, const machine *m,
                   host **far_end, failure *why);
