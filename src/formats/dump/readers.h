/* What the readers of the dump formats share. */
#pragma once

#include "formats/dump.h"

/* Bytes gathered at their addresses, in any order. */
typedef struct dump_canvas {
    uint8_t bytes[DUMP_MAX_SIZE]; /* by the low 16 bits of the address */
    bool filled[DUMP_MAX_SIZE];
    uint64_t first, end; /* equal while it is empty */
    size_t overwritten;  /* assemblers do that for a patch, and loaders let the later byte win */
    bool has_address;
} dump_canvas;

bool canvas_put(dump_canvas *canvas, uint64_t address, const uint8_t *bytes, size_t count,
                failure *why);
void canvas_to_dump(const dump_canvas *canvas, dump *out);

/* A walk through text, a line at a time, with the blanks at both ends cut. */
typedef struct line_walk {
    const char *rest;
    const char *begin, *end;
    int number;
} line_walk;

bool line_next(line_walk *line);
bool line_is_comment(const line_walk *line);
bool text_has_line(const char *text, bool (*is_wanted)(const line_walk *line));

/* The value of a digit in any radix to 16, or -1. */
int digit_value(char c, int radix);

/* The count of hex digits that `text` begins with. */
size_t hex_run(const char *text);

/* The bytes of an Intel HEX record or an S-record: its line, from the character `skip` on. */
enum { RECORD_MAX_BYTES = 260 };

typedef struct hex_record {
    uint8_t bytes[RECORD_MAX_BYTES];
    size_t count;
} hex_record;

bool record_decode(const line_walk *line, size_t skip, hex_record *record, failure *why);

/* Checks that the record has `count` bytes, and that they add up to `sum`. */
bool record_check(const hex_record *record, size_t count, uint8_t sum, failure *why);

/* Whether a line that is no record is a damaged one, rather than a title. */
bool line_is_broken_record(const line_walk *line);

/* A reader leaves `line` at the line that it fails on. */
typedef struct text_format {
    const char *name;
    bool (*claims)(const char *text);
    bool (*read)(line_walk *line, dump_canvas *canvas, failure *why);
} text_format;

extern const text_format intel_hex_format, s_record_format, byte_array_format, listing_format;

typedef enum decode_result { DECODE_DONE, DECODE_PROSE, DECODE_FAILED } decode_result;

/* One file that is no archive. Text in none of the formats is prose, and sets `why` too. */
decode_result dump_decode_plain(const uint8_t *data, size_t size, const char *origin, dump *out,
                                failure *why);

typedef struct zip_choice {
    const char *member; /* NULL to choose by content */
    bool font;
} zip_choice;

bool dump_is_zip(const uint8_t *data, size_t size);
bool dump_decode_zip(const uint8_t *data, size_t size, const char *origin, zip_choice choice,
                     dump *out, failure *why);
