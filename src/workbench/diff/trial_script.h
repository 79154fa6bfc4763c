/* A trial as the Lua of a test: docs/lua-api.md. */
#pragma once

#include "workbench/diff/trial.h"

/* The test's options with a comma after them, or nothing. */
void trial_write_options(FILE *out, const trial *input, const board_description *board);

/* Its steps, a line each, with the logs forgotten before the last. */
void trial_write_steps(FILE *out, const trial *input, const board_description *board);
