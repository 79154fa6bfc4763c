/* Counts what each instruction of a program did: the ground for coverage and for profiles. */
#pragma once

#include "board/machine.h"

#include <stdio.h>

typedef struct instruction_counts {
    int64_t runs;
    int64_t jumps; /* runs of a conditional jump, call or return whose condition held */
    /* The rest leave out what is not timed. */
    int64_t timed_runs;
    int64_t t_states; /* with its wait states */
    int64_t calls;    /* arrivals by a call, a restart or an interrupt */
} instruction_counts;

typedef struct profile profile;

/* NULL when memory is short. */
profile *profile_new(void);
void profile_free(profile *p);

/* Counts what one machine does, until it is detached. All accept a `p` of NULL. What is not timed
 * counts for coverage alone: a self-test would dwarf the tests that follow it. */
void profile_attach(profile *p, machine *m);
void profile_attach_untimed(profile *p, machine *m);
void profile_detach(profile *p);

const instruction_counts *profile_at(const profile *p, uint16_t address);
int64_t profile_halted(const profile *p);

/* Whether the instruction is one whose `jumps` are counted. */
bool profile_is_conditional(uint8_t opcode);

/* Empties `p`, and returns a checksum of which instructions had run. */
uint64_t profile_take_path(profile *p);

/* From one process to another: the first empties `p` into `out`, and the second adds that. */
void profile_export(profile *p, FILE *out);
void profile_import(profile *p, const uint8_t *data, size_t size);
