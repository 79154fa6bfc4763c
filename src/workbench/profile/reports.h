/* A profile as lcov coverage, and as tables of T-states: docs/testing.md. */
#pragma once

#include "workbench/profile/profile.h"
#include "workbench/source_map.h"

typedef struct profiled_program {
    const profile *counts;
    const source_map
        *map;             /* empty where there is no source: routines then begin where calls land */
    const uint8_t *image; /* that the map is of */
} profiled_program;

/* Composers of a profiled_program, for compose_file(). Coverage needs a map. */
void coverage_write(FILE *out, const void *program);
void profile_write(FILE *out, const void *context);

/* Returns how many instructions of the map have run. */
int coverage_count(const profiled_program *program, int *instructions);
