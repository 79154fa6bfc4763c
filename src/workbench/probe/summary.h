/* Findings in a few lines, for a person. */
#pragma once

#include "workbench/probe/trial.h"

#include <stdio.h>

/* Each line begins with `margin`. */
void write_summary(FILE *out, const char *margin, const findings *found, const trial_result *trial);
