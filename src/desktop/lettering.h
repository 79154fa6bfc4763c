/* The window's own text. The dots of the built-in font are joined into strokes, as an engraver
 * would cut them, so it is smooth at any size and owes nothing to the board's character ROM. */
#pragma once

#include "desktop/canvas.h"

typedef enum text_align { ALIGN_LEFT, ALIGN_CENTRE, ALIGN_RIGHT } text_align;

typedef struct text_style {
    float size; /* the height of a capital */
    colour ink;
    text_align align;
} text_style;

/* Text is UTF-8, and is shown in the nearest ASCII. */
float lettering_width(float size, const char *text);

/* `y` is the middle of a capital. */
void lettering_line(const canvas *c, float x, float y, text_style style, const char *text);

/* As lettering_line(), with the middle of the text left out where it is wider than `room`. */
void lettering_fitted(const canvas *c, float x, float y, float room, text_style style,
                      const char *text);

/* Centred in a box, broken between words, and made smaller until it fits. */
void lettering_block(const canvas *c, box b, text_style style, const char *text);
