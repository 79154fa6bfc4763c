/* A line of text for each instruction that runs: docs/debugger.md. */
#pragma once

#include "board/inspect.h"
#include "workbench/code_text.h"
#include "workbench/opcodes.h"

#include <stdio.h>

typedef struct instruction_trace {
    machine *m;
    code_names names;
    FILE *out;
    i8080 before;
    bool is_interrupt;
    int byte_count;
    uint8_t code[OPCODE_MAX_LENGTH];
} instruction_trace;

/* From here on the machine stops after each instruction, and instruction_trace_note() must be
 * called at each stop, since the registers can only be had between runs. */
void instruction_trace_begin(instruction_trace *trace, machine *m, const source_map *map,
                             FILE *out);
void instruction_trace_note(instruction_trace *trace);
void instruction_trace_end(instruction_trace *trace);
