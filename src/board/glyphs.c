/* The character generator and the attribute logic behind it, worked out once for each byte. */
#include "board/circuit.h"

static void light(strip cell[2], int line, int dot) {
    cell[dot / 8].lines[line] |= (uint8_t)(0x80U >> (dot & 7));
}

static void invert(strip cell[2], const strip mask[2]) {
    for (int i = 0; i < 2; i++) {
        for (int line = 0; line < BOARD_MAX_CELL; line++) {
            cell[i].lines[line] ^= mask[i].lines[line];
        }
    }
}

static void draw_glyph(const machine *m, int glyph, strip cell[2]) {
    const board_video *video = &board_of(m)->video;
    const board_chargen *font = &board_of(m)->chargen;
    for (int line = 0; line < font->lines && font->top + line < video->cell_height; line++) {
        unsigned at = (unsigned)(font->offset + glyph * font->glyph_step + line * font->line_step);
        uint8_t data = eprom2716_read(&m->chargen[at / EPROM2716_SIZE], at);
        for (int dot = 0; dot < font->dots && font->left + dot < video->cell_width; dot++) {
            if ((data >> font->bits[dot] & 1) == font->lit) {
                light(cell, font->top + line, font->left + dot);
            }
        }
    }
}

static void build_byte(machine *m, int byte) {
    const board_video *video = &board_of(m)->video;
    video_tables *t = &m->video;
    if (byte == video->blank) {
        t->cell_of[byte] = ' ';
        return;
    }
    int code = byte;
    bool marked = false;
    if (video->attribute != ATTRIBUTE_NONE) {
        int below = (1 << video->attribute_bit) - 1;
        code = (byte & below) | (byte >> 1 & ~below);
        marked = (byte >> video->attribute_bit & 1) == video->attribute_level;
    }
    t->cell_of[byte] = (uint8_t)((code & 0x7F) | marked << 7);
    draw_glyph(m, code % board_of(m)->chargen.glyphs, t->glyphs[byte]);
    if (marked) {
        invert(t->glyphs[byte], video->attribute == ATTRIBUTE_UNDERLINE ? t->underline : t->block);
    }
}

void glyphs_build(machine *m) {
    const board_video *video = &board_of(m)->video;
    video_tables *t = &m->video;
    for (int dot = 0; dot < video->cell_width; dot++) {
        light(t->underline, video->cursor_line, dot);
        for (int line = 0; line < video->cell_height; line++) {
            light(t->block, line, dot);
        }
    }
    for (int byte = 0; video->present && byte < 256; byte++) {
        build_byte(m, byte);
    }
}
