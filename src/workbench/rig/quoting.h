/* Bytes from a ROM or a script, written so that they stay text. */
#pragma once

#include <stddef.h>
#include <stdio.h>

/* As valid UTF-8 in which every control code but LF is a picture. `data` has a NUL after it. */
void quote_text(FILE *out, const char *data, size_t size);

/* As a Lua string literal of printable ASCII. */
void quote_bytes(FILE *out, const void *data, size_t size);

/* The same for screen text, whose pictures of control codes stay as they are. */
void quote_screen_row(FILE *out, const char *text, size_t size);

/* Each line of `text` after `prefix`. */
void quote_lines(FILE *out, const char *prefix, const char *text);
