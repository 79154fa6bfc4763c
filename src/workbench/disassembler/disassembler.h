/* Turns an image into source that assembles to the same bytes: docs/disassembler.md. */
#pragma once

#include "workbench/code_text.h"

typedef struct disassembly_request {
    const uint8_t *image;
    size_t size; /* 1 at least, and it must end within the address space */
    uint16_t address;
    const uint16_t *entries; /* besides the first byte and the board's vectors */
    int entry_count;
    bool is_data; /* only `entries` are code */
    code_names names;
} disassembly_request;

/* Release with free(); NULL when memory is short. */
char *disassemble(const disassembly_request *request);
