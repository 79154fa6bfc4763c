/* Lines from standard input, without ever waiting for one, so that a window stays live. On a
 * terminal they are edited with libedit. */
#pragma once

#include "board/failure.h"

#include <stddef.h>

typedef struct console console;

/* Gives the words that Tab completes, and NULL after the last. */
typedef const char *console_words(size_t index);

/* NULL on failure. */
console *console_open(const char *prompt, console_words *words, failure *why);
void console_close(console *c);

bool console_is_terminal(const console *c);

typedef enum console_result {
    CONSOLE_WAITS,
    CONSOLE_LINE,
    CONSOLE_END,
    CONSOLE_FAILED
} console_result;

/* Prompts, if it has not, and reads what has come. The line is valid until the next call. */
console_result console_read(console *c, const char **line, failure *why);

/* Drops what has been typed of a line. */
void console_cancel(console *c);
