/* IF and its relatives, and ASSERT. */
#include "workbench/assembler/state.h"

#include <string.h>

bool conditions_hold(const assembler *a) {
    return a->now.condition_count == 0 || a->now.conditions[a->now.condition_count - 1].active;
}

void conditions_close(assembler *a) {
    source *in = a->source;
    if (a->now.condition_count > in->first_condition && in->next && !a->now.ended) {
        in->at = a->now.conditions[a->now.condition_count - 1].opened;
        complain(a, "this IF has no ENDIF");
    }
    a->now.condition_count = in->first_condition;
}

static bool uses_intel_not(const char *text) {
    while (*text && !name_is(text, "NOT")) {
        text += token_length(text);
    }
    return *text != '\0';
}

/* Intel's IF looks at bit 0 alone, which is what makes NOT 1 false. */
static bool evaluate_truth(assembler *a, const char *text, bool *truth) {
    int64_t value;
    bool known = evaluate(a, text, &value);
    *truth = uses_intel_not(text) ? value & 1 : value != 0;
    return known;
}

static bool is_true(assembler *a, const statement *s) {
    bool truth;
    return has_operands(a, s, 1, 1) && evaluate_truth(a, s->operands, &truth) && truth;
}

static bool is_defined(assembler *a, const statement *s) {
    char name[NAME_SIZE];
    if (!s->operands || s->operands[name_copy(s->operands, name)]) {
        return complain(a, "%s takes one name", s->operation);
    }
    const symbol *found = symbol_find(a, name, false);
    return (found && found->pass == a->pass) || symbol_find(a, name, true);
}

static void open_condition(assembler *a, bool active) {
    if (a->now.condition_count == MAX_NESTING) {
        complain_as(a, RANK_FATAL, "IF is nested more than %d deep", MAX_NESTING);
        return;
    }
    condition opened = {active, active || !conditions_hold(a), false, a->source->at};
    a->now.conditions[a->now.condition_count++] = opened;
}

void do_if(assembler *a, statement *s) {
    open_condition(a, conditions_hold(a) && is_true(a, s));
}

void do_ifdef(assembler *a, statement *s) {
    open_condition(a, conditions_hold(a) && is_defined(a, s));
}

void do_ifndef(assembler *a, statement *s) {
    open_condition(a, conditions_hold(a) && !is_defined(a, s));
}

static condition *innermost(assembler *a, const statement *s) {
    if (a->now.condition_count == a->source->first_condition) {
        complain(a, "%s has no IF before it", s->operation);
        return NULL;
    }
    return &a->now.conditions[a->now.condition_count - 1];
}

static void next_branch(assembler *a, const statement *s, bool is_else) {
    condition *open = innermost(a, s);
    if (!open) {
        return;
    }
    if (open->after_else) {
        complain(a, "%s follows an ELSE of the same IF", s->operation);
    }
    open->active = !open->settled && (is_else || is_true(a, s));
    open->settled |= open->active;
    open->after_else = is_else;
}

void do_elseif(assembler *a, statement *s) {
    next_branch(a, s, false);
}

void do_else(assembler *a, statement *s) {
    has_operands(a, s, 0, 0);
    next_branch(a, s, true);
}

void do_endif(assembler *a, statement *s) {
    if (innermost(a, s)) {
        a->now.condition_count--;
    }
}

void do_assert(assembler *a, statement *s) {
    const char *claim = operand_take(&s->operands);
    bool truth;
    if (!evaluate_truth(a, claim, &truth) || truth) {
        return;
    }
    const char *message = s->operands ? trimmed(s->operands) : claim;
    bool quoted = is_quote(*message) && !message[string_length(message)];
    complain(a, "assertion failed: %.*s", (int)strlen(message) - 2 * quoted, message + quoted);
}
