/* The table of commands, and the reading of their words. */
#include "formats/text.h"
#include "workbench/assembler/words.h"
#include "workbench/debugger/state.h"
#include "workbench/debugger/values.h"

#include <inttypes.h>
#include <string.h>

static debugger_action do_help, do_quit;

static const struct command {
    const char *name, *short_name, *arguments, *help;
    debugger_action *action;
    bool repeats;
} commands[] = {
    {"step", "s", "[COUNT]", "run one instruction", do_step, true},
    {"next", "n", "[COUNT]", "step, but over calls and interrupts", do_next, true},
    {"cycle", "", "[COUNT]", "run one bus cycle", do_cycle, true},
    {"back", "", "[COUNT]", "step back one instruction", do_back, true},
    {"finish", "", "", "run until this routine returns", do_finish, true},
    {"continue", "c", "", "run until a breakpoint or Ctrl-C", do_continue, true},
    {"reverse", "rc", "", "run backwards to a breakpoint", do_reverse, true},
    {"run", "", "[SECONDS]", "run for so much emulated time", do_run, true},
    {"until", "u", "ADDRESS", "run to an address", do_until, false},
    {"ready", "", "", "run until the firmware enables the receiver", do_ready, false},
    {"break", "b", "ADDRESS", "stop before the instruction there", do_break, false},
    {"watch", "w", "FROM[..TO] [read|any]", "stop after a write to memory", do_watch, false},
    {"port", "", "FROM[..TO]|NAME [in|out]", "stop after IN or OUT", do_port, false},
    {"beam", "", "LINE [DOT]", "stop when the beam gets there", do_beam, false},
    {"breaks", "", "", "list the breakpoints", do_breaks, false},
    {"delete", "", "[NUMBER]", "delete a breakpoint, or all", do_delete, false},
    {"registers", "r", "", "show the registers and the time", do_registers, false},
    {"memory", "m", "ADDRESS [COUNT]", "show memory", do_memory, false},
    {"disassemble", "d", "[ADDRESS [COUNT]]", "show instructions", do_disassemble, false},
    {"list", "l", "[ADDRESS]", "show the source", do_list, false},
    {"stack", "bt", "[COUNT]", "show the stack and its callers", do_stack, false},
    {"print", "p", "VALUE", "work out a value", do_print, false},
    {"chips", "", "[NAME]", "show each chip's state in words", do_chips, false},
    {"screen", "", "", "show the text of the last frame", do_screen, false},
    {"set", "", "REGISTER VALUE", "change a register or a flag", do_set, false},
    {"poke", "", "ADDRESS BYTE...", "change RAM", do_poke, false},
    {"type", "", "KEYS", "queue keys, such as ls<Return>", do_type, false},
    {"send", "", "TEXT", "queue text on the line, such as <Esc>H", do_send, false},
    {"switch", "", "NAME=VALUE", "move a switch", do_switch, false},
    {"reset", "", "[power]", "reset, or switch off and on", do_reset, false},
    {"save", "", "FILE", "save a snapshot", do_save, false},
    {"load", "", "FILE", "load a snapshot", do_load, false},
    {"help", "h", "[COMMAND]", "show this", do_help, false},
    {"quit", "q", "", "end the run", do_quit, false},
};

enum { COMMAND_COUNT = sizeof commands / sizeof *commands };

char *take_word(char **words) {
    char *word = *words, *end = word;
    for (int depth = 0; *end && (!is_blank(*end) || depth > 0); end += token_length(end)) {
        depth += (*end == '(' || *end == '[') - (*end == ')' || *end == ']');
    }
    *words = end + blanks_length(end);
    *end = '\0';
    return word;
}

bool take_value(debugger *d, char **words, int64_t high, const char *what, int64_t *value,
                failure *why) {
    const char *word = take_word(words);
    if (!*word) {
        return failed(why, "%s is missing", what);
    }
    return value_of((value_scope){d->m, d->names.map, NULL}, word, value, why) &&
           ((*value >= 0 && *value <= high) ||
            failed(why, "%s is not %s (0 to %" PRIX64 ")", word, what, high));
}

bool take_address(debugger *d, char **words, uint16_t *address, failure *why) {
    if ((*words)[strcspn(*words, " \t':")] == ':') {
        return address_of_line(d, take_word(words), address, why);
    }
    int64_t value = 0;
    bool ok = take_value(d, words, UINT16_MAX, "an address", &value, why);
    *address = (uint16_t)value;
    return ok;
}

bool take_count(char **words, long low, long high, long *count, failure *why) {
    const char *word = take_word(words);
    return !*word || text_to_decimal(word, low, high, count) ||
           failed(why, "expected a decimal number from %ld to %ld, not \"%s\"", low, high, word);
}

bool nothing_follows(const char *words, failure *why) {
    return !*words || failed(why, "unexpected \"%.40s\"", words);
}

/* By its name, its short name, or a beginning that no other name has. */
static const struct command *find_command(const char *word, failure *why) {
    const struct command *begun = NULL;
    int begun_count = 0;
    suggestion guess = {.word = word};
    for (const struct command *c = commands; c < commands + COMMAND_COUNT; c++) {
        if (strcasecmp(word, c->name) == 0 || (*word && strcasecmp(word, c->short_name) == 0)) {
            return c;
        }
        if (strncasecmp(word, c->name, strlen(word)) == 0) {
            begun = c;
            begun_count++;
        }
        suggestion_offer(&guess, c->name);
    }
    if (guess.best) {
        failure_set(why, "\"%.40s\" is no command; did you mean %s?", word, guess.best);
    } else {
        failure_set(why, "\"%.40s\" is no command; \"help\" lists them", word);
    }
    return begun_count == 1 ? begun : NULL;
}

static void show_usage(debugger *d, const struct command *c) {
    char usage[CODE_TEXT_SIZE];
    snprintf(usage, sizeof usage, "%s %s", c->name, c->arguments);
    fprintf(d->out, "%-2s  %-30s %s\n", c->short_name, usage, c->help);
}

static bool do_help(debugger *d, char *words, failure *why) {
    if (*words) {
        const struct command *c = find_command(words, why);
        if (c) {
            show_usage(d, c);
        }
        return c != NULL;
    }
    for (const struct command *c = commands; c < commands + COMMAND_COUNT; c++) {
        show_usage(d, c);
    }
    fputs("\nValues are hex, and counts are decimal. A value may use registers, symbols,\n"
          "[ADDRESS] for a byte, 'c', #10 for ten, and C's operators. An address may be\n"
          "FILE:LINE. A breakpoint may end in \"if VALUE\". An empty line repeats a step.\n",
          d->out);
    return true;
}

static bool do_quit(debugger *d, char *words, failure *why) {
    if (!nothing_follows(words, why)) {
        return false;
    }
    session_quit(d->session);
    return true;
}

const char *debugger_command_name(size_t index) {
    return index < COMMAND_COUNT ? commands[index].name : NULL;
}

bool debugger_repeats(const char *line) {
    char name[NAME_SIZE];
    name_copy(line + blanks_length(line), name);
    failure ignored;
    const struct command *c = find_command(name, &ignored);
    return c && c->repeats;
}

bool debugger_command(debugger *d, const char *line, failure *why) {
    char copy[LINE_SIZE];
    if (strlen(line) >= sizeof copy) {
        return failed(why, "a command has %d characters at most", LINE_SIZE - 1);
    }
    stpcpy(copy, line);
    char *words = trimmed(copy);
    if (!*words || *words == '#') {
        return true;
    }
    const struct command *c = find_command(take_word(&words), why);
    return c && (c->action(d, words, why) || failed(why, "%s: %s", c->name, why->message));
}
