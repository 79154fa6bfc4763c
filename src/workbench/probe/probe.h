/* Works out a board from the program that ran on it: docs/your-board.md. */
#pragma once

#include "workbench/probe/font.h"

typedef struct probe_request {
    const dump *program;
    int load;                         /* the address of its first byte, or -1 to find it */
    const font_layout *font;          /* NULL for our own font */
    const char *rom_file, *font_file; /* for the board file to name, or NULL */
    void (*progress)(void *context, int done, int total); /* may be NULL */
    void *context;
} probe_request;

typedef struct probe_result {
    char *board;   /* the text of a board file */
    char *summary; /* lines for a person: what was found, what was tried, and what is unknown */
    bool answers;  /* on that board, text that went in was shown or sent */
} probe_result;

bool probe_dump(const probe_request *request, probe_result *result, failure *why);
void probe_result_free(probe_result *result);
