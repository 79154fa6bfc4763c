/* Small boards with small programs. */
#pragma once

#include "support/testing.h"

#include "board/inspect.h"

/* 2 KB of ROM at 0000, with `sections` added, running the assembly source `program`. */
machine_parts *rig_parts(const char *sections, const char *program);
machine *rig(const char *sections, const char *program);

#define RAM "[ram r]\nat = 4000\nsize = 16K\nfill = 00\n"
#define USART "[usart]\ndata = port 00\ncontrol = port 01\n"
#define VIDEO "[video]\nrows = 24\ncolumns = 80\nbase = 4000\n"

enum { HEARD_MAX = 4096 };

typedef struct heard {
    int count;
    uint32_t values[HEARD_MAX];
    ticks times[HEARD_MAX];
    char texts[2000]; /* a line each */
} heard;

/* Forgets what `log` holds, and keeps the events of one kind in it. */
void listen_for(machine *m, event_kind kind, heard *log);

/* Gives the far end a character, and runs until the next may be given. */
void send_character(machine *m, uint32_t character);
