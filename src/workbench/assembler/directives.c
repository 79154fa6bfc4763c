#include "workbench/assembler/state.h"

#include <ctype.h>
#include <limits.h>
#include <string.h>
#include <strings.h>

enum { ANY = LINE_SIZE };

bool has_operands(assembler *a, const statement *s, int least, int most) {
    char copy[LINE_SIZE], *list = s->operands ? copy : NULL;
    stpcpy(copy, list ? s->operands : "");
    int count = 0;
    for (; list; count++) {
        operand_take(&list);
    }
    if (count >= least && count <= most) {
        return true;
    }
    int wanted = count < least ? least : most;
    const char *bound = least == most ? "" : count < least ? "at least " : "at most ";
    return complain(a, "%s takes %s%d operand%s, not %d", s->operation, bound, wanted,
                    wanted == 1 ? "" : "s", count);
}

static void do_equ(assembler *a, statement *s) {
    char name[NAME_SIZE];
    name_copy(s->operands, name);
    const symbol *same_name = symbol_find(a, name, false);
    int index = register_index(a, s->operands);
    if (index >= 0 && (!same_name || same_name->kind == SYMBOL_REGISTER)) {
        symbol_define(a, s->label, SYMBOL_REGISTER, index, true);
        return;
    }
    int64_t value;
    bool known = evaluate(a, s->operands, &value);
    symbol_define(a, s->label, SYMBOL_CONSTANT, value, known);
}

static void do_set(assembler *a, statement *s) {
    int64_t value;
    bool known = evaluate(a, s->operands, &value);
    symbol_define(a, s->label, SYMBOL_VARIABLE, value, known);
}

static void do_org(assembler *a, statement *s) {
    evaluate_within(a, s->operands, 0, ADDRESS_SPACE - 1, "an address", &a->now.location);
}

static bool is_one_string(const char *text) {
    return is_quote(*text) && !text[string_length(text)];
}

static void emit_string(assembler *a, const char *text) {
    uint8_t codes[LINE_SIZE];
    size_t count;
    failure why;
    if (!string_decode(text, codes, &count, &why)) {
        complain(a, "%s", why.message);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        emit(a, codes[i]);
    }
}

static void do_db(assembler *a, statement *s) {
    while (s->operands) {
        const char *text = operand_take(&s->operands);
        if (is_one_string(text)) {
            emit_string(a, text);
        } else {
            emit(a, evaluate_byte(a, text));
        }
    }
    note_span(a, a->now.statement_location, false);
}

static void do_dw(assembler *a, statement *s) {
    while (s->operands) {
        uint16_t value = evaluate_word(a, operand_take(&s->operands));
        emit(a, (uint8_t)value);
        emit(a, (uint8_t)(value >> 8));
    }
    note_span(a, a->now.statement_location, false);
}

static void fill_to(assembler *a, int end, uint8_t value) {
    while (a->now.location < end) {
        emit(a, value);
    }
    note_span(a, a->now.statement_location, false);
}

/* Without a byte to fill with, the image does not grow. */
static void advance_to(assembler *a, int end, const char *filler) {
    if (end > ADDRESS_SPACE) {
        complain(a, "the program runs past address FFFFh");
    } else if (filler) {
        fill_to(a, end, evaluate_byte(a, filler));
    } else {
        a->now.location = end;
    }
}

static void do_ds(assembler *a, statement *s) {
    int size;
    if (evaluate_within(a, operand_take(&s->operands), 0, ADDRESS_SPACE, "a size", &size)) {
        advance_to(a, a->now.location + size, s->operands);
    }
}

static void do_align(assembler *a, statement *s) {
    int step;
    if (evaluate_within(a, operand_take(&s->operands), 1, ADDRESS_SPACE, "ALIGN", &step)) {
        advance_to(a, (a->now.location + step - 1) / step * step, s->operands);
    }
}

static void do_fill(assembler *a, statement *s) {
    int end;
    if (!evaluate_within(a, operand_take(&s->operands), 0, ADDRESS_SPACE, "an address", &end)) {
        return;
    }
    int excess = a->now.location - end;
    if (excess > 0) {
        complain(a, "the program is %d byte%s past %04Xh already", excess, excess > 1 ? "s" : "",
                 end);
    }
    fill_to(a, end, s->operands ? evaluate_byte(a, s->operands) : ERASED);
}

static void do_checksum(assembler *a, statement *s) {
    (void)s;
    if (a->now.checksum_at >= 0) {
        complain(a, "there is a CHECKSUM already, at %04Xh", a->now.checksum_at);
    }
    a->now.checksum_at = a->now.location;
    emit(a, 0);
    note_span(a, a->now.statement_location, false);
}

static void do_include(assembler *a, statement *s) {
    char *name = s->operands, path[PATH_MAX];
    if (is_one_string(name)) {
        name[strlen(name) - 1] = '\0';
        name++;
    }
    file_beside(a->map.files[a->source->at.file], name, path, sizeof path);
    if (a->request->refuses_includes || strcmp(path, "-") == 0) {
        complain(a, "%s cannot be included here", name);
    } else {
        source_include(a, path);
    }
}

static void do_end(assembler *a, statement *s) {
    if (s->operands) {
        evaluate_word(a, s->operands);
    }
    a->now.ended = true;
}

static void do_nothing(assembler *a, statement *s) {
    (void)a;
    (void)s;
}

static void do_stray_endm(assembler *a, statement *s) {
    complain(a, "%s has no MACRO or REPT before it", s->operation);
}

static const directive directives[] = {
    {"DB", do_db, LABEL_HERE, 1, ANY},
    {"DW", do_dw, LABEL_HERE, 1, ANY},
    {"DS", do_ds, LABEL_HERE, 1, 2},
    {"EQU", do_equ, LABEL_IS_NAME, 1, 1},
    {"SET", do_set, LABEL_IS_NAME, 1, 1},
    {"ORG", do_org, LABEL_AFTER, 1, 1},
    {"ALIGN", do_align, LABEL_AFTER, 1, 2},
    {"FILL", do_fill, LABEL_HERE, 1, 2},
    {"CHECKSUM", do_checksum, LABEL_HERE, 0, 0},
    {"ASSERT", do_assert, LABEL_HERE, 1, 2},
    {"INCLUDE", do_include, LABEL_HERE, 1, 1},
    {"END", do_end, LABEL_HERE, 0, 1},
    {"IF", do_if, CONDITIONAL, 1, 1},
    {"IFDEF", do_ifdef, CONDITIONAL, 1, 1},
    {"IFNDEF", do_ifndef, CONDITIONAL, 1, 1},
    {"ELSEIF", do_elseif, CONDITIONAL, 1, 1},
    {"ELSE", do_else, CONDITIONAL, 0, 0},
    {"ENDIF", do_endif, CONDITIONAL, 0, 0},
    {"MACRO", do_macro, LABEL_IS_NAME, 0, ANY},
    {"REPT", do_rept, LABEL_HERE, 1, 1},
    {"EXITM", do_exitm, LABEL_HERE, 0, 0},
    {"ENDM", do_stray_endm, LABEL_HERE, 0, ANY},
    {"LOCAL", do_nothing, LABEL_HERE, 1, ANY}, /* read before its macro is expanded */

    /* Other assemblers' spellings, and their controls of the printed page. */
    {"DEFB", do_db, LABEL_HERE, 1, ANY},
    {"DEFM", do_db, LABEL_HERE, 1, ANY},
    {"DEFW", do_dw, LABEL_HERE, 1, ANY},
    {"DEFS", do_ds, LABEL_HERE, 1, 2},
    {"DEFL", do_set, LABEL_IS_NAME, 1, 1},
    {"=", do_set, LABEL_IS_NAME, 1, 1},
    {"ASEG", do_nothing, LABEL_HERE, 0, 0},
    {"8080", do_nothing, LABEL_HERE, 0, 0},
    {"TITLE", do_nothing, LABEL_HERE, 0, ANY},
    {"SUBTTL", do_nothing, LABEL_HERE, 0, ANY},
    {"PAGE", do_nothing, LABEL_HERE, 0, ANY},
    {"EJECT", do_nothing, LABEL_HERE, 0, ANY},
};

const char *directive_name(size_t index) {
    return index < sizeof directives / sizeof *directives ? directives[index].name : NULL;
}

const directive *directive_find(const char *name) {
    name += name[0] == '.';
    int initial = toupper((unsigned char)name[0]);
    for (size_t i = 0; directive_name(i); i++) {
        if (directives[i].name[0] == initial && strcasecmp(directives[i].name, name) == 0) {
            return &directives[i];
        }
    }
    return NULL;
}
