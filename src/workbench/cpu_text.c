#include "workbench/cpu_text.h"

#include <stdio.h>

static char flag_letter(const i8080 *cpu, uint8_t flag, char letter) {
    return cpu->f & flag ? letter : '-';
}

void cpu_registers_text(const i8080 *cpu, char text[CODE_TEXT_SIZE]) {
    snprintf(text, CODE_TEXT_SIZE, "A=%02X BC=%04X DE=%04X HL=%04X SP=%04X %c%c%c%c%c %s", cpu->a,
             cpu->bc, cpu->de, cpu->hl, cpu->sp, flag_letter(cpu, I8080_SIGN, 'S'),
             flag_letter(cpu, I8080_ZERO, 'Z'), flag_letter(cpu, I8080_AUX_CARRY, 'A'),
             flag_letter(cpu, I8080_PARITY, 'P'), flag_letter(cpu, I8080_CARRY, 'C'),
             cpu->inte ? "EI" : "DI");
}

const char *cpu_cycle_name(uint8_t status) {
    switch (status) {
    case I8080_FETCH: return "fetch";
    case I8080_READ: return "read";
    case I8080_WRITE: return "write";
    case I8080_STACK_READ: return "stack read";
    case I8080_STACK_WRITE: return "stack write";
    case I8080_INPUT: return "input";
    case I8080_OUTPUT: return "output";
    case I8080_HALT: return "halt";
    default: return "acknowledge";
    }
}
