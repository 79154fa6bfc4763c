#include "desktop/selection.h"

#include "formats/text.h"

#include <stdlib.h>
#include <string.h>

static uint8_t code_at(const machine *m, int columns, int cell) {
    return machine_screen_cell(m, cell / columns, cell % columns).code;
}

/* Paths and addresses count as words. */
static bool is_in_word(uint8_t code) {
    return code > ' ' && !strchr("\"'`()[]{}<>,;|", code);
}

static bool joins(const machine *m, int columns, int cell, selection_unit unit) {
    return cell % columns != 0 &&
           (unit == SELECT_ROWS || (unit == SELECT_WORDS && is_in_word(code_at(m, columns, cell)) &&
                                    is_in_word(code_at(m, columns, cell - 1))));
}

selection selection_between(const machine *m, int anchor, int cell, selection_unit unit) {
    int columns = machine_screen_shape(m).columns;
    selection marked = {anchor < cell ? anchor : cell, (anchor < cell ? cell : anchor) + 1};
    while (joins(m, columns, marked.from, unit)) {
        marked.from--;
    }
    while (joins(m, columns, marked.to, unit)) {
        marked.to++;
    }
    return marked;
}

char *selection_text(const machine *m, selection marked) {
    int columns = machine_screen_shape(m).columns;
    char *text = malloc(5 * (size_t)(marked.to - marked.from) + 1);
    if (!text) {
        return NULL;
    }
    size_t length = 0;
    for (int cell = marked.from; cell < marked.to; cell++) {
        length += text_put_utf8(text_visible(code_at(m, columns, cell)), text + length);
        bool ends_row = (cell + 1) % columns == 0, is_last = cell + 1 == marked.to;
        while ((ends_row || is_last) && length > 0 && text[length - 1] == ' ') {
            length--;
        }
        if (ends_row && !is_last) {
            text[length++] = '\n';
        }
    }
    text[length] = 0;
    return text;
}
