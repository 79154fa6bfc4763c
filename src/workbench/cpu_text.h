/* The CPU's state and its machine cycles, for the debugger and the traces. */
#pragma once

#include "chips/i8080.h"
#include "workbench/code_text.h"

/* Whether a machine cycle is the first of an instruction. */
static inline bool cycle_begins_instruction(const i8080_cycle *cycle) {
    return cycle->status == I8080_FETCH || cycle->status == I8080_ACKNOWLEDGE ||
           cycle->status == I8080_ACKNOWLEDGE_HALTED;
}

/* "A=00 BC=0000 DE=0000 HL=0000 SP=0000 -Z-P- EI" */
void cpu_registers_text(const i8080 *cpu, char text[CODE_TEXT_SIZE]);

/* "stack write" */
const char *cpu_cycle_name(uint8_t status);
