/* Makes the output of today's programs harmless to a terminal older than ECMA-48 and UTF-8.
 *
 * It drops control sequences (ESC [ ...), control strings (ESC ] ... and its like) and character
 * set choices (ESC ( B), and spells UTF-8 in ASCII, since without bit 7 its bytes would be
 * commands. ESC [ directly before a control code is no ECMA-48 sequence, and passes. What comes
 * out does not depend on how the input is cut into pieces, or on its timing.
 */
#pragma once

#include "hosts/ascii.h"

typedef enum filter_state {
    FILTER_TEXT,
    FILTER_ESCAPE,
    FILTER_SEQUENCE_BEGUN,
    FILTER_SEQUENCE,
    FILTER_INTERMEDIATE,
    FILTER_STRING,
    FILTER_STRING_ESCAPE,
    FILTER_UTF8,
} filter_state;

/* Begin with all zero. */
typedef struct output_filter {
    filter_state state;
    bool has_bracket; /* an ESC [ that shares the fate of the ESC after it */
    size_t length;    /* of the string, or of `character` */
    char character[5];
    ascii_speller speller;
} output_filter;

/* The output is longer than the input by no more than this, from what earlier pieces left open. */
enum { OUTPUT_FILTER_SLACK = 3 };

/* Returns the length of the output. */
size_t output_filter_run(output_filter *filter, const uint8_t *in, size_t count, uint8_t *out);

void output_filter_free(output_filter *filter);
