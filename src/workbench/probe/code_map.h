/* What reading the code shows, without running it. */
#pragma once

#include "workbench/probe/sandbox.h"

typedef struct load_evidence {
    int base;
    int jumps, fitting; /* all jumps and calls, and those that reach an instruction of the ROM */
} load_evidence;

/* How well the code fits at `base`; and the address at which it fits best. */
load_evidence code_fit_at(const uint8_t *bytes, int size, int base);
load_evidence code_find_load(const uint8_t *bytes, int size);

enum { MAX_ENTRIES = 12 };

/* Where a board might start the ROM: its first byte, then the entries of a jump table there that
 * set up a stack before they use one. Returns their count. */
int code_find_entries(const rom_image *rom, uint16_t entries[MAX_ENTRIES]);

typedef struct port_use {
    bool is_read[256], is_written[256];
    journal constants; /* each OUT of a known value, in the order of the code */
} port_use;

/* Follows every path from the instructions that have run, and from a jump table at the start. */
void code_find_ports(const rom_image *rom, const sandbox_state *run, port_use *ports);
