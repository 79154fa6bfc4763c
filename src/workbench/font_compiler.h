/* Makes a character generator's image from glyphs drawn as text: docs/assembler.md. */
#pragma once

#include "board/failure.h"

#include <stdint.h>

enum { FONT_GLYPHS = 128, FONT_GLYPH_BYTES = 16, FONT_IMAGE_SIZE = FONT_GLYPHS * FONT_GLYPH_BYTES };

/* A glyph that is not drawn is blank. `origin` names the text in messages. */
bool font_compile(const char *text, const char *origin, uint8_t image[FONT_IMAGE_SIZE],
                  failure *why);
bool font_compile_file(const char *path, uint8_t image[FONT_IMAGE_SIZE], failure *why);
