/* The sections of the video circuit. */
#include "formats/board_file/reader.h"
#include "formats/text.h"

static bool read_cells(board_reader *r, board_video *v) {
    return read_count(r, "rows", 1, BOARD_MAX_ROWS, &v->rows) &&
           read_count(r, "columns", 1, BOARD_MAX_COLUMNS, &v->columns) &&
           read_count(r, "cell_width", 4, BOARD_MAX_CELL, &v->cell_width) &&
           read_count(r, "cell_height", 4, BOARD_MAX_CELL, &v->cell_height);
}

/* What is not given takes a television's proportions. */
static bool read_raster(board_reader *r, board_video *v) {
    int width = v->columns * v->cell_width, height = v->rows * v->cell_height;
    v->line_dots = width * 21 / 16;
    v->frame_lines = height * 13 / 10;
    if (!read_hertz(r, "dot_clock", &v->dot_clock) ||
        !read_count(r, "line_dots", width + 1, 4096, &v->line_dots) ||
        !read_count(r, "frame_lines", height + 1, 2048, &v->frame_lines)) {
        return false;
    }
    int frame_rate = v->dot_clock / v->line_dots / v->frame_lines;
    if (frame_rate < 5 || frame_rate > 1000) {
        return reader_failed(r, line_of(r, "dot_clock"),
                             "dot_clock, line_dots and frame_lines give %d frames a second; a "
                             "dot_clock of %d gives 50",
                             frame_rate, 50 * v->line_dots * v->frame_lines);
    }
    v->hsync_start = width + (v->line_dots - width) / 3;
    v->hsync_dots = (v->line_dots - width + 2) / 3;
    v->vsync_start = height + (v->frame_lines - height) / 3;
    v->vsync_lines = 3;
    return read_count(r, "hsync_start", 0, v->line_dots - 1, &v->hsync_start) &&
           read_count(r, "hsync_dots", 1, v->line_dots - 1, &v->hsync_dots) &&
           read_count(r, "vsync_start", 0, v->frame_lines - 1, &v->vsync_start) &&
           read_count(r, "vsync_lines", 1, v->frame_lines - 1, &v->vsync_lines);
}

static bool read_addressing(board_reader *r, board_video *v) {
    v->stride = v->columns;
    if (!read_hex(r, "base", 0xFFFF, &v->base) ||
        !read_count(r, "stride", v->columns, 1024, &v->stride)) {
        return false;
    }
    v->size = v->rows * v->stride;
    v->scroll_step = v->stride;
    return read_count(r, "size", v->columns, 0x10000, &v->size) &&
           read_count(r, "scroll_step", 1, 0x8000, &v->scroll_step) &&
           read_choice(r, "wait", "none slot blanking", &v->wait) &&
           read_count(r, "slot_dots", 1, 4096, &v->slot_dots) &&
           read_choice(r, "refresh", "none visible always", &v->refresh);
}

static bool read_marks(board_reader *r, board_video *v) {
    v->cursor_line = v->cell_height - 1;
    return read_choice(r, "attribute", "none reverse cursor underline", &v->attribute) &&
           read_count(r, "attribute_bit", 0, 7, &v->attribute_bit) &&
           read_count(r, "attribute_level", 0, 1, &v->attribute_level) &&
           read_hex(r, "blank", 0xFF, &v->blank) &&
           read_choice(r, "cursor", "none position address", &v->cursor) &&
           read_count(r, "cursor_line", 0, v->cell_height - 1, &v->cursor_line) &&
           read_count(r, "blink_frames", 0, 1000, &v->blink_frames);
}

bool read_video_section(board_reader *r) {
    board_video *v = &r->board->video;
    r->video_line = line_of(r, "base");
    *v = (board_video){.present = true,
                       .cell_width = 6,
                       .cell_height = 10,
                       .dot_clock = 9830400,
                       .attribute_bit = 7,
                       .attribute_level = 1,
                       .blank = -1,
                       .blink_frames = 32,
                       .slot_dots = 12};
    return read_cells(r, v) && read_raster(r, v) && read_addressing(r, v) && read_marks(r, v);
}

static bool read_dot_bits(board_reader *r, board_chargen *font) {
    const ini_entry *entry = ini_find(r->section, "bits");
    if (!entry) {
        return true;
    }
    word_list list;
    split_words(entry->value, &list);
    bool ok = list.count >= 1 && list.count <= 8;
    for (int i = 0; ok && i < list.count; i++) {
        long bit = 0;
        ok = text_to_decimal(list.words[i], 0, 7, &bit);
        font->bits[i] = (uint8_t)bit;
    }
    font->dots = list.count;
    return ok || reader_failed(r, entry->line,
                               "bits names the data bit of each dot from the left, like 4 3 2 1 0");
}

bool read_chargen_section(board_reader *r) {
    board_chargen *font = &r->board->chargen;
    r->chargen_line = r->section->line;
    return read_text(r, "image", r->board->chargen_image, sizeof r->board->chargen_image) &&
           read_count(r, "glyphs", 1, 256, &font->glyphs) &&
           read_count(r, "lines", 1, BOARD_MAX_CELL, &font->lines) &&
           read_count(r, "glyph_step", 1, 256, &font->glyph_step) &&
           read_count(r, "line_step", 1, 4096, &font->line_step) &&
           read_count(r, "offset", 0, 0xFFFF, &font->offset) && read_dot_bits(r, font) &&
           read_count(r, "lit", 0, 1, &font->lit) &&
           read_count(r, "top", 0, BOARD_MAX_CELL - 1, &font->top) &&
           read_count(r, "left", 0, BOARD_MAX_CELL - 1, &font->left);
}
