/* --coverage and --profile, for a test run and for a live one. */
#pragma once

#include "cli/arguments.h"
#include "workbench/profile/reports.h"

/* Begin with all zero. */
typedef struct profile_options {
    const char *coverage_path, *profile_path;
    profile *counts; /* NULL unless one of the two is wanted */
    source_map map;
} profile_options;

/* Finds the source map, without which --coverage is refused. `rom_path` may be NULL. */
bool profile_options_open(profile_options *options, const machine_parts *parts,
                          const char *rom_path, failure *why);
bool profile_options_save(const profile_options *options, const machine_parts *parts, failure *why);
void profile_options_close(profile_options *options);
