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
} dump;

bool dump_read(const char *path, dump *out, failure *why);

/* Cuts a dump down to `size` where the rest only repeats it or is FF, as when a chip is read as a
 * larger one, and words that in `remark`. Returns false where the rest is anything else. */
bool dump_cut_to(dump *image, size_t size, char *remark, size_t remark_size);
