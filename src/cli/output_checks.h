/* The files that a command will write, checked before it does anything. */
#pragma once

#include "cli/machine_options.h"

/* Each of `outputs` can be written, and no two are one file. NULLs are passed over. */
bool outputs_are_writable(const char *const *outputs, int count, failure *why);

/* None of them is `input`, which may be NULL. */
bool outputs_spare(const char *const *outputs, int count, const char *input, failure *why);

/* None of them is the board file or a dump that the options name. */
bool outputs_spare_machine(const char *const *outputs, int count, const machine_options *options,
                           failure *why);
