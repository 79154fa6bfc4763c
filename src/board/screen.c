/* The last whole frame, as seen from outside. */
#include "board/circuit.h"

#include <xxhash.h>

static const picture *shown(const machine *m) {
    return &m->video.pictures[m->state.video.shown];
}

screen_shape machine_screen_shape(const machine *m) {
    const board_video *v = &board_of(m)->video;
    if (!v->present) {
        return (screen_shape){0};
    }
    return (screen_shape){.width = v->columns * v->cell_width,
                          .height = v->rows * v->cell_height,
                          .rows = v->rows,
                          .columns = v->columns,
                          .frame_rate = (double)m->rate / (double)m->video.frame};
}

screen_cell machine_screen_cell(const machine *m, int row, int column) {
    const board_video *v = &board_of(m)->video;
    uint8_t cell = shown(m)->cells[row * v->columns + column];
    return (screen_cell){cell & 0x7F, cell & 0x80 && v->attribute == ATTRIBUTE_REVERSE};
}

bool machine_screen_cursor(const machine *m, int *row, int *column) {
    const board_video *v = &board_of(m)->video;
    int cell = m->state.video.cursor_cell;
    if (!v->present || cell < 0 || cell >= v->rows * v->columns) {
        return false;
    }
    *row = cell / v->columns;
    *column = cell % v->columns;
    return true;
}

void machine_screen_dots(const machine *m, int first, int count, uint8_t *dots) {
    const board_video *v = &board_of(m)->video;
    int strips = m->video.strips, width = v->cell_width, columns = v->columns;
    for (int y = first; y < first + count; y++) {
        const strip *cell = shown(m)->strips + y / v->cell_height * columns * strips;
        int line = y % v->cell_height;
        for (int column = 0; column < columns; column++, cell += strips) {
            unsigned bits = (unsigned)cell[0].lines[line] << 8 | cell[strips - 1].lines[line];
            for (int dot = 0; dot < width; dot++) {
                *dots++ = bits >> (15 - dot) & 1;
            }
        }
    }
}

uint64_t machine_screen_hash(const machine *m) {
    const board_video *v = &board_of(m)->video;
    size_t strips = (size_t)v->rows * (size_t)v->columns * (size_t)m->video.strips;
    return v->present ? XXH3_64bits(shown(m)->strips, strips * sizeof(strip)) : 0;
}
