/* The scanline renderer.
 *
 * The beam fetches every cell of a row anew on each of its lines. It is left behind until something
 * that it reads is about to change, and then draws all that it has passed: so a change shows from
 * the very cell and line that the beam had reached.
 */
#include "board/circuit.h"

#include <stdlib.h>
#include <string.h>

bool video_build(machine *m) {
    const board_video *v = &board_of(m)->video;
    video_tables *t = &m->video;
    if (!v->present) {
        return true;
    }
    t->dot = m->rate / v->dot_clock;
    t->cell = t->dot * v->cell_width;
    t->line = t->dot * v->line_dots;
    t->row = t->line * v->cell_height;
    t->frame = t->line * v->frame_lines;
    t->visible = t->row * v->rows;
    t->slot = t->dot * v->slot_dots;
    t->strips = (v->cell_width + 7) / 8;
    for (int first = 0; first < BOARD_MAX_CELL; first++) {
        memset(t->lines_from[first].lines + first, 0xFF, (size_t)(BOARD_MAX_CELL - first));
    }
    size_t cells = (size_t)v->rows * (size_t)v->columns;
    size_t dots_size = cells * (size_t)t->strips * sizeof(strip);
    t->storage_size = 2 * (dots_size + cells);
    t->storage = calloc(1, t->storage_size);
    if (!t->storage) {
        return false;
    }
    for (size_t i = 0; i < 2; i++) {
        t->pictures[i].strips = (strip *)(t->storage + i * dots_size);
        t->pictures[i].cells = memset(t->storage + 2 * dots_size + i * cells, ' ', cells);
    }
    m->state.video.cursor_cell = -1;
    return true;
}

/* The address counters wrap at `size`. */
unsigned video_address(const machine *m, uint32_t start, int row, int column) {
    const board_video *v = &board_of(m)->video;
    return (unsigned)v->base + (start + (unsigned)(row * v->stride + column)) % (unsigned)v->size;
}

/* The cell that the cursor latches name, counted along the rows; or -1. */
static int cursor_cell(const machine *m) {
    const board_video *v = &board_of(m)->video;
    const bool *signals = m->state.signals;
    if (v->cursor == CURSOR_NONE || signals[SIGNAL_CURSOR_OFF] || signals[SIGNAL_VIDEO_OFF]) {
        return -1;
    }
    int column = (int)signal_bits(m, SIGNAL_CURSOR_COLUMN, 8);
    int row = (int)signal_bits(m, SIGNAL_CURSOR_ROW, 8);
    if (v->cursor == CURSOR_ADDRESS) {
        int address = row << 8 | column;
        address -= address >= v->base ? v->base : 0;
        int offset = (address + v->size - (int)m->state.video.start) % v->size;
        row = offset / v->stride;
        column = offset % v->stride;
    }
    return row < v->rows && column < v->columns ? row * v->columns + column : -1;
}

static bool cursor_is_lit(const machine *m) {
    int period = board_of(m)->video.blink_frames;
    return period == 0 || m->state.video.frames % period < (period + 1) / 2;
}

/* Lines of one row's cells. Each range includes its first and not its end. */
typedef struct patch {
    int row, first_line, end_line, first_column, end_column;
} patch;

static inline void merge(strip *to, const strip *from, strip mask) {
    strip merged = *to;
    for (int i = 0; i < BOARD_MAX_CELL; i++) {
        merged.lines[i] ^= (merged.lines[i] ^ from->lines[i]) & mask.lines[i];
    }
    *to = merged;
}

static void invert_cell(const video_tables *t, strip *cell, const strip shape[2], strip mask) {
    for (int s = 0; s < t->strips; s++) {
        for (int i = 0; i < BOARD_MAX_CELL; i++) {
            cell[s].lines[i] ^= shape[s].lines[i] & mask.lines[i];
        }
    }
}

static void fetch_cells(const machine *m, patch area, uint8_t *bytes) {
    const board_video *v = &board_of(m)->video;
    unsigned address = video_address(m, m->state.video.start, area.row, area.first_column);
    size_t count = (size_t)(area.end_column - area.first_column);
    size_t before_wrap = (size_t)earlier((int64_t)count, v->base + v->size - (int)address);
    memcpy(bytes, m->state.ram + address, before_wrap);
    memcpy(bytes + before_wrap, m->state.ram + v->base, count - before_wrap);
}

static void draw_patch(machine *m, patch area) {
    static const strip dark;
    video_tables *t = &m->video;
    const bool *signals = m->state.signals;
    int count = area.end_column - area.first_column;
    int first = area.row * board_of(m)->video.columns + area.first_column;
    const picture *drawing = &t->pictures[!m->state.video.shown];
    strip *strips = drawing->strips + first * t->strips, mask = t->lines_from[area.first_line];
    merge(&mask, &dark, t->lines_from[area.end_line]);

    if (signals[SIGNAL_VIDEO_OFF]) {
        for (int i = 0; i < count * t->strips; i++) {
            merge(&strips[i], &dark, mask);
        }
        memset(drawing->cells + first, ' ', area.first_line == 0 ? (size_t)count : 0);
        return;
    }
    uint8_t bytes[BOARD_MAX_COLUMNS];
    fetch_cells(m, area, bytes);
    for (int s = 0, step = t->strips; s < step; s++) {
        for (int i = 0; i < count; i++) {
            merge(&strips[i * step + s], &t->glyphs[bytes[i]][s], mask);
        }
    }
    for (int i = 0; area.first_line == 0 && i < count; i++) {
        drawing->cells[first + i] = t->cell_of[bytes[i]];
    }
    for (int i = 0; signals[SIGNAL_VIDEO_REVERSE] && i < count; i++) {
        invert_cell(t, &strips[i * t->strips], t->block, mask);
    }
    int cursor = cursor_is_lit(m) ? cursor_cell(m) - first : -1;
    if (cursor >= 0 && cursor < count) {
        invert_cell(t, &strips[cursor * t->strips],
                    signals[SIGNAL_CURSOR_BLOCK] ? t->block : t->underline, mask);
    }
}

/* Draws up to the fetch numbered `end`: the rest of a line, whole lines, the start of a line. */
static void draw_until(machine *m, int end) {
    const board_video *v = &board_of(m)->video;
    int32_t *drawn = &m->state.video.drawn;
    while (*drawn < end) {
        int line = *drawn / v->columns, column = *drawn % v->columns, left = end - *drawn;
        patch area = {line / v->cell_height, line % v->cell_height, 0, column, v->columns};
        int lines = 1;
        if (column == 0 && left >= v->columns) {
            lines = (int)earlier(left / v->columns, v->cell_height - area.first_line);
        } else {
            area.end_column = (int)earlier(column + left, v->columns);
        }
        area.end_line = area.first_line + lines;
        draw_patch(m, area);
        *drawn += lines * (area.end_column - column);
    }
}

void video_catch_up(machine *m) {
    const board_video *v = &board_of(m)->video;
    const video_tables *t = &m->video;
    if (!v->present || m->state.video.finished) {
        return;
    }
    ticks passed = earlier(m->state.now - m->state.video.frame_start, t->visible - 1);
    int64_t fetched_in_line = earlier(passed % t->line / t->cell + 1, v->columns);
    draw_until(m, (int)(passed / t->line * v->columns + fetched_in_line));
}

/* The beam can stay behind if the address is in a row that it has finished or not yet begun. */
void video_before_write(machine *m, unsigned address) {
    const board_video *v = &board_of(m)->video;
    const video_state *video = &m->state.video;
    int offset = (int)address - v->base - (int)video->start;
    int row = (offset < 0 ? offset + v->size : offset) / v->stride;
    bool shown_once = v->size >= v->rows * v->stride;
    bool pending = row < v->rows && video->frame_start + row * m->video.row <= m->state.now &&
                   video->drawn < (row + 1) * v->cell_height * v->columns;
    if (pending || !shown_once) {
        video_catch_up(m);
    }
}

static int marked_cell(const machine *m) {
    const board_video *v = &board_of(m)->video;
    const uint8_t *cells = m->video.pictures[m->state.video.shown].cells;
    for (int i = 0; i < v->rows * v->columns; i++) {
        if (cells[i] & 0x80) {
            return i;
        }
    }
    return -1;
}

ticks video_due(const machine *m) {
    const video_state *video = &m->state.video;
    if (!board_of(m)->video.present) {
        return NEVER;
    }
    return video->frame_start + (video->finished ? m->video.frame : m->video.visible);
}

void video_service(machine *m) {
    const board_video *v = &board_of(m)->video;
    video_state *video = &m->state.video;
    refresh_catch_up(m);
    if (video->finished) {
        video->frame_start += m->video.frame;
        video->start =
            signal_bits(m, SIGNAL_SCROLL, 16) * (uint32_t)v->scroll_step % (uint32_t)v->size;
        video->drawn = video->refreshed = 0;
        video->finished = false;
        return;
    }
    video_catch_up(m);
    video->finished = true;
    video->shown = !video->shown;
    video->cursor_cell =
        (int16_t)(v->attribute == ATTRIBUTE_CURSOR ? marked_cell(m) : cursor_cell(m));
    video->frames++;
    announce(m, EVENT_FRAME, 0);
}
