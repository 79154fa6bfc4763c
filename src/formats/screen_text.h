/* The screen as UTF-8, with pictures for control codes and trailing spaces cut. */
#pragma once

#include "board/machine.h"

enum { SCREEN_ROW_SIZE = 3 * BOARD_MAX_COLUMNS + 1 };

/* A row, counted from 0. */
void screen_row_text(const machine *m, int row, char text[SCREEN_ROW_SIZE]);

/* The same row with "#" for a reverse cell and a space for any other. */
void screen_row_reverse(const machine *m, int row, char text[SCREEN_ROW_SIZE]);

/* Every row, each ended by LF. Release with free(); NULL when memory is short. */
char *screen_text(const machine *m);
