/* A bank of 4116 dynamic RAMs, a chip for each data bit: 128 rows that must each see RAS every 2
 * ms.
 *
 * The cells are the caller's, since the CPU and the beam read them directly.
 * Not modelled: the timing within a cycle, and that real cells outlast their 2 ms by far.
 */
#pragma once

#include "chips/ticks.h"

#include <stdbool.h>
#include <stddef.h>

enum { DRAM4116_ROWS = 128, DRAM4116_SIZE = 16384, DRAM4116_REFRESHES_A_SECOND = 500 };

typedef struct dram4116 {
    uint16_t row_lines; /* the seven address lines that the board strobes in with RAS */
    ticks retention;
    ticks refreshed[DRAM4116_ROWS]; /* NEVER for a row that has been given up as stale */
} dram4116;

/* Fills cells as they come up: by stripes at their discharged level, with seeded exceptions. */
void dram4116_fill_with_junk(uint8_t *cells, size_t size, uint64_t seed);

void dram4116_power_on(dram4116 *bank, uint16_t row_lines, ticks ticks_a_second, ticks now);

int dram4116_row(const dram4116 *bank, unsigned address);

/* Any cycle refreshes its row: a read, a write, or RAS alone. */
void dram4116_ras(dram4116 *bank, unsigned address, ticks now);

/* When the next row goes stale, unless it is refreshed first. */
ticks dram4116_due(const dram4116 *bank);

/* Gives up one row that is stale by `now`, and returns it; -1 where there is none. */
int dram4116_take_stale_row(dram4116 *bank, ticks now);

/* Lets a row's charge leak away. `first` is the address of `cells[0]`. */
void dram4116_decay(const dram4116 *bank, int row, uint8_t *cells, unsigned first, size_t size);
