/* Tells an image's instructions from its data. */
#pragma once

#include "workbench/disassembler/disassembler.h"

/* What is known of each address. */
enum {
    MARK_OPCODE = 1 << 0,
    MARK_OPERAND = 1 << 1,
    MARK_POINTER = 1 << 2, /* the first byte of a word of data that is an address of code */
    MARK_JUMPED_TO = 1 << 3,
    MARK_CALLED = 1 << 4,
    MARK_USED = 1 << 5, /* an operand or a pointer names it */
    MARK_ENTRY = 1 << 6,
    MARK_GUESSED = 1 << 7, /* code that no path was found to begins here */
    MARK_CODE = MARK_OPCODE | MARK_OPERAND,
};

typedef struct code_survey {
    int first, end; /* the image's addresses */
    uint8_t memory[0x10000 + 2], marks[0x10000 + 2];
} code_survey;

/* Release with free(); NULL when memory is short. */
code_survey *code_find(const disassembly_request *request);

static inline bool survey_covers(const code_survey *survey, int address) {
    return address >= survey->first && address < survey->end;
}

static inline uint16_t survey_word(const code_survey *survey, int address) {
    return (uint16_t)(survey->memory[address + 1] << 8 | survey->memory[address]);
}

/* Whether the instruction's operand is taken for an address in the image. */
bool survey_operand_is_address(const code_survey *survey, int instruction);

/* How many printable characters begin here, up to `end`. */
int survey_text_length(const code_survey *survey, int address, int end);
