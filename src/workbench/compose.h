/* A file that is printed piece by piece, and still replaced in one step. */
#pragma once

#include "board/failure.h"

#include <stdio.h>

typedef void composer(FILE *out, const void *context);

/* "-" is standard output. */
bool compose_file(const char *path, composer *compose, const void *context, failure *why);
