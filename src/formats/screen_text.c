#include "formats/screen_text.h"

#include "formats/text.h"

#include <stdlib.h>
#include <string.h>

static void write_row(const machine *m, int row, bool marks, char text[SCREEN_ROW_SIZE]) {
    size_t length = 0, kept = 0;
    for (int column = 0, columns = machine_screen_shape(m).columns; column < columns; column++) {
        screen_cell cell = machine_screen_cell(m, row, column);
        uint32_t point = !marks ? text_visible(cell.code) : cell.reverse ? '#' : ' ';
        length += text_put_utf8(point, text + length);
        kept = point == ' ' ? kept : length;
    }
    text[kept] = '\0';
}

void screen_row_text(const machine *m, int row, char text[SCREEN_ROW_SIZE]) {
    write_row(m, row, false, text);
}

void screen_row_reverse(const machine *m, int row, char text[SCREEN_ROW_SIZE]) {
    write_row(m, row, true, text);
}

char *screen_text(const machine *m) {
    int rows = machine_screen_shape(m).rows;
    char *text = calloc((size_t)rows + 1, SCREEN_ROW_SIZE), *end = text;
    for (int row = 0; text && row < rows; row++) {
        screen_row_text(m, row, end);
        end += strlen(end);
        *end++ = '\n';
        *end = '\0';
    }
    return text;
}
