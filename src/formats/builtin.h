/* Files that the build puts into the program, named by their path under roms/. */
#pragma once

#include <stddef.h>
#include <stdint.h>

typedef struct builtin_file {
    const char *name;    /* such as "vdt40c/board.ini" */
    const uint8_t *data; /* with a NUL after the last byte */
    size_t size;
} builtin_file;

/* Sorted by name, and ended by a NULL name. */
extern const builtin_file builtin_files[];

/* NULL where there is none. */
const builtin_file *builtin_find(const char *name);
