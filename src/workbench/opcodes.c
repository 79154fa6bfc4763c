#include "workbench/opcodes.h"

#include <ctype.h>
#include <strings.h>

#define PLAIN(mnemonic, fixed)                                                                     \
    { mnemonic, fixed, OPERAND_NONE, FLOW_NEXT, false }
#define WITH(mnemonic, fixed, operand)                                                             \
    { mnemonic, fixed, OPERAND_##operand, FLOW_NEXT, false }
#define GOES(mnemonic, fixed, operand, flow)                                                       \
    { mnemonic, fixed, OPERAND_##operand, FLOW_##flow, false }
#define ALIAS(mnemonic, operand, flow)                                                             \
    { mnemonic, "", OPERAND_##operand, FLOW_##flow, true }

/* Eight opcodes whose low three bits choose a register. */
#define EACH(mnemonic, first)                                                                      \
    PLAIN(mnemonic, first "B"), PLAIN(mnemonic, first "C"), PLAIN(mnemonic, first "D"),            \
        PLAIN(mnemonic, first "E"), PLAIN(mnemonic, first "H"), PLAIN(mnemonic, first "L"),        \
        PLAIN(mnemonic, first "M"), PLAIN(mnemonic, first "A")

// clang-format off
const opcode opcodes[256] = {
    [0x00] = PLAIN("NOP", ""), WITH("LXI", "B", WORD), PLAIN("STAX", "B"),
    PLAIN("INX", "B"), PLAIN("INR", "B"), PLAIN("DCR", "B"), WITH("MVI", "B", BYTE), PLAIN("RLC", ""),
    [0x08] = ALIAS("NOP", NONE, NEXT), PLAIN("DAD", "B"), PLAIN("LDAX", "B"),
    PLAIN("DCX", "B"), PLAIN("INR", "C"), PLAIN("DCR", "C"), WITH("MVI", "C", BYTE), PLAIN("RRC", ""),
    [0x10] = ALIAS("NOP", NONE, NEXT), WITH("LXI", "D", WORD), PLAIN("STAX", "D"),
    PLAIN("INX", "D"), PLAIN("INR", "D"), PLAIN("DCR", "D"), WITH("MVI", "D", BYTE), PLAIN("RAL", ""),
    [0x18] = ALIAS("NOP", NONE, NEXT), PLAIN("DAD", "D"), PLAIN("LDAX", "D"),
    PLAIN("DCX", "D"), PLAIN("INR", "E"), PLAIN("DCR", "E"), WITH("MVI", "E", BYTE), PLAIN("RAR", ""),
    [0x20] = ALIAS("NOP", NONE, NEXT), WITH("LXI", "H", WORD), WITH("SHLD", "", STORE),
    PLAIN("INX", "H"), PLAIN("INR", "H"), PLAIN("DCR", "H"), WITH("MVI", "H", BYTE), PLAIN("DAA", ""),
    [0x28] = ALIAS("NOP", NONE, NEXT), PLAIN("DAD", "H"), WITH("LHLD", "", SOURCE),
    PLAIN("DCX", "H"), PLAIN("INR", "L"), PLAIN("DCR", "L"), WITH("MVI", "L", BYTE), PLAIN("CMA", ""),
    [0x30] = ALIAS("NOP", NONE, NEXT), WITH("LXI", "SP", WORD), WITH("STA", "", STORE),
    PLAIN("INX", "SP"), PLAIN("INR", "M"), PLAIN("DCR", "M"), WITH("MVI", "M", BYTE), PLAIN("STC", ""),
    [0x38] = ALIAS("NOP", NONE, NEXT), PLAIN("DAD", "SP"), WITH("LDA", "", SOURCE),
    PLAIN("DCX", "SP"), PLAIN("INR", "A"), PLAIN("DCR", "A"), WITH("MVI", "A", BYTE), PLAIN("CMC", ""),

    [0x40] = EACH("MOV", "B,"), EACH("MOV", "C,"), EACH("MOV", "D,"), EACH("MOV", "E,"),
    [0x60] = EACH("MOV", "H,"), EACH("MOV", "L,"),
    [0x70] = PLAIN("MOV", "M,B"), PLAIN("MOV", "M,C"), PLAIN("MOV", "M,D"), PLAIN("MOV", "M,E"),
    PLAIN("MOV", "M,H"), PLAIN("MOV", "M,L"), GOES("HLT", "", NONE, HALT), PLAIN("MOV", "M,A"),
    [0x78] = EACH("MOV", "A,"),
    [0x80] = EACH("ADD", ""), EACH("ADC", ""), EACH("SUB", ""), EACH("SBB", ""),
    [0xA0] = EACH("ANA", ""), EACH("XRA", ""), EACH("ORA", ""), EACH("CMP", ""),

    [0xC0] = GOES("RNZ", "", NONE, RETURN_IF), PLAIN("POP", "B"),
    GOES("JNZ", "", TARGET, JUMP_IF), GOES("JMP", "", TARGET, JUMP), GOES("CNZ", "", TARGET, CALL_IF),
    PLAIN("PUSH", "B"), WITH("ADI", "", BYTE), GOES("RST", "0", NONE, CALL),
    [0xC8] = GOES("RZ", "", NONE, RETURN_IF), GOES("RET", "", NONE, RETURN),
    GOES("JZ", "", TARGET, JUMP_IF), ALIAS("JMP", TARGET, JUMP), GOES("CZ", "", TARGET, CALL_IF),
    GOES("CALL", "", TARGET, CALL), WITH("ACI", "", BYTE), GOES("RST", "1", NONE, CALL),
    [0xD0] = GOES("RNC", "", NONE, RETURN_IF), PLAIN("POP", "D"),
    GOES("JNC", "", TARGET, JUMP_IF), WITH("OUT", "", PORT), GOES("CNC", "", TARGET, CALL_IF),
    PLAIN("PUSH", "D"), WITH("SUI", "", BYTE), GOES("RST", "2", NONE, CALL),
    [0xD8] = GOES("RC", "", NONE, RETURN_IF), ALIAS("RET", NONE, RETURN),
    GOES("JC", "", TARGET, JUMP_IF), WITH("IN", "", PORT), GOES("CC", "", TARGET, CALL_IF),
    ALIAS("CALL", TARGET, CALL), WITH("SBI", "", BYTE), GOES("RST", "3", NONE, CALL),
    [0xE0] = GOES("RPO", "", NONE, RETURN_IF), PLAIN("POP", "H"),
    GOES("JPO", "", TARGET, JUMP_IF), PLAIN("XTHL", ""), GOES("CPO", "", TARGET, CALL_IF),
    PLAIN("PUSH", "H"), WITH("ANI", "", BYTE), GOES("RST", "4", NONE, CALL),
    [0xE8] = GOES("RPE", "", NONE, RETURN_IF), GOES("PCHL", "", NONE, INDIRECT),
    GOES("JPE", "", TARGET, JUMP_IF), PLAIN("XCHG", ""), GOES("CPE", "", TARGET, CALL_IF),
    ALIAS("CALL", TARGET, CALL), WITH("XRI", "", BYTE), GOES("RST", "5", NONE, CALL),
    [0xF0] = GOES("RP", "", NONE, RETURN_IF), PLAIN("POP", "PSW"),
    GOES("JP", "", TARGET, JUMP_IF), PLAIN("DI", ""), GOES("CP", "", TARGET, CALL_IF),
    PLAIN("PUSH", "PSW"), WITH("ORI", "", BYTE), GOES("RST", "6", NONE, CALL),
    [0xF8] = GOES("RM", "", NONE, RETURN_IF), PLAIN("SPHL", ""),
    GOES("JM", "", TARGET, JUMP_IF), PLAIN("EI", ""), GOES("CM", "", TARGET, CALL_IF),
    ALIAS("CALL", TARGET, CALL), WITH("CPI", "", BYTE), GOES("RST", "7", NONE, CALL),
};
// clang-format on

int opcode_length(uint8_t code) {
    switch (opcodes[code].operand) {
    case OPERAND_NONE: return 1;
    case OPERAND_BYTE:
    case OPERAND_PORT: return 2;
    default: return 3;
    }
}

uint16_t opcode_value(const uint8_t *code) {
    switch (opcode_length(code[0])) {
    case 1: return code[0] & 0x38;
    case 2: return code[1];
    default: return (uint16_t)(code[2] << 8 | code[1]);
    }
}

bool opcode_has_target(uint8_t code) {
    return opcodes[code].operand == OPERAND_TARGET || opcodes[code].flow == FLOW_CALL;
}

bool opcode_goes_on(uint8_t code) {
    opcode_flow flow = opcodes[code].flow;
    return flow != FLOW_JUMP && flow != FLOW_RETURN && flow != FLOW_INDIRECT;
}

int opcode_find(const char *mnemonic, const char *fixed) {
    int initial = toupper((unsigned char)mnemonic[0]);
    for (int code = 0; code < 256; code++) {
        const opcode *entry = &opcodes[code];
        if (entry->mnemonic[0] == initial && !entry->undocumented &&
            strcasecmp(entry->mnemonic, mnemonic) == 0 &&
            (!fixed || strcasecmp(entry->fixed, fixed) == 0)) {
            return code;
        }
    }
    return -1;
}
