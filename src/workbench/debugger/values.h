/* The debugger's expressions: registers, symbols and memory, with numbers in hex. */
#pragma once

#include "board/inspect.h"
#include "workbench/source_map.h"

typedef struct value_scope {
    machine *m;
    const source_map *map;
    const i8080_cycle *access; /* gives "data" and "address", unless NULL */
} value_scope;

bool value_of(value_scope scope, const char *text, int64_t *value, failure *why);

/* Sets a register, a pair or a flag. */
bool register_set(i8080 *cpu, const char *name, int64_t value, failure *why);
