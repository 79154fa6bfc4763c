/* The file that --record writes: docs/recordings.md. It is read and written a line at a time. */
#pragma once

#include "formats/files.h"
#include "formats/screen_text.h"
#include "workbench/rig/boot.h"

enum { RECORDING_FORMAT = 1 };

typedef struct recording_head {
    char board[2 * BOARD_NAME_SIZE];
    uint32_t rom_crc, chargen_crc;
    ticks rate;
    boot_setup setup;
    bytes snapshot; /* of where it begins, unless that is power-on */
} recording_head;

/* The kinds below INPUT_KIND_COUNT are those of input_kind. */
typedef enum entry_kind {
    ENTRY_SENT = INPUT_KIND_COUNT,
    ENTRY_SENT_BREAK,
    ENTRY_BELL,
    ENTRY_PRINTED,
    ENTRY_ROW,    /* the row `value`, from 1, now shows `text` */
    ENTRY_CURSOR, /* see recording_cursor() */
    ENTRY_FRAMES, /* a checksum of every frame so far; the rows and the cursor are up to date */
    ENTRY_END,
    ENTRY_KIND_COUNT
} entry_kind;

enum {
    RECORDED_OUTPUTS = EVENT_BIT(EVENT_SENT) | EVENT_BIT(EVENT_SENT_BREAK) | EVENT_BIT(EVENT_BELL) |
                       EVENT_BIT(EVENT_PRINTED),
};

typedef struct recording_entry {
    ticks time;
    int kind;
    uint64_t value;
    char text[SCREEN_ROW_SIZE];
} recording_entry;

/* ---- What is recorded ---- */

/* Without a snapshot. */
recording_head recording_head_of(const machine *m);

/* The entry for one of RECORDED_OUTPUTS. */
int recording_output_kind(event_kind kind);

/* 256 * row + column, both from 1, or 0 for none. */
uint64_t recording_cursor(const machine *m);

uint64_t recording_add_frame(uint64_t checksum, const machine *m);

/* ---- Writing ---- */

void recording_write_head(FILE *out, const recording_head *head);
void recording_write_entry(FILE *out, ticks time, int kind, uint64_t value, const char *text);

/* ---- Reading ---- */

typedef struct recording_reader {
    FILE *in;
    const char *origin;
    char *decoded; /* what `in` reads, where the file had to be made UTF-8 first */
    char line[2 * SCREEN_ROW_SIZE];
    long line_number;
    bool line_waits, ended;
    recording_head head;
} recording_reader;

/* Whether a file begins as a recording does. */
bool recording_is_at(const char *path);

/* Each reads the head. Close the reader whatever the result; it owns `in`. */
bool recording_open(recording_reader *r, const char *path, failure *why);
bool recording_open_stream(recording_reader *r, FILE *in, const char *origin, failure *why);
void recording_close(recording_reader *r);

/* At the end of the file it gives the kind ENTRY_KIND_COUNT; `ended` says if ENTRY_END came. */
bool recording_read(recording_reader *r, recording_entry *entry, failure *why);

/* Reads a whole file, to refuse a damaged one before anything runs. */
bool recording_check(const char *path, failure *why);
