/* A record of typing at the screen: where each character landed, and what the latches then held. */
#pragma once

#include "workbench/probe/findings.h"

enum { MAX_LANDINGS = 200, MAX_LATCHES = 16 };
enum { CELL_WRITTEN = 1, CELL_STARTS_RUN = 2, CELL_HELD_MARKER = 4 };

typedef struct landing {
    int at;
    int row, column; /* on a roll of paper, once the geometry is known */
    uint8_t latches[MAX_LATCHES];
} landing;

typedef struct typescript {
    reply sample; /* the conversation that found the screen */
    int latch_count, count;
    int line_count; /* the first landings each begin a line, and the rest make one long line */
    place latches[MAX_LATCHES];
    landing landings[MAX_LANDINGS];
    uint8_t cells[FIRST_PORT]; /* CELL_ flags */
    uint8_t at_start[FIRST_PORT];
    uint8_t landed_as; /* the byte that a marker became */
    bool marks_cursor; /* bit 7 of the next cell was turned over */
} typescript;

/* Each starts the firmware anew. */
void typescript_lines(sandbox *box, const wiring *guess, channel_name way, typescript *record);
void typescript_long_line(sandbox *box, const wiring *guess, channel_name way, int length,
                          typescript *record);

/* Types two markers in the present state, and returns the byte that the second became, or -1. */
int typescript_lands_as(sandbox *box, channel_name way, reply sample);

/* These add pins to `found`, and need its screen's base, stride and size. */
bool typescript_find_scroll(const typescript *record, findings *found);
void typescript_find_cursor(const typescript *record, findings *found);
