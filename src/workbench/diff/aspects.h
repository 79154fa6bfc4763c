/* The ways in which two terminals can be seen to differ. */
#pragma once

#include "workbench/diff/trial.h"

typedef struct aspect {
    const char *name;
    bool (*differs)(const sight *a, const sight *b);
    /* Writes Lua statements, a line each, that pass on what was seen and fail on what differs. */
    void (*expect)(FILE *out, const sight *seen);
} aspect;

/* The first in which they differ, or NULL. */
const aspect *aspect_between(const trial *input, const sight *a, const sight *b);
