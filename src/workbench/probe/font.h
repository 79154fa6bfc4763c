/* The layout of a character generator, found by the likeness of its letters to our own font's. */
#pragma once

#include "board/machine.h"
#include "formats/dump.h"
#include "formats/png_file.h"

typedef struct font_layout {
    board_chargen chargen; /* `glyphs` is 0 where none is known */
    int likeness;          /* of the capitals and digits, as a percentage */
} font_layout;

/* Fails where no layout makes letters of the dump. */
bool font_find_layout(const dump *image, font_layout *found, failure *why);

/* Every glyph, 16 to a row. Release with free(sheet->pixels). */
bool font_draw_sheet(const dump *image, const board_chargen *layout, png_picture *sheet,
                     failure *why);
