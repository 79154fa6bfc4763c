/* Board files: docs/board-files.md. */
#pragma once

#include "board/description.h"

enum { BOARD_FILE_FORMAT = 1, BOARD_FILE_LIMIT = 256 * 1024 };

/* `text` is as text_decode() makes it. `origin` names it in messages. */
bool board_file_parse(const char *text, const char *origin, board_description *board, failure *why);
