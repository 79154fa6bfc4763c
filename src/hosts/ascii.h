/* ASCII look-alikes for the rest of Unicode, from the C library's transliteration. */
#pragma once

#include <iconv.h>
#include <locale.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Begin with all zero. The tables are loaded at the first need. */
typedef struct ascii_speller {
    bool loaded, usable;
    locale_t locale;
    iconv_t converter;
} ascii_speller;

enum { ASCII_SPELLING_SIZE = 8 };

/* Writes printable ASCII for a code point from 80 on, "?" for want of better, without a NUL, and
 * returns its length. With `keep_width` that is the character's width in cells, 2 at most, so that
 * a program's idea of the cursor stays right. */
size_t ascii_spell(ascii_speller *speller, uint32_t point, bool keep_width,
                   char out[ASCII_SPELLING_SIZE]);

/* Likewise for typing, where a shell must find no ">>" or "?" that the text did not have: only
 * letters and digits, and the plain forms of spaces, quotes and dashes. False if there is none. */
bool ascii_spell_keys(ascii_speller *speller, uint32_t point, char out[ASCII_SPELLING_SIZE],
                      size_t *length);

void ascii_speller_free(ascii_speller *speller);
