#include "formats/text.h"
#include "workbench/assembler/expression.h"
#include "workbench/assembler/state.h"
#include "workbench/opcodes.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* As in CP/M's assembler, a $ only spaces a name out. */
static int take_letter(const char **name) {
    while (**name == '$') {
        ++*name;
    }
    return **name ? toupper((unsigned char)*(*name)++) : 0;
}

static bool names_match(const char *a, const char *b) {
    for (int letter; (letter = take_letter(&a)) == take_letter(&b);) {
        if (!letter) {
            return true;
        }
    }
    return false;
}

static symbol **bucket_of(assembler *a, const char *name) {
    uint32_t hash = 0;
    for (int letter; (letter = take_letter(&name));) {
        hash = hash * 131 + (uint32_t)letter;
    }
    return &a->symbols[hash % SYMBOL_BUCKETS];
}

static bool is_of_expansion(const char *name) {
    return strchr(name, EXPANSION_MARK) != NULL;
}

static void qualify(const assembler *a, const char *name, char whole[2 * NAME_SIZE]) {
    bool local = name[0] == '.' && !is_of_expansion(name);
    stpcpy(stpcpy(whole, local ? a->now.scope : ""), name);
}

static symbol *find_whole(assembler *a, const char *whole, bool is_macro) {
    symbol *found = *bucket_of(a, whole);
    while (found &&
           ((found->kind == SYMBOL_MACRO) != is_macro || !names_match(found->name, whole))) {
        found = found->next;
        a->work++;
    }
    return found;
}

/* A macro or a variable exists from its line on. Any other may come from the pass before. */
symbol *symbol_find(assembler *a, const char *name, bool is_macro) {
    char whole[2 * NAME_SIZE];
    qualify(a, name, whole);
    symbol *found = find_whole(a, whole, is_macro);
    bool from_line_on = found && (is_macro || found->kind == SYMBOL_VARIABLE);
    return found && found->pass >= a->pass - !from_line_on ? found : NULL;
}

static symbol *add_symbol(assembler *a, const char *whole) {
    symbol *added = calloc(1, sizeof *added + strlen(whole) + 1), **bucket = bucket_of(a, whole);
    if (!added) {
        out_of_memory(a);
        return NULL;
    }
    spend(a, sizeof *added);
    stpcpy(added->name, whole);
    added->pass = -1;
    added->next = *bucket;
    return *bucket = added;
}

static bool may_define(assembler *a, const char *name, const symbol *old, symbol_kind kind) {
    if (strlen(name) >= NAME_SIZE - 1) {
        return complain(a, "a name is longer than %d characters", NAME_SIZE - 2);
    }
    if (kind != SYMBOL_MACRO && expression_is_operator(name)) {
        return complain(a, "%s is an operator, and cannot be a name", name);
    }
    bool may_change = kind == SYMBOL_VARIABLE || kind == SYMBOL_MACRO;
    if (!old || old->pass != a->pass || (may_change && old->kind == kind)) {
        return true;
    }
    if (old->defined.line == 0) {
        return complain(a, "%s is defined already, by -D; put a default between IFNDEF and ENDIF",
                        name);
    }
    return complain(a, "%s is defined already, at %s:%d", name, a->map.files[old->defined.file],
                    old->defined.line);
}

symbol *symbol_define(assembler *a, const char *name, symbol_kind kind, int64_t value, bool known) {
    char whole[2 * NAME_SIZE];
    qualify(a, name, whole);
    symbol *entry = find_whole(a, whole, kind == SYMBOL_MACRO);
    if (!may_define(a, name, entry, kind)) {
        return NULL;
    }
    entry = entry ? entry : add_symbol(a, whole);
    if (!entry) {
        return NULL;
    }
    bool differs = entry->value != value || entry->known != known;
    if (entry->pass < a->pass - 1 || (differs && kind != SYMBOL_VARIABLE)) {
        a->now.changed = a->now.changed ? a->now.changed : entry;
    }
    entry->kind = kind;
    entry->value = value;
    entry->known = known;
    entry->pass = a->pass;
    entry->defined = a->source ? a->source->at : (place){0};
    if (kind == SYMBOL_LABEL && name[0] != '.' && !is_of_expansion(name)) {
        stpcpy(a->now.scope, name);
    }
    return entry;
}

static symbol *symbol_after(const assembler *a, const symbol *entry, int *bucket) {
    symbol *next = entry ? entry->next : NULL;
    while (!next && *bucket < SYMBOL_BUCKETS) {
        next = a->symbols[(*bucket)++];
    }
    return next;
}

/* A symbol that this pass left out may have been used in it all the same. */
void symbols_end_pass(assembler *a) {
    int bucket = 0;
    for (const symbol *entry = NULL; (entry = symbol_after(a, entry, &bucket));) {
        if (entry->pass == a->pass - 1 && !a->now.changed) {
            a->now.changed = entry;
        }
    }
}

bool symbols_export(assembler *a) {
    int bucket = 0;
    for (const symbol *entry = NULL; (entry = symbol_after(a, entry, &bucket));) {
        map_symbol_kind kind = entry->kind == SYMBOL_CONSTANT ? MAP_CONSTANT
                               : strchr(entry->name, '.')     ? MAP_LOCAL_LABEL
                                                              : MAP_LABEL;
        if ((entry->kind == SYMBOL_LABEL || entry->kind == SYMBOL_CONSTANT) &&
            entry->pass == a->pass && entry->value >= 0 && entry->value < ADDRESS_SPACE &&
            !is_of_expansion(entry->name) &&
            !source_map_add_symbol(&a->map, entry->name, (uint16_t)entry->value, kind)) {
            return false;
        }
    }
    return true;
}

void symbols_free(assembler *a) {
    int bucket = 0;
    for (symbol *entry = symbol_after(a, NULL, &bucket), *next; entry; entry = next) {
        next = symbol_after(a, entry, &bucket);
        free(entry->parameters);
        free(entry->body);
        free(entry);
    }
}

static bool is_undefined(assembler *a, const char *name, failure *why) {
    char whole[2 * NAME_SIZE];
    qualify(a, name, whole);
    const symbol *later = find_whole(a, whole, false);
    if (later && later->kind == SYMBOL_VARIABLE) {
        return failed(why, "%s is used before it is SET", name);
    }
    suggestion guess = {.word = whole};
    bool is_first_error = a->pass > 1 && a->now.rank < RANK_ERROR;
    int bucket = 0;
    for (const symbol *entry = NULL; is_first_error && (entry = symbol_after(a, entry, &bucket));) {
        if (entry->kind != SYMBOL_MACRO && entry != later && !is_of_expansion(entry->name)) {
            suggestion_offer(&guess, entry->name);
            a->work += strlen(entry->name);
        }
    }
    return guess.best ? failed(why, "%s is not defined; did you mean %s?", whole, guess.best)
                      : failed(why, "%s is not defined", whole);
}

typedef struct evaluation {
    assembler *a;
    error_rank rank;
} evaluation;

static bool look_up(void *context, const char *name, int64_t *value, failure *why) {
    evaluation *e = context;
    if (name[0] == '$') {
        *value = e->a->now.statement_location;
        return true;
    }
    const symbol *found = symbol_find(e->a, name, false);
    if (found && found->kind != SYMBOL_REGISTER) {
        *value = found->value;
        e->rank = found->known ? e->rank : RANK_CONSEQUENCE;
        return found->known || failed(why, "the value of %s depends on itself", name);
    }
    if (register_index(e->a, name) >= 0) {
        return failed(why, "expected a value, not the register %s", name);
    }
    /* Old programs write MVI A,JMP to build an instruction. */
    *value = opcode_find(name, "");
    return *value >= 0 || is_undefined(e->a, name, why);
}

bool evaluate(assembler *a, const char *text, int64_t *value) {
    evaluation e = {a, RANK_ERROR};
    failure why;
    if (expression_evaluate(text, &(expression_scope){.look_up = look_up, .context = &e}, value,
                            &why)) {
        return true;
    }
    *value = 0;
    complain_as(a, e.rank, "%s", why.message);
    return false;
}

bool evaluate_within(assembler *a, const char *text, int low, int high, const char *what,
                     int *value) {
    int64_t wide;
    bool ok = evaluate(a, text, &wide);
    if (ok && (wide < low || wide > high)) {
        complain(a, "%" PRId64 " is out of range for %s (%d to %d)", wide, what, low, high);
        ok = false;
    }
    *value = ok ? (int)wide : 0;
    return ok;
}

/* The complement of any byte is a byte too. */
uint8_t evaluate_byte(assembler *a, const char *text) {
    int value;
    evaluate_within(a, text, ~UINT8_MAX, UINT8_MAX, "a byte", &value);
    return (uint8_t)value;
}

uint16_t evaluate_word(assembler *a, const char *text) {
    int value;
    evaluate_within(a, text, ~UINT16_MAX, UINT16_MAX, "a word", &value);
    return (uint16_t)value;
}
