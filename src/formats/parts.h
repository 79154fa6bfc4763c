/* Gathers a machine's parts from a board file and ROM dumps. */
#pragma once

#include "board/machine.h"

enum { PARTS_MAX_ROMS = 16 };

typedef struct parts_request {
    const char *board;      /* a built-in name or a file; NULL for the VDT 40C */
    const char *board_text; /* where set, the board file's text; `board` then only names it */
    const char *roms[PARTS_MAX_ROMS]; /* the program's parts in order; none for the board's own */
    int rom_count;
    const char *chargen; /* NULL for the board's own, or else our font */
    /* Told of what was put right in a dump. May be NULL. */
    void (*remark)(void *context, const char *text);
    void *context;
} parts_request;

/* The board alone, named as in a request. */
bool parts_load_board(const char *name, board_description *board, failure *why);

/* Fills all of `parts`, with the switches at their defaults. */
bool parts_load(const parts_request *request, machine_parts *parts, failure *why);
