#include "workbench/traces/instruction_trace.h"

#include "workbench/cpu_text.h"

#include <inttypes.h>

static void write_line(const instruction_trace *trace) {
    char bytes_text[CODE_TEXT_SIZE], text[CODE_TEXT_SIZE], registers[CODE_TEXT_SIZE];
    char place[CODE_TEXT_SIZE] = "(interrupt)";
    code_bytes_text(trace->code, bytes_text);
    code_named_text(trace->names, trace->code, text);
    cpu_registers_text(&trace->before, registers);
    if (!trace->is_interrupt) {
        code_place_text(trace->names.map, trace->before.pc, place);
    }
    fprintf(trace->out, "%10" PRId64 "  %04X  %-8s  %-26s %s%s%s\n", trace->before.t,
            trace->before.pc, bytes_text, text, registers, *place ? "  " : "", place);
}

/* The bytes are those on the bus, which are not in memory when an interrupt supplies them. */
static void see_cycle(void *context, i8080_cycle *cycle, bool decoded) {
    (void)decoded;
    instruction_trace *trace = context;
    if (cycle_begins_instruction(cycle)) {
        trace->byte_count = 0;
        trace->before.t = cycle->t;
        trace->before.pc = cycle->address;
        trace->is_interrupt = cycle->status != I8080_FETCH;
        machine_stop(trace->m);
    } else if (trace->byte_count == opcode_length(trace->code[0])) {
        return;
    }
    trace->code[trace->byte_count++] = cycle->data;
    if (trace->byte_count == opcode_length(trace->code[0])) {
        write_line(trace);
    }
}

void instruction_trace_begin(instruction_trace *trace, machine *m, const source_map *map,
                             FILE *out) {
    *trace = (instruction_trace){.m = m, .names = {&machine_get_parts(m)->board, map}, .out = out};
    instruction_trace_note(trace);
    machine_observe(m, see_cycle, trace);
}

void instruction_trace_note(instruction_trace *trace) {
    trace->before = *machine_cpu(trace->m);
}

void instruction_trace_end(instruction_trace *trace) {
    machine_unobserve(trace->m, see_cycle, trace);
}
