/* Text as people save it, and text that is safe to show. */
#pragma once

#include "formats/files.h"

/* Makes clean UTF-8 with LF line ends, from UTF-8, UTF-16 or UTF-32 with or without a byte-order
 * mark, with any line ends, and with CP/M's padding. No-break spaces become spaces, and bytes that
 * are no UTF-8 are read as Latin-1. Returns NULL for what is not text. Release with free(). */
char *text_decode(const uint8_t *data, size_t size);

/* file_read() and text_decode(). */
char *text_read(const char *path, size_t limit, failure *why);

/* Writes a code point as UTF-8, without a NUL. Returns its length, 4 at most. */
size_t text_put_utf8(uint32_t point, char *out);

/* Reads the code point at `*text` and steps past it. A bad sequence gives its first byte. */
uint32_t text_take_utf8(const char **text);

/* The code point that stands for a character: itself, or a control code's picture. */
uint32_t text_visible(uint32_t point);

/* Copies `text` as valid UTF-8 in which control codes are pictures, cut to fit `size`. */
void text_make_safe(const char *text, char *out, size_t size);

/* Finds the candidate nearest to a mistyped word: offer each, then read `best`, NULL for none. */
typedef struct suggestion {
    const char *word, *best;
    size_t distance;
} suggestion;

void suggestion_offer(suggestion *guess, const char *candidate);

/* The whole of `text` as a number from `low` to `high`. Hex may be 1F, 0x1F, $1F or 1Fh. */
bool text_to_decimal(const char *text, long low, long high, long *out);
bool text_to_hex(const char *text, long low, long high, long *out);
