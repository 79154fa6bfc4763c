/* What a terminal device in PARMRK mode delivers: FF FF is FF, FF 00 00 is a BREAK, and FF 00 x is
 * x with an error. A mark may be cut between two reads. */
#pragma once

#include "hosts/host.h"

/* Begin with all zero. */
typedef struct marked_input {
    int mark_length;
} marked_input;

/* Returns how many symbols it wrote: `count` at most. */
size_t marked_input_decode(marked_input *input, const uint8_t *data, size_t count,
                           line_symbol *symbols);
