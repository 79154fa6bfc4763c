/* What every command shares: its options, its help and its messages. */
#pragma once

#include "board/failure.h"

enum { EXIT_OK = 0, EXIT_DIFFERENT = 1, EXIT_BAD_INPUT = 2 };

typedef struct option_spec {
    const char *name;     /* without the dashes; NULL ends a table */
    const char *argument; /* its name in the help, or NULL for a flag */
    const char *help;     /* one short line */
    int id;               /* the group's own number for it */
    char letter;          /* a short form, or 0 */
    bool rare;            /* listed by --help-all alone */
} option_spec;

/* Options that belong together. `take` gets NULL as the value of a flag; its failure needs only
 * the cause, since the option's name is put before it. */
typedef struct option_group {
    const char *title;
    const option_spec *options;
    bool (*take)(void *context, int id, const char *value, failure *why);
    void *context;
} option_group;

typedef struct command_spec {
    const char *name;           /* "vdt40c asm" */
    const char *introduction;   /* usage and examples: the help above the options */
    const option_group *groups; /* ended by one without options */
    const char *conclusion;     /* the help below the options, or NULL */
} command_spec;

typedef struct operand_list {
    int count;
    char **words;      /* what is no option, in order, ended by NULL */
    int before_dashes; /* how many of them stood before "--" */
} operand_list;

/* `argv[0]` is the command's own word. Returns true to go on. Else it has printed the help or one
 * line of error, and `*status` is the exit status. The operands point into `argv`. */
bool arguments_parse(const command_spec *command, int argc, char **argv, operand_list *operands,
                     int *status);

/* For `take`: a number within limits, or a failure that states them. */
bool argument_integer(const char *text, long low, long high, long *out, failure *why);
bool argument_real(const char *text, double low, double high, double *out, failure *why);

/* One line on standard error, with control codes made visible. */
void cli_say(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* cli_say(), returning EXIT_BAD_INPUT. */
int cli_refuse(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Shows how far a long job is, where standard error is a terminal. Reaching `total` wipes it. */
void cli_progress(const char *job, long done, long total);
