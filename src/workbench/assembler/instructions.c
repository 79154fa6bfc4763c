#include "workbench/assembler/state.h"
#include "workbench/opcodes.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

static const char *const register_names[] = {"B", "C", "D", "E", "H", "L", "M", "A", "SP", "PSW"};

int register_index(assembler *a, const char *text) {
    for (size_t i = 0; i < sizeof register_names / sizeof *register_names; i++) {
        if (strcasecmp(text, register_names[i]) == 0) {
            return (int)i;
        }
    }
    char name[NAME_SIZE];
    const symbol *alias = text[name_copy(text, name)] ? NULL : symbol_find(a, name, false);
    return alias && alias->kind == SYMBOL_REGISTER ? (int)alias->value : -1;
}

static int count_fixed(const opcode *form) {
    return !*form->fixed ? 0 : strchr(form->fixed, ',') ? 2 : 1;
}

/* Spells the operands that are part of the opcode as the table does. */
static bool take_fixed(assembler *a, const opcode *form, statement *s, char *fixed) {
    if (isdigit((unsigned char)*form->fixed)) {
        int number;
        bool ok = evaluate_within(a, operand_take(&s->operands), 0, 7, form->mnemonic, &number);
        fixed[0] = (char)('0' + number);
        return ok;
    }
    for (int i = 0; i < count_fixed(form); i++) {
        const char *text = operand_take(&s->operands);
        int index = register_index(a, text);
        if (index < 0) {
            return complain(a, "%s needs a register, not \"%.20s\"", form->mnemonic, text);
        }
        fixed = stpcpy(stpcpy(fixed, i ? "," : ""), register_names[index]);
    }
    return true;
}

static bool encode(assembler *a, uint8_t first, statement *s, uint8_t code[OPCODE_MAX_LENGTH]) {
    const opcode *form = &opcodes[first];
    int count = count_fixed(form) + (form->operand != OPERAND_NONE);
    char fixed[sizeof "PSW,PSW"] = "";
    if (!has_operands(a, s, count, count) || !take_fixed(a, form, s, fixed)) {
        return false;
    }
    int found = opcode_find(form->mnemonic, fixed);
    if (found < 0) {
        return complain(a, "the 8080 has no %s %s", form->mnemonic, fixed);
    }
    uint16_t value = opcode_length(first) == 3   ? evaluate_word(a, s->operands)
                     : opcode_length(first) == 2 ? evaluate_byte(a, s->operands)
                                                 : 0;
    code[0] = (uint8_t)found;
    code[1] = (uint8_t)value;
    code[2] = (uint8_t)(value >> 8);
    return true;
}

/* A faulty instruction takes its room too, so that labels stay where they are. */
void instruction_assemble(assembler *a, statement *s) {
    uint8_t first = (uint8_t)opcode_find(s->operation, NULL), code[OPCODE_MAX_LENGTH] = {0};
    encode(a, first, s, code);
    int from = a->now.location;
    for (int i = 0; i < opcode_length(first); i++) {
        emit(a, code[i]);
    }
    note_span(a, from, true);
}
