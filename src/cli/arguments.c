#include "cli/arguments.h"

#include "formats/text.h"

#include <getopt.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MAX_OPTIONS = 128, FIRST_CODE = 256, OPERAND = 1, HELP_COLUMN = 26 };

static const option_spec help_options[] = {
    {.name = "help", .letter = 'h'}, {.name = "help-all", .id = 1}, {0}};

/* All groups' options, as getopt_long() wants them. */
typedef struct option_table {
    int count;
    struct option longs[MAX_OPTIONS + 1];
    const option_spec *specs[MAX_OPTIONS];
    const option_group *groups[MAX_OPTIONS]; /* NULL for the help options */
    char letters[2 * MAX_OPTIONS + 3];
} option_table;

static void add_options(option_table *table, const option_spec *spec, const option_group *group) {
    for (; spec->name && table->count < MAX_OPTIONS; spec++) {
        int index = table->count++;
        table->longs[index] = (struct option){spec->name, spec->argument != NULL, NULL,
                                              spec->letter ? spec->letter : FIRST_CODE + index};
        table->specs[index] = spec;
        table->groups[index] = group;
        if (spec->letter) {
            char *end = table->letters + strlen(table->letters);
            end[0] = spec->letter;
            end[1] = spec->argument ? ':' : '\0';
        }
    }
}

static void print_option(const option_spec *spec) {
    int width = spec->letter ? printf("  -%c, --%s", spec->letter, spec->name)
                             : printf("  --%s", spec->name);
    width += spec->argument ? printf(" %s", spec->argument) : 0;
    printf("%*s%s\n", width < HELP_COLUMN - 1 ? HELP_COLUMN - width : 2, "", spec->help);
}

static void print_text(const char *text) {
    if (text && *text) {
        printf("%s%s", text, text[strlen(text) - 1] == '\n' ? "" : "\n");
    }
}

static void print_help(const command_spec *command, bool all) {
    print_text(command->introduction);
    bool hidden = false;
    for (const option_group *group = command->groups; group && group->options; group++) {
        if (all && group->title) {
            printf("\n%s\n", group->title);
        }
        for (const option_spec *spec = group->options; spec->name; spec++) {
            if (all || !spec->rare) {
                print_option(spec);
            }
            hidden = hidden || spec->rare;
        }
    }
    if (hidden && !all) {
        print_option(&(option_spec){.name = "help-all", .help = "list every option"});
    }
    printf("%s", all && command->conclusion ? "\n" : "");
    print_text(command->conclusion);
}

static int refuse_unknown(const command_spec *command, const option_table *table,
                          const char *word) {
    char name[64];
    size_t dashes = strspn(word, "-");
    snprintf(name, sizeof name, "%.*s", (int)strcspn(word + dashes, "="), word + dashes);
    suggestion guess = {.word = name};
    for (int i = 0; i < table->count; i++) {
        suggestion_offer(&guess, table->specs[i]->name);
    }
    if (guess.best && dashes == 2 && strcmp(guess.best, name) == 0) {
        return cli_refuse("--%s takes no value", name);
    }
    if (guess.best) {
        return cli_refuse("unknown option '%s'; did you mean --%s?", word, guess.best);
    }
    return cli_refuse("unknown option '%s'; see '%s --help'", word, command->name);
}

/* getopt_long() accepts any unique prefix, which a later option could make ambiguous. */
static bool is_spelled_out(const char *word, const option_spec *spec) {
    return word[1] != '-' ? word[1] == spec->letter && (spec->argument || !word[2])
                          : strcspn(word + 2, "=") == strlen(spec->name);
}

/* Returns the exit status, or -1 to go on. */
static int take_option(const command_spec *command, const option_table *table, int code,
                       const char *word) {
    int index = 0, wanted = code == ':' ? optopt : code;
    while (index < table->count && table->longs[index].val != wanted) {
        index++;
    }
    if (index == table->count || !is_spelled_out(word, table->specs[index])) {
        return refuse_unknown(command, table, word);
    }
    const option_spec *spec = table->specs[index];
    const option_group *group = table->groups[index];
    failure why;
    if (code == ':') {
        return cli_refuse("--%s needs a value: --%s %s", spec->name, spec->name, spec->argument);
    }
    if (!group) {
        print_help(command, spec->id);
        return EXIT_OK;
    }
    return group->take(group->context, spec->id, spec->argument ? optarg : NULL, &why)
               ? -1
               : cli_refuse("--%s: %s", spec->name, why.message);
}

bool arguments_parse(const command_spec *command, int argc, char **argv, operand_list *operands,
                     int *status) {
    option_table table = {.letters = "-:"};
    for (const option_group *group = command->groups; group && group->options; group++) {
        add_options(&table, group->options, group);
    }
    add_options(&table, help_options, NULL);
    /* Operands move down over the words that have been read. */
    *operands = (operand_list){.words = argv + 1};
    optind = 0;
    for (int code, at = 1; (code = getopt_long(argc, argv, table.letters, table.longs, NULL)) != -1;
         at = optind) {
        if (code == OPERAND) {
            operands->words[operands->count++] = optarg;
        } else if ((*status = take_option(command, &table, code, argv[at])) >= 0) {
            return false;
        }
    }
    operands->before_dashes = operands->count;
    while (optind < argc) {
        operands->words[operands->count++] = argv[optind++];
    }
    operands->words[operands->count] = NULL;
    *status = EXIT_OK;
    return true;
}

bool argument_integer(const char *text, long low, long high, long *out, failure *why) {
    return text_to_decimal(text, low, high, out) ||
           failed(why, "'%s' is no whole number from %ld to %ld", text, low, high);
}

bool argument_real(const char *text, double low, double high, double *out, failure *why) {
    char *end;
    double value = strtod(text, &end);
    if (end == text || *end || isnan(value) || value < low || value > high) {
        return failed(why, "'%s' is no number from %.10g to %.10g", text, low, high);
    }
    *out = value;
    return true;
}

__attribute__((format(printf, 1, 0))) static void say(const char *format, va_list arguments) {
    char line[2048], safe[2048];
    vsnprintf(line, sizeof line, format, arguments);
    text_make_safe(line, safe, sizeof safe);
    fprintf(stderr, "vdt40c: %s\n", safe);
}

void cli_say(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say(format, arguments);
    va_end(arguments);
}

int cli_refuse(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say(format, arguments);
    va_end(arguments);
    return EXIT_BAD_INPUT;
}

void cli_progress(const char *job, long done, long total) {
    if (!isatty(STDERR_FILENO)) {
        return;
    }
    /* Spaces rather than an erase code, which not every terminal has in the same form. */
    if (done < total) {
        fprintf(stderr, "\r%-50.50s %3ld%%", job, done * 100 / total);
    } else {
        fprintf(stderr, "\r%55s\r", "");
    }
}
