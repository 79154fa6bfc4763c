/* The 8080's instruction set, for the tools that write, read and follow its code. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* What the bytes after the opcode are. */
typedef enum opcode_operand {
    OPERAND_NONE,
    OPERAND_BYTE,
    OPERAND_PORT,
    OPERAND_WORD,   /* a number, or perhaps an address */
    OPERAND_SOURCE, /* an address that is read */
    OPERAND_STORE,  /* an address that is written */
    OPERAND_TARGET, /* an address of code */
} opcode_operand;

typedef enum opcode_flow {
    FLOW_NEXT,
    FLOW_JUMP,
    FLOW_JUMP_IF,
    FLOW_CALL, /* RST too */
    FLOW_CALL_IF,
    FLOW_RETURN,
    FLOW_RETURN_IF,
    FLOW_INDIRECT, /* PCHL */
    FLOW_HALT,
} opcode_flow;

typedef struct opcode {
    const char *mnemonic;
    const char *fixed; /* the operands that are part of the opcode: "A,M", "SP", "7" or "" */
    opcode_operand operand;
    opcode_flow flow;
    bool undocumented; /* a second code for the same instruction, which no assembler writes */
} opcode;

extern const opcode opcodes[256];

enum { OPCODE_MAX_LENGTH = 3 };

/* In bytes, with the operand. */
int opcode_length(uint8_t code);

/* The operand of the instruction at `code`, or the address that an RST calls. */
uint16_t opcode_value(const uint8_t *code);

/* Whether opcode_value() is an address that the instruction may jump to or call. */
bool opcode_has_target(uint8_t code);

/* Whether the instruction that follows in memory can be reached, at once or by a return. */
bool opcode_goes_on(uint8_t code);

/* The documented opcode, or -1. Case is ignored, and a NULL `fixed` matches any. */
int opcode_find(const char *mnemonic, const char *fixed);
