/* MACRO and REPT. A body is text, in which whole names are replaced before it is read. */
#include "workbench/assembler/expression.h"
#include "workbench/assembler/state.h"
#include "workbench/text_stream.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_NAMES = 64, WORK_OF_AN_EXPANSION = 128 };

/* Parameters with their arguments, then the body's own labels, which have none. */
typedef struct replacements {
    int count;
    struct replacement {
        char name[NAME_SIZE];
        const char *argument;
    } of[MAX_NAMES];
} replacements;

static const struct replacement *replacement_at(const replacements *list, const char *text) {
    for (int i = 0; i < list->count; i++) {
        if (name_is(text, list->of[i].name)) {
            return &list->of[i];
        }
    }
    return NULL;
}

static bool add_name(assembler *a, replacements *list, const char *name, const char *argument) {
    if (!*name || name[name_length(name)]) {
        return complain(a, "expected a name, not \"%.20s\"", name);
    }
    if (replacement_at(list, name)) {
        return !argument || complain(a, "two parameters are named %s", name);
    }
    if (list->count == MAX_NAMES) {
        return complain(a, "a macro has more than %d parameters and labels", MAX_NAMES);
    }
    name_copy(name, list->of[list->count].name);
    list->of[list->count++].argument = argument;
    return true;
}

static bool is_directive(const statement *s, const char *name) {
    const directive *found = directive_find(s->operation);
    return found && strcmp(found->name, name) == 0;
}

static int nesting_step(const statement *s) {
    return is_directive(s, "ENDM") ? -1 : is_directive(s, "MACRO") || is_directive(s, "REPT");
}

/* The lines up to the matching ENDM, without their comments. Release with free(). */
static char *take_body(assembler *a, const char *opener) {
    place opened = a->source->at;
    char line[LINE_SIZE], copy[LINE_SIZE];
    text_stream lines;
    text_stream_open(&lines);
    int depth = 1;
    while (lines.out && depth > 0 && source_take_line(a, line)) {
        statement s;
        stpcpy(copy, line);
        statement_parse(a, copy, &s);
        depth += nesting_step(&s);
        fprintf(lines.out, "%s%s\n", depth ? line : s.label, !depth && *s.label ? ":" : "");
    }
    char *body = text_stream_close(&lines);
    if (!body) {
        out_of_memory(a);
    } else if (depth == 0) {
        return body;
    }
    a->source->at = opened;
    complain_as(a, RANK_FATAL, "this %s has no ENDM", opener);
    free(body);
    return NULL;
}

static void add_own_labels(assembler *a, const char *body, replacements *list) {
    source *outer = a->source, lines = {.next = body, .at = outer->at, .stands_still = true};
    a->source = &lines;
    char line[LINE_SIZE];
    for (int depth = 0; source_take_line(a, line);) {
        statement s;
        statement_parse(a, line, &s);
        const directive *found = directive_find(s.operation);
        bool is_label = !found || found->kind != LABEL_IS_NAME;
        if (depth == 0 && is_label && !s.is_global && (s.has_colon || s.label[0] == '.')) {
            add_name(a, list, s.label, NULL);
        }
        while (depth == 0 && is_directive(&s, "LOCAL") && s.operands) {
            add_name(a, list, operand_take(&s.operands), NULL);
        }
        depth += nesting_step(&s);
    }
    a->source = outer;
}

static bool is_parameter(const replacements *list, const char *token) {
    const struct replacement *found = replacement_at(list, token);
    return found && found->argument;
}

static bool is_value(assembler *a, const replacements *list, const char *token) {
    char name[NAME_SIZE];
    if (name_copy(token, name)) {
        return replacement_at(list, token) || symbol_find(a, name, false);
    }
    return word_length(token) || is_quote(*token) || *token == ')' || *token == '$';
}

/* Intel's "&" joins a parameter to a word, as in J&cond. Between two values it is C's operator. */
static bool joins(assembler *a, const replacements *list, const char *before, const char *at) {
    const char *after = at + 1;
    if (*at != '&' || *before == '&') {
        return false;
    }
    if (is_parameter(list, after)) {
        return !is_value(a, list, before) || is_blank(at[-1]);
    }
    return is_parameter(list, before) && before + name_length(before) == at && name_length(after) &&
           !is_value(a, list, after) && !expression_is_operator(after);
}

static void write_expansion(assembler *a, const char *at, const replacements *list, FILE *out) {
    int number = ++a->now.expansions;
    for (const char *before = ""; *at && a->now.rank != RANK_FATAL;) {
        size_t length = token_length(at);
        length = memchr(at, '\n', length) ? 1 : length;
        const struct replacement *found = name_length(at) ? replacement_at(list, at) : NULL;
        if (!found) {
            fwrite(at, 1, joins(a, list, before, at) ? 0 : length, out);
        } else if (found->argument) {
            spend(a, strlen(found->argument));
            fputs(found->argument, out);
        } else {
            fprintf(out, "%s%c%d", found->name, EXPANSION_MARK, number);
        }
        before = is_blank(*at) ? before : at;
        at += length;
    }
}

/* Returns false where EXITM or an error ended it. */
static bool run_expansion(assembler *a, const char *body, const replacements *list, source lines) {
    text_stream expansion;
    if (text_stream_open(&expansion)) {
        write_expansion(a, body, list, expansion.out);
    }
    char *text = text_stream_close(&expansion);
    bool finished = false;
    if (!text) {
        out_of_memory(a);
    } else if (spend(a, WORK_OF_AN_EXPANSION)) {
        lines.next = text;
        lines.is_expansion = true;
        finished = source_run(a, lines);
    }
    free(text);
    return finished;
}

/* <A,B> is one argument. */
static const char *take_argument(char **list) {
    char *at = *list + blanks_length(*list), *close = at;
    while (*at == '<' && *close && *close != '>') {
        close += token_length(close);
    }
    if (*at != '<' || !*close) {
        return operand_take(list);
    }
    *close = '\0';
    *list = close + 1;
    operand_take(list);
    return at + 1;
}

/* Missing arguments are empty. */
static bool bind_arguments(assembler *a, const char *parameters, char **arguments,
                           replacements *list) {
    char copy[LINE_SIZE], *names = *parameters ? copy : NULL;
    stpcpy(copy, parameters);
    list->count = 0;
    while (names) {
        const char *name = operand_take(&names);
        if (!add_name(a, list, name, *arguments ? take_argument(arguments) : "")) {
            return false;
        }
    }
    return spend(a, strlen(parameters));
}

void macro_expand(assembler *a, const symbol *macro, statement *s) {
    replacements list;
    if (!macro->body || !bind_arguments(a, macro->parameters, &s->operands, &list)) {
        return;
    }
    if (s->operands) {
        complain(a, "%s takes at most %d argument%s", macro->name, list.count,
                 list.count == 1 ? "" : "s");
    }
    add_own_labels(a, macro->body, &list);
    run_expansion(a, macro->body, &list,
                  (source){.at = a->source->at, .stands_still = true, .macro = macro->name});
}

void do_macro(assembler *a, statement *s) {
    const char *parameters = s->operands ? s->operands : "";
    replacements list;
    bind_arguments(a, parameters, &(char *){NULL}, &list);
    char *body = take_body(a, "MACRO");
    symbol *macro = body ? symbol_define(a, s->label, SYMBOL_MACRO, 0, true) : NULL;
    if (!macro) {
        free(body);
        return;
    }
    free(macro->parameters);
    free(macro->body);
    macro->parameters = strdup(parameters);
    macro->body = body;
    if (!macro->parameters) {
        out_of_memory(a);
    }
}

void do_rept(assembler *a, statement *s) {
    int count;
    evaluate_within(a, s->operands, 0, ADDRESS_SPACE, "REPT", &count);
    source lines = *a->source;
    char *body = take_body(a, "REPT");
    if (!body) {
        return;
    }
    replacements list = {0};
    add_own_labels(a, body, &list);
    while (count > 0 && run_expansion(a, body, &list, lines)) {
        count--;
    }
    free(body);
}

void do_exitm(assembler *a, statement *s) {
    if (a->source->is_expansion) {
        a->source->next = NULL;
    } else {
        complain(a, "%s is outside any macro", s->operation);
    }
}
