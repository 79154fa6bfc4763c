/* The board's signals and the CPU's pins as a value change dump: docs/debugger.md. */
#pragma once

#include "board/inspect.h"
#include "formats/vcd.h"

enum { CPU_PIN_COUNT = 7, PIN_COUNT = SIGNAL_COUNT + CPU_PIN_COUNT };

typedef struct pin_trace {
    machine *m;
    bool chosen[PIN_COUNT];
    int wires[PIN_COUNT];
    int64_t units_a_second;
    vcd_writer vcd;
} pin_trace;

/* `patterns` are shell patterns with commas between, or NULL for the pins that change slowly. */
bool pin_trace_choose(pin_trace *trace, machine *m, const char *patterns, failure *why);

void pin_trace_begin(pin_trace *trace, FILE *out);
void pin_trace_end(pin_trace *trace);
