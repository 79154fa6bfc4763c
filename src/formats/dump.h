/* ROM dumps as people save them, told apart by content: docs/dumps.md. */
#pragma once

#include "board/failure.h"

#include <stddef.h>
#include <stdint.h>

enum { DUMP_MAX_SIZE = 65536, DUMP_FILE_LIMIT = 4 * 1024 * 1024 };

typedef struct dump {
    uint8_t bytes[DUMP_MAX_SIZE]; /* from the lowest address; gaps are FF */
    size_t size;
    bool has_address; /* the file says where its first byte belongs */
    uint16_t address;
    const char *format; /* in words: "Intel HEX" */
    char remark[256];   /* what the user should know of how it was read, or empty */
} dump;

/* Of a zip that holds a program and a character generator, these take the one and the other.
 * "ARCHIVE.zip:NAME" names one file in a zip. */
bool dump_read(const char *path, dump *out, failure *why);
bool dump_read_font(const char *path, dump *out, failure *why);

/* dump_read() for a file in memory. `origin` names it in messages. */
bool dump_decode(const uint8_t *data, size_t size, const char *origin, dump *out, failure *why);

/* Cuts a dump down to `size` where the rest only repeats it or is all FF or 00, as when a chip is
 * read as a larger one, and words that in `remark`. Returns false where the rest is anything else.
 * A dump that fits already is left alone, with an empty remark. */
bool dump_cut_to(dump *image, size_t size, char *remark, size_t remark_size);

/* The smallest chip that dump_cut_to() could cut the dump to, or its size where there is none. */
size_t dump_chip_size(const dump *image);
