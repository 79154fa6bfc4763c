/* Takes a line apart, and hands it to an instruction, a directive or a macro. */
#include "formats/text.h"
#include "workbench/assembler/expression.h"
#include "workbench/assembler/state.h"
#include "workbench/opcodes.h"

#include <string.h>

static bool is_instruction(const char *name) {
    return opcode_find(name, NULL) >= 0;
}

static bool is_operation(assembler *a, const char *name) {
    return is_instruction(name) || directive_find(name) || symbol_find(a, name, true);
}

bool assembler_is_plain_name(const char *name) {
    size_t length = name_length(name);
    return length > 0 && length < NAME_SIZE - 1 && !name[length] && name[0] != '.' &&
           !strchr(name, '$') && !strchr(name, EXPANSION_MARK) && !directive_find(name) &&
           !expression_is_operator(name);
}

static char *take_name(char *at, char name[NAME_SIZE]) {
    size_t length = *at == '=' ? (size_t)(stpcpy(name, "=") - name) : name_copy(at, name);
    return at + length + blanks_length(at + length);
}

static bool is_data_directive(const char *name) {
    return name_is(name, "DB") || name_is(name, "DW") || name_is(name, "DS");
}

/* Old programs leave the colon out, and have labels such as FILL that are directives here. */
static bool is_bare_label(assembler *a, const char *first, char *rest, bool in_margin) {
    char second[NAME_SIZE];
    bool has_third = *take_name(rest, second) != '\0';
    const directive *next = directive_find(second);
    if (next && next->kind == LABEL_IS_NAME && has_third) {
        return true;
    }
    if (!is_operation(a, first)) {
        return *rest ? is_operation(a, second) : in_margin || first[0] == '.';
    }
    if (symbol_find(a, first, true)) {
        return name_is(second, "MACRO");
    }
    return in_margin && !is_instruction(first) && !is_data_directive(first) &&
           (is_instruction(second) || is_data_directive(second));
}

void statement_parse(assembler *a, char *line, statement *out) {
    *out = (statement){0};
    char *at = line;
    /* CP/M's editor numbers its lines. */
    size_t digits = strspn(at, "0123456789");
    at += digits > 0 && (is_blank(at[digits]) || !at[digits]) ? digits : 0;
    bool in_margin = !is_blank(*at);
    at = take_name(trimmed(at), out->operation);
    out->has_colon = *out->operation && *at == ':';
    out->is_global = out->has_colon && at[1] == ':';
    at += out->has_colon + out->is_global;
    if (out->has_colon || (*out->operation && is_bare_label(a, out->operation, at, in_margin))) {
        memcpy(out->label, out->operation, NAME_SIZE);
        at = take_name(at + blanks_length(at), out->operation);
    }
    out->operands = *at ? at : NULL;
}

static void complain_of_operation(assembler *a, const statement *s) {
    suggestion guess = {.word = s->operation};
    for (int code = 0; code < 256 && a->now.rank < RANK_ERROR; code++) {
        suggestion_offer(&guess, opcodes[code].mnemonic);
    }
    for (size_t i = 0; directive_name(i) && a->now.rank < RANK_ERROR; i++) {
        suggestion_offer(&guess, directive_name(i));
    }
    if (guess.best) {
        complain(a, "%s is no instruction, directive or macro; did you mean %s?", s->operation,
                 guess.best);
    } else {
        complain(a, "%s is no instruction, directive or macro", s->operation);
    }
}

static void define_label(assembler *a, const statement *s) {
    if (*s->label) {
        symbol_define(a, s->label, SYMBOL_LABEL, a->now.location, true);
    }
}

static void run_directive(assembler *a, const directive *found, statement *s) {
    if (found->kind == LABEL_HERE) {
        define_label(a, s);
    }
    if (found->kind == LABEL_IS_NAME && !*s->label) {
        complain(a, "%s needs a name before it", found->name);
    } else if (has_operands(a, s, found->least, found->most)) {
        found->run(a, s);
    }
    if (found->kind == LABEL_AFTER) {
        define_label(a, s);
    }
}

static void run_statement(assembler *a, statement *s) {
    a->now.statement_location = a->now.location;
    const symbol *macro = *s->operation ? symbol_find(a, s->operation, true) : NULL;
    const directive *found = macro ? NULL : directive_find(s->operation);
    bool holds = conditions_hold(a);
    if (found && found->kind == CONDITIONAL) {
        if (holds) {
            define_label(a, s);
        }
        found->run(a, s);
    } else if (holds && found) {
        run_directive(a, found, s);
    } else if (holds) {
        define_label(a, s);
        if (macro) {
            macro_expand(a, macro, s);
        } else if (is_instruction(s->operation)) {
            instruction_assemble(a, s);
        } else if (*s->operation) {
            complain_of_operation(a, s);
        } else if (s->operands) {
            complain(a, "expected a label or an instruction, not \"%.20s\"", s->operands);
        }
    }
}

/* CP/M's assembler divides statements with "!", which here is also an operator. */
static char *cut_statement(char *line) {
    for (char *at = strchr(line, '!') ? line : ""; *at; at += token_length(at)) {
        char name[NAME_SIZE];
        if (*at == '!' && name_copy(at + 1 + blanks_length(at + 1), name) && is_instruction(name)) {
            *at = '\0';
            return at + 1;
        }
    }
    return NULL;
}

void statements_run(assembler *a, char *line) {
    while (line) {
        char *rest = cut_statement(line);
        statement s;
        statement_parse(a, line, &s);
        run_statement(a, &s);
        line = rest;
    }
}
