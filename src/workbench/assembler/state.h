/* What the assembler's files share.
 *
 * The source is read again and again until no symbol changes, so that any value may be used
 * before its line. A pass goes on after an error, and only the last pass's errors count. */
#pragma once

#include "workbench/assembler/assembler.h"
#include "workbench/assembler/words.h"

#include <stdio.h>

enum { ADDRESS_SPACE = 0x10000, ERASED = 0xFF, MAX_NESTING = 64, SYMBOL_BUCKETS = 16384 };

typedef struct place {
    int file, line; /* an index into the map's files, and 0 for the command line */
} place;

typedef enum symbol_kind {
    SYMBOL_LABEL,
    SYMBOL_CONSTANT,
    SYMBOL_VARIABLE,
    SYMBOL_REGISTER, /* its value is a register_index() */
    SYMBOL_MACRO,    /* these have names of their own */
} symbol_kind;

typedef struct symbol {
    struct symbol *next;
    symbol_kind kind;
    int64_t value;
    bool known; /* false where its expression had no value */
    int pass;   /* the last one that defined it */
    place defined;
    char *parameters, *body; /* of a macro */
    char name[];
} symbol;

/* Lines being read: a file, or one expansion of a macro or REPT. */
typedef struct source {
    const char *next; /* NULL after EXITM */
    place at;         /* of the line last read */
    bool is_expansion;
    bool stands_still; /* a macro's lines all belong to the line that used it */
    const char *macro; /* its name */
    int first_condition;
} source;

typedef struct condition {
    bool active, settled, after_else; /* settled: no later branch can be taken */
    place opened;
} condition;

typedef struct statement {
    char label[NAME_SIZE], operation[NAME_SIZE];
    bool has_colon, is_global; /* one colon, and two */
    char *operands;            /* NULL for none */
} statement;

/* An error of a higher rank explains those of a lower one, and takes their place. */
typedef enum error_rank { RANK_NONE, RANK_CONSEQUENCE, RANK_ERROR, RANK_FATAL } error_rank;

typedef struct assembler {
    const assembler_request *request;
    source_map map;
    char **texts; /* of the map's files */
    symbol *symbols[SYMBOL_BUCKETS];
    int pass;
    size_t work; /* spent in all passes, to end a runaway */
    source *source;
    int depth;

    struct pass_state {
        error_rank rank;
        failure error;
        const symbol *changed;
        bool ended;
        int location, statement_location, lowest, highest;
        int checksum_at; /* -1 for none */
        int expansions;
        char scope[NAME_SIZE]; /* the label that local labels belong to */
        int condition_count;
        condition conditions[MAX_NESTING];
        uint8_t memory[ADDRESS_SPACE];
        bool written[ADDRESS_SPACE];
    } now;
} assembler;

/* assembler.c. The complaints return false. */
bool complain(assembler *a, const char *format, ...) __attribute__((format(printf, 2, 3)));
bool complain_as(assembler *a, error_rank rank, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
bool out_of_memory(assembler *a);
bool spend(assembler *a, size_t work);
void emit(assembler *a, uint8_t value);
void note_span(assembler *a, int from, bool is_code);

/* symbols.c. A value that cannot be had is complained of, and is 0. */
symbol *symbol_find(assembler *a, const char *name, bool is_macro);
symbol *symbol_define(assembler *a, const char *name, symbol_kind kind, int64_t value, bool known);
void symbols_end_pass(assembler *a);
bool symbols_export(assembler *a);
void symbols_free(assembler *a);
bool evaluate(assembler *a, const char *text, int64_t *value);
bool evaluate_within(assembler *a, const char *text, int low, int high, const char *what,
                     int *value);
uint8_t evaluate_byte(assembler *a, const char *text);
uint16_t evaluate_word(assembler *a, const char *text);

/* sources.c */
bool source_take_line(assembler *a, char line[LINE_SIZE]);
bool source_run(assembler *a, source lines); /* false where it ended early */
void source_include(assembler *a, const char *path);

/* statements.c */
void statement_parse(assembler *a, char *line, statement *out);
void statements_run(assembler *a, char *line);

/* instructions.c */
int register_index(assembler *a, const char *text);
void instruction_assemble(assembler *a, statement *s);

/* directives.c */
typedef struct directive {
    const char *name;
    void (*run)(assembler *a, statement *s);
    enum { LABEL_HERE, LABEL_IS_NAME, LABEL_AFTER, CONDITIONAL } kind;
    int least, most; /* operands */
} directive;

const directive *directive_find(const char *name);
const char *directive_name(size_t index); /* NULL after the last */
bool has_operands(assembler *a, const statement *s, int least, int most);

/* conditions.c */
bool conditions_hold(const assembler *a);
void conditions_close(assembler *a);
void do_if(assembler *a, statement *s);
void do_ifdef(assembler *a, statement *s);
void do_ifndef(assembler *a, statement *s);
void do_elseif(assembler *a, statement *s);
void do_else(assembler *a, statement *s);
void do_endif(assembler *a, statement *s);
void do_assert(assembler *a, statement *s);

/* macros.c */
void macro_expand(assembler *a, const symbol *macro, statement *s);
void do_macro(assembler *a, statement *s);
void do_rept(assembler *a, statement *s);
void do_exitm(assembler *a, statement *s);

/* listing.c. Release with free(); NULL when memory is short. */
char *listing_make(assembler *a);
