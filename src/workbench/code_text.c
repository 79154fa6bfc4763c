#include "workbench/code_text.h"

#include "workbench/opcodes.h"

#include <stdio.h>

/* A smaller operand of LXI is more often a count than the address of a label. */
enum { LEAST_POINTER = 0x100 };

void code_number_text(unsigned value, int digits, char text[CODE_TEXT_SIZE]) {
    bool begins_with_letter = value >> 4 * (digits - 1) > 9;
    snprintf(text, CODE_TEXT_SIZE, "%s%0*Xh", begins_with_letter ? "0" : "", digits & 7, value);
}

void code_instruction_text(const uint8_t *code, const char *operand, int width,
                           char text[CODE_TEXT_SIZE]) {
    const opcode *form = &opcodes[code[0]];
    char number[CODE_TEXT_SIZE] = "";
    if (form->operand != OPERAND_NONE && !operand) {
        code_number_text(opcode_value(code), 2 * (opcode_length(code[0]) - 1), number);
    }
    operand = operand ? operand : number;
    snprintf(text, CODE_TEXT_SIZE, "%-*s%s%s%.140s", *form->fixed || *operand ? width : 0,
             form->mnemonic, form->fixed, *form->fixed && *operand ? "," : "", operand);
}

void code_bytes_text(const uint8_t *code, char text[CODE_TEXT_SIZE]) {
    for (int i = 0; i < opcode_length(code[0]); i++) {
        text += snprintf(text, sizeof " FF", i ? " %02X" : "%02X", code[i]);
    }
}

bool code_device_name(const board_description *board, const uint8_t *code,
                      char name[BOARD_NAME_SIZE]) {
    const opcode *form = &opcodes[code[0]];
    bool is_port = form->operand == OPERAND_PORT;
    bool is_write = form->operand == OPERAND_STORE || (is_port && form->mnemonic[0] == 'O');
    return board && (is_port || is_write || form->operand == OPERAND_SOURCE) &&
           board_device_name(board, is_port, opcode_value(code), is_write, name);
}

bool code_place_text(const source_map *map, uint16_t address, char text[CODE_TEXT_SIZE]) {
    const map_symbol *label = source_map_label_before(map, address, true);
    if (label && label->value != address) {
        unsigned offset = (unsigned)(address - label->value);
        snprintf(text, CODE_TEXT_SIZE, offset < 10 ? "%.128s+%X" : "%.128s+%02X", label->name,
                 offset);
    } else {
        snprintf(text, CODE_TEXT_SIZE, "%.128s", label ? label->name : "");
    }
    return label != NULL;
}

static bool operand_name(code_names names, const uint8_t *code, char text[CODE_TEXT_SIZE]) {
    uint16_t value = opcode_value(code);
    if (opcodes[code[0]].operand == OPERAND_WORD) {
        const map_symbol *label = source_map_label_before(names.map, value, true);
        return value >= LEAST_POINTER && label && label->value == value &&
               code_place_text(names.map, value, text);
    }
    return code_device_name(names.board, code, text) ||
           (opcode_length(code[0]) == 3 && code_place_text(names.map, value, text));
}

void code_named_text(code_names names, const uint8_t *code, char text[CODE_TEXT_SIZE]) {
    char name[CODE_TEXT_SIZE];
    code_instruction_text(code, operand_name(names, code, name) ? name : NULL, sizeof "CALL", text);
}
