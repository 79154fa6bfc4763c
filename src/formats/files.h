/* Whole files in and out. */
#pragma once

#include "board/failure.h"

#include <stddef.h>
#include <stdint.h>

/* Owned bytes, with a NUL after the last. Release with free(data). */
typedef struct bytes {
    uint8_t *data;
    size_t size;
} bytes;

/* Reads all of a file; "-" is standard input. One of more than `limit` bytes is refused. */
bool file_read(const char *path, size_t limit, bytes *out, failure *why);

/* Replaces a file in one step, so that a failure leaves the old one. "-" is standard output, and
 * a device or a pipe is written in place. */
bool file_write(const char *path, const void *data, size_t size, failure *why);

/* Says, without creating anything, whether file_write() is likely to succeed: for before a run. */
bool file_can_write(const char *path, failure *why);

/* Whether both paths name one existing file, so that an output would destroy an input. */
bool file_is_same(const char *a, const char *b);

/* Writes the path of `name` in the folder of `neighbour`; an absolute name stays as it is. */
void file_beside(const char *neighbour, const char *name, char *path, size_t size);
