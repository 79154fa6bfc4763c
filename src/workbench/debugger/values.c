#include "workbench/debugger/values.h"

#include "formats/text.h"
#include "workbench/assembler/expression.h"
#include "workbench/assembler/words.h"

#include <stdio.h>
#include <string.h>

enum { PSW, BC, DE, HL, SP, PC, WORD_COUNT };
enum { FLAG_BITS = 0xD5, FLAG_ALWAYS_SET = 0x02 };

static const struct cpu_register {
    const char *name;
    int word;
    uint16_t mask;
} registers[] = {
    {"a", PSW, 0xFF00},        {"f", PSW, 0x00FF},       {"psw", PSW, 0xFFFF},
    {"b", BC, 0xFF00},         {"c", BC, 0x00FF},        {"bc", BC, 0xFFFF},
    {"d", DE, 0xFF00},         {"e", DE, 0x00FF},        {"de", DE, 0xFFFF},
    {"h", HL, 0xFF00},         {"l", HL, 0x00FF},        {"hl", HL, 0xFFFF},
    {"sp", SP, 0xFFFF},        {"pc", PC, 0xFFFF},       {"$", PC, 0xFFFF},
    {"sf", PSW, I8080_SIGN},   {"zf", PSW, I8080_ZERO},  {"hf", PSW, I8080_AUX_CARRY},
    {"pf", PSW, I8080_PARITY}, {"cy", PSW, I8080_CARRY},
};

static const struct cpu_register *register_named(const char *name) {
    for (size_t i = 0; i < sizeof registers / sizeof *registers; i++) {
        if (strcasecmp(name, registers[i].name) == 0) {
            return &registers[i];
        }
    }
    return NULL;
}

static uint16_t *word_of(i8080 *cpu, const struct cpu_register *r, uint16_t *psw) {
    *psw = (uint16_t)(cpu->a << 8 | cpu->f);
    return (uint16_t *[WORD_COUNT]){psw, &cpu->bc, &cpu->de, &cpu->hl, &cpu->sp, &cpu->pc}[r->word];
}

bool register_set(i8080 *cpu, const char *name, int64_t value, failure *why) {
    const struct cpu_register *r = register_named(name);
    if (!r) {
        return failed(why, "%s is no register or flag", name);
    }
    int shift = __builtin_ctz(r->mask);
    if (value < 0 || value > r->mask >> shift) {
        return failed(why, "%s holds 0 to %X", name, r->mask >> shift);
    }
    uint16_t psw, *word = word_of(cpu, r, &psw);
    *word = (uint16_t)((*word & ~r->mask) | value << shift);
    cpu->a = (uint8_t)(psw >> 8);
    cpu->f = (uint8_t)((psw & FLAG_BITS) | FLAG_ALWAYS_SET);
    cpu->halted &= r->word != PC;
    return true;
}

static bool look_up_symbol(const value_scope *scope, const char *name, int64_t *value,
                           failure *why) {
    const map_symbol *routine =
        source_map_label_before(scope->map, machine_cpu(scope->m)->pc, false);
    char whole[2 * NAME_SIZE];
    snprintf(whole, sizeof whole, "%s%s", name[0] == '.' && routine ? routine->name : "", name);
    const map_symbol *symbol = source_map_symbol_named(scope->map, whole);
    if (symbol) {
        *value = symbol->value;
        return true;
    }
    bool may_be_hex = !name[strspn(name, "0123456789abcdefABCDEF")];
    suggestion guess = {.word = whole};
    for (int i = 0; i < scope->map->symbol_count && !may_be_hex; i++) {
        suggestion_offer(&guess, scope->map->symbols[i].name);
    }
    return guess.best
               ? failed(why, "%s is no register or symbol; did you mean %s?", whole, guess.best)
               : failed(why, "%s is no register or symbol", whole);
}

static bool look_up(void *context, const char *name, int64_t *value, failure *why) {
    const value_scope *scope = context;
    i8080 *cpu = machine_cpu(scope->m);
    const struct cpu_register *r = register_named(name);
    uint16_t psw;
    if (r) {
        *value = (*word_of(cpu, r, &psw) & r->mask) >> __builtin_ctz(r->mask);
    } else if (name_is(name, "m")) {
        *value = machine_peek(scope->m, cpu->hl);
    } else if (scope->access && name_is(name, "data")) {
        *value = scope->access->data;
    } else if (scope->access && name_is(name, "address")) {
        *value = scope->access->address;
    } else {
        return look_up_symbol(scope, name, value, why);
    }
    return true;
}

static uint8_t peek(void *context, uint16_t address) {
    return machine_peek(((const value_scope *)context)->m, address);
}

bool value_of(value_scope scope, const char *text, int64_t *value, failure *why) {
    return expression_evaluate(text, &(expression_scope){look_up, peek, &scope, true}, value, why);
}
