#include "workbench/probe/code_map.h"

#include "workbench/opcodes.h"

#include <string.h>

enum { LXI_SP = 0x31, MVI_A = 0x3E, SUB_A = 0x97, XRA_A = 0xAF, JMP = 0xC3 };
enum { OUT = 0xD3, IN = 0xDB, SPHL = 0xF9 };
enum { INSIDE_INSTRUCTION, INSTRUCTION, AFTER_A_DEAD_END };

typedef struct sweep {
    uint8_t starts[FIRST_PORT];
    uint16_t targets[FIRST_PORT / 3];
    int target_count, size;
} sweep;

/* 8080 code falls into step within a few bytes, so one pass through it and its data will do. */
static void sweep_code(const uint8_t *bytes, int size, sweep *code) {
    memset(code, 0, sizeof *code);
    code->size = size;
    bool goes_on = true;
    for (int at = 0; at < size; at += opcode_length(bytes[at])) {
        const opcode *op = &opcodes[bytes[at]];
        code->starts[at] = goes_on ? INSTRUCTION : AFTER_A_DEAD_END;
        goes_on = opcode_goes_on(bytes[at]);
        if (op->operand == OPERAND_TARGET && !op->undocumented && at + 2 < size) {
            code->targets[code->target_count++] = opcode_value(bytes + at);
        }
    }
}

/* Only a jump can reach what follows a RET or a JMP, so a target there is the best sign. */
static int score_at(const sweep *code, int base, load_evidence *evidence) {
    static const int worth[] = {
        [INSIDE_INSTRUCTION] = 1, [INSTRUCTION] = 3, [AFTER_A_DEAD_END] = 6};
    *evidence = (load_evidence){.base = base, .jumps = code->target_count};
    int score = 0;
    for (int i = 0; i < code->target_count; i++) {
        int offset = code->targets[i] - base;
        if (offset >= 0 && offset < code->size) {
            score += worth[code->starts[offset]];
            evidence->fitting += code->starts[offset] != INSIDE_INSTRUCTION;
        }
    }
    return score;
}

load_evidence code_fit_at(const uint8_t *bytes, int size, int base) {
    sweep code;
    load_evidence evidence;
    sweep_code(bytes, size, &code);
    score_at(&code, base, &evidence);
    return evidence;
}

load_evidence code_find_load(const uint8_t *bytes, int size) {
    sweep code;
    load_evidence best, other;
    sweep_code(bytes, size, &code);
    int best_score = score_at(&code, 0, &best);
    for (int base = 256; base + size <= FIRST_PORT; base += 256) {
        int score = score_at(&code, base, &other);
        if (score > best_score) {
            best_score = score;
            best = other;
        }
    }
    return best;
}

static const uint8_t *instruction_at(const rom_image *rom, int address) {
    const uint8_t *code = rom_holds(rom, address) ? rom->bytes + (address - rom->base) : NULL;
    return code && rom_holds(rom, address + opcode_length(*code) - 1) ? code : NULL;
}

static bool makes_its_own_stack(const rom_image *rom, int address) {
    for (int step = 0; step < 200; step++) {
        const uint8_t *code = instruction_at(rom, address);
        if (!code || *code == LXI_SP || *code == SPHL) {
            return code != NULL;
        }
        opcode_flow flow = opcodes[*code].flow;
        if ((flow != FLOW_NEXT && flow != FLOW_JUMP && flow != FLOW_JUMP_IF) ||
            strcmp(opcodes[*code].mnemonic, "PUSH") == 0) {
            return false;
        }
        address = flow == FLOW_JUMP ? opcode_value(code) : address + opcode_length(*code);
    }
    return false;
}

/* The entries of a jump table at the start, and the code after it, which may be its last. */
static int table_length(const rom_image *rom) {
    int length = 0;
    while (3 * length + 3 < rom->size && rom->bytes[3 * length] == JMP) {
        length++;
    }
    return length + 1;
}

int code_find_entries(const rom_image *rom, uint16_t entries[MAX_ENTRIES]) {
    int count = 0;
    entries[count++] = (uint16_t)rom->base;
    for (int i = 1; i < table_length(rom) && count < MAX_ENTRIES; i++) {
        if (makes_its_own_stack(rom, rom->base + 3 * i)) {
            entries[count++] = (uint16_t)(rom->base + 3 * i);
        }
    }
    return count;
}

static void mark_reachable(const rom_image *rom, bool reached[FIRST_PORT]) {
    for (bool again = true; again;) {
        again = false;
        for (int at = rom->base; at < rom->base + rom->size; at++) {
            const uint8_t *code = reached[at] ? instruction_at(rom, at) : NULL;
            if (!code || opcodes[*code].undocumented) {
                continue;
            }
            if (opcode_goes_on(*code)) {
                reached[(uint16_t)(at + opcode_length(*code))] = true;
            }
            if (opcode_has_target(*code) && !reached[opcode_value(code)]) {
                reached[opcode_value(code)] = true;
                again |= opcode_value(code) < at;
            }
        }
    }
}

void code_find_ports(const rom_image *rom, const sandbox_state *run, port_use *ports) {
    bool reached[FIRST_PORT];
    for (int at = 0; at < FIRST_PORT; at++) {
        reached[at] = run->marks[at] & MARK_EXECUTED;
    }
    for (int i = 0; i < table_length(rom); i++) {
        reached[rom->base + 3 * i] = true;
    }
    mark_reachable(rom, reached);
    memset(ports, 0, sizeof *ports);
    int a = -1;
    for (int at = rom->base; at < rom->base + rom->size; at++) {
        const uint8_t *code = reached[at] ? instruction_at(rom, at) : NULL;
        if (code && *code == OUT) {
            ports->is_written[code[1]] = true;
            if (a >= 0 && ports->constants.count < JOURNAL_SIZE) {
                ports->constants.entries[ports->constants.count++] =
                    (bus_access){FIRST_PORT + code[1], (uint16_t)at, (uint8_t)a, .is_write = true};
            }
        } else if (code) {
            if (*code == IN) {
                ports->is_read[code[1]] = true;
            }
            a = *code == MVI_A ? code[1] : *code == XRA_A || *code == SUB_A ? 0 : -1;
        }
    }
}
