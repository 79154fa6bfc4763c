/* What the terminal sends, read off TxD at the terminal's own speed. A far end at another speed
 * hears something else. */
#pragma once

#include "board/uart.h"
#include "hosts/session.h"

#include <stdio.h>

typedef struct line_tap {
    session *s;
    FILE *out;
    uart_receiver receiver;
} line_tap;

/* From now on each character goes to `out` as a byte, with its parity as bit 7. */
void line_tap_begin(line_tap *tap, session *s, FILE *out);

/* A character is written at the next edge on the line; this writes one that has had none. */
void line_tap_flush(line_tap *tap);
