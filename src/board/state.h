/* The state of a machine as a list of named integer fields, for checksums and snapshots. */
#pragma once

#include "board/machine.h"

typedef struct state_field {
    const char *name; /* stored in snapshots, and so never changed */
    void *data;
    size_t width, count; /* of an element in bytes; of elements */
    int64_t low, high;   /* what a sound value lies between; signed where `low` is negative */
} state_field;

enum { STATE_MAX_FIELDS = 192 };

/* Brings the whole machine up to date, and lists its fields. Returns their number. */
size_t state_fields(machine *m, state_field fields[STATE_MAX_FIELDS]);

int64_t state_field_get(const state_field *field, size_t index);
void state_field_put(const state_field *field, size_t index, int64_t value);

/* After fields were put: whether they agree with each other. If so, the machine can run on. */
bool state_resume(machine *m);
