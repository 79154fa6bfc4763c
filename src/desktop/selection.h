/* Text marked with the mouse. Cells are numbered along the rows, from 0. */
#pragma once

#include "board/machine.h"

typedef enum selection_unit { SELECT_CELLS, SELECT_WORDS, SELECT_ROWS } selection_unit;

typedef struct selection {
    int from, to; /* `to` is past the last cell; nothing is marked where they are equal */
} selection;

/* From one cell to another, in either order and with both, widened to whole units. */
selection selection_between(const machine *m, int anchor, int cell, selection_unit unit);

/* As UTF-8, with rows cut of trailing spaces. Release with free(); NULL when memory is short. */
char *selection_text(const machine *m, selection marked);
