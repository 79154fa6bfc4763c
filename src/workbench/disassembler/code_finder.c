/* First the paths from the entry points are followed. Then what is left is searched for code that
 * only a computed jump reaches. */
#include "workbench/disassembler/code_finder.h"

#include "workbench/opcodes.h"

#include <stdlib.h>
#include <string.h>

enum {
    NOP = 0x00,
    JMP = 0xC3,
    POP_B = 0xC1,
    PUSH_B = 0xC5,
    XTHL = 0xE3,
    PCHL = 0xE9,
    EI = 0xFB,
    RST_7 = 0xFF,
    PAIR_BITS = 0x30,
};

enum { VECTORS_END = 0x40, LONGEST_GUESS = 200, LEAST_TEXT = 6, LEAST_TABLE = 3, GUESS_ROUNDS = 8 };

typedef struct finder {
    code_survey *survey;
    bool enables_interrupts;
    bool in_a_word[0x10000]; /* some two bytes of the image spell this address */
    bool queued[0x10000];
    uint16_t queue[0x10000];
    int queue_length;
} finder;

int survey_text_length(const code_survey *survey, int address, int end) {
    int at = address;
    while (at < end && survey->memory[at] >= ' ' && survey->memory[at] <= '~') {
        at++;
    }
    return at - address;
}

static bool is_free(const code_survey *s, int address, int length) {
    for (int at = address; at < address + length; at++) {
        if (!survey_covers(s, at) || s->marks[at] & (MARK_CODE | MARK_POINTER)) {
            return false;
        }
    }
    return true;
}

static void enqueue(finder *f, int address, uint8_t mark) {
    f->survey->marks[address] |= mark;
    if (survey_covers(f->survey, address) && !f->queued[address]) {
        f->queued[address] = true;
        f->queue[f->queue_length++] = (uint16_t)address;
    }
}

/* A routine that begins by taking its return address has data after each call, or never returns. */
static bool takes_return_address(const code_survey *s, int routine) {
    if (survey_covers(s, routine) && s->memory[routine] == JMP) {
        routine = survey_word(s, routine + 1);
    }
    return survey_covers(s, routine) &&
           (s->memory[routine] == XTHL || (s->memory[routine] & ~PAIR_BITS) == POP_B);
}

static bool goes_on(const code_survey *s, int address) {
    const uint8_t *code = &s->memory[address];
    /* FF is what an erased EPROM holds, and RST 7 is the usual interrupt. */
    bool is_filler = code[0] == RST_7 && code[1] == RST_7;
    return opcode_goes_on(code[0]) && !is_filler &&
           !(opcodes[code[0]].flow == FLOW_CALL && takes_return_address(s, opcode_value(code)));
}

/* LXI, and then PCHL or a PUSH of the same pair: a jump, or a place to return to. */
static bool loads_code_address(const code_survey *s, int address) {
    const uint8_t *code = &s->memory[address];
    return opcodes[code[0]].operand == OPERAND_WORD && address + 3 < s->end &&
           ((code[3] == PCHL && opcodes[code[0]].fixed[0] == 'H') ||
            code[3] == (PUSH_B | (code[0] & PAIR_BITS)));
}

static void claim(finder *f, int address) {
    code_survey *s = f->survey;
    const uint8_t *code = &s->memory[address];
    s->marks[address] |= MARK_OPCODE;
    for (int i = 1; i < opcode_length(code[0]); i++) {
        s->marks[address + i] |= MARK_OPERAND;
    }
    opcode_flow flow = opcodes[code[0]].flow;
    if (opcode_has_target(code[0])) {
        bool calls = flow == FLOW_CALL || flow == FLOW_CALL_IF;
        enqueue(f, opcode_value(code), calls ? MARK_CALLED : MARK_JUMPED_TO);
    }
    f->enables_interrupts |= code[0] == EI;
}

static void follow(finder *f, int entry, uint8_t mark) {
    code_survey *s = f->survey;
    enqueue(f, entry, mark);
    while (f->queue_length > 0) {
        int at = f->queue[--f->queue_length];
        for (bool more = true; more && is_free(s, at, opcode_length(s->memory[at]));) {
            claim(f, at);
            more = goes_on(s, at);
            at += opcode_length(s->memory[at]);
        }
    }
}

static bool is_unlikely(uint8_t code) {
    bool moves_to_itself = code >> 6 == 1 && (code >> 3 & 7) == (code & 7);
    return opcodes[code].undocumented || moves_to_itself || code == NOP || code == RST_7;
}

static bool is_text(const code_survey *s, int address) {
    int end = address + LEAST_TEXT;
    return end <= s->end && survey_text_length(s, address, end) == LEAST_TEXT;
}

/* How many signs there are that a routine begins here, or -1 where one cannot. */
static int signs_of_code(const code_survey *s, int first) {
    int signs = 0;
    for (int at = first; at < first + LONGEST_GUESS; at += opcode_length(s->memory[at])) {
        const uint8_t *code = &s->memory[at];
        if (at > first && s->marks[at] & MARK_OPCODE) {
            return signs;
        }
        if (!is_free(s, at, opcode_length(code[0])) || is_unlikely(code[0]) ||
            (at == first && is_text(s, at))) {
            return -1;
        }
        if (opcodes[code[0]].operand == OPERAND_TARGET) {
            int target = opcode_value(code);
            bool known = s->marks[target] & (MARK_OPCODE | MARK_CALLED | MARK_JUMPED_TO);
            if (!known && !is_free(s, target, 1)) {
                return -1;
            }
            signs += known || abs(target - at) < LONGEST_GUESS;
        }
        if (!goes_on(s, at)) {
            return signs;
        }
    }
    return signs > 0 ? signs : -1;
}

static void follow_vectors(finder *f, const board_description *board) {
    code_survey *s = f->survey;
    for (int i = 0; board && i < board->interrupt_count; i++) {
        int vector = opcode_value(board->interrupts[i].instruction);
        if (f->enables_interrupts && is_free(s, vector, 1) && s->memory[vector] != RST_7) {
            follow(f, vector, MARK_ENTRY);
        }
    }
    for (int vector = 0; f->enables_interrupts && vector < VECTORS_END; vector += 8) {
        if (signs_of_code(s, vector) > 0) {
            follow(f, vector, MARK_GUESSED);
        }
    }
}

static void follow_entries(finder *f, const board_description *board) {
    code_survey *s = f->survey;
    int start = board && survey_covers(s, board->reset) ? board->reset : s->first;
    follow(f, start, MARK_ENTRY);
    /* Monitors begin with a row of jumps, for other programs to call. */
    for (int at = start + (s->memory[start] == NOP); at + 3 <= s->end && s->memory[at] == JMP;
         at += 3) {
        follow(f, at, MARK_ENTRY);
    }
    follow_vectors(f, board);
}

static bool guess_once(finder *f, bool anywhere) {
    code_survey *s = f->survey;
    bool found = false;
    for (int at = s->first; at < s->end; at++) {
        if (s->marks[at] & MARK_OPCODE && loads_code_address(s, at) &&
            signs_of_code(s, survey_word(s, at + 1)) >= 0) {
            follow(f, survey_word(s, at + 1), MARK_JUMPED_TO);
        }
        bool follows_code = at > s->first && s->marks[at - 1] & MARK_CODE;
        int hints = follows_code + f->in_a_word[at];
        int signs = hints || anywhere ? signs_of_code(s, at) : -1;
        if (signs >= 0 && signs + hints >= 2 && !f->queued[at]) {
            follow(f, at, MARK_GUESSED);
            found = true;
        }
    }
    return found;
}

/* The well-hinted places go first, so that a guess in mid-instruction cannot take their bytes. */
static void guess_code(finder *f) {
    const code_survey *s = f->survey;
    for (int at = s->first; at + 1 < s->end; at++) {
        f->in_a_word[survey_word(s, at)] |= is_free(s, at, 2) || s->marks[at] & MARK_OPERAND;
    }
    for (int round = 0; round < GUESS_ROUNDS; round++) {
        if (!guess_once(f, false) && !guess_once(f, true)) {
            break;
        }
    }
}

static bool points_at_code(const code_survey *s, int address) {
    return is_free(s, address, 2) && s->marks[survey_word(s, address)] & MARK_OPCODE &&
           survey_word(s, address) >= VECTORS_END;
}

static void mark_pointers(code_survey *s) {
    for (int at = s->first; at < s->end; at++) {
        int count = 0;
        while (points_at_code(s, at + 2 * count)) {
            count++;
        }
        if (count == 0 || (count < LEAST_TABLE && !(s->marks[survey_word(s, at)] & MARK_GUESSED))) {
            continue;
        }
        for (; count > 0; count--, at += 2) {
            s->marks[at] |= MARK_POINTER;
            s->marks[survey_word(s, at)] |= MARK_USED;
        }
        at--;
    }
}

bool survey_operand_is_address(const code_survey *survey, int instruction) {
    const uint8_t *code = &survey->memory[instruction];
    int value = opcode_value(code);
    if (opcode_length(code[0]) < 3 || !survey_covers(survey, value)) {
        return false;
    }
    if (opcodes[code[0]].operand != OPERAND_WORD) {
        return true;
    }
    uint8_t marks = survey->marks[value];
    bool begins_routine = marks & MARK_OPCODE && (marks & (MARK_GUESSED | MARK_CALLED) ||
                                                  loads_code_address(survey, instruction));
    return value >= VECTORS_END && (begins_routine || !(marks & MARK_CODE));
}

static void mark_uses(code_survey *s) {
    for (int at = s->first; at < s->end; at++) {
        if (s->marks[at] & MARK_OPCODE && survey_operand_is_address(s, at)) {
            s->marks[survey_word(s, at + 1)] |= MARK_USED;
        }
    }
}

static void take_map(finder *f, const source_map *map) {
    for (int i = 0; i < map->span_count; i++) {
        int at = map->spans[i].address;
        if (map->spans[i].is_code && is_free(f->survey, at, opcode_length(f->survey->memory[at]))) {
            claim(f, at);
        }
    }
    f->queue_length = 0;
}

code_survey *code_find(const disassembly_request *request) {
    code_survey *s = calloc(1, sizeof *s);
    finder *f = calloc(1, sizeof *f);
    if (!s || !f) {
        free(s);
        free(f);
        return NULL;
    }
    f->survey = s;
    s->first = request->address;
    s->end = s->first + (int)request->size;
    memcpy(&s->memory[s->first], request->image, request->size);
    take_map(f, request->names.map);
    for (int i = 0; i < request->entry_count; i++) {
        follow(f, request->entries[i], MARK_ENTRY);
    }
    if (!request->is_data && request->names.map->span_count == 0) {
        follow_entries(f, request->names.board);
        guess_code(f);
    }
    mark_pointers(s);
    mark_uses(s);
    free(f);
    return s;
}
