/* Signal names, and the lists and the logic that are made of them. */
#include "formats/board_file/reader.h"
#include "formats/text.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char name_characters[] =
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.";

/* A name that is new becomes the board's own; check_signals() sees that something drives it. */
static bool find_signal(board_reader *r, const char *name, int line, uint8_t *signal) {
    board_description *board = r->board;
    for (int i = 0; i < board->signal_count; i++) {
        if (strcasecmp(board->signal_names[i], name) == 0) {
            *signal = (uint8_t)i;
            return true;
        }
    }
    size_t length = strlen(name);
    if (!isalpha((unsigned char)name[0]) || strspn(name, name_characters) != length ||
        length >= SIGNAL_NAME_SIZE) {
        return reader_failed(r, line,
                             "'%s' is no name of a signal: use up to %d letters, digits "
                             "and '_', a letter first",
                             name, SIGNAL_NAME_SIZE - 1);
    }
    if (board->signal_count == SIGNAL_COUNT) {
        return reader_failed(r, line, "more than %d signals of the board's own",
                             SIGNAL_COUNT - SIGNAL_FIRST_CUSTOM);
    }
    memcpy(board->signal_names[board->signal_count], name, length + 1);
    *signal = (uint8_t)board->signal_count++;
    return true;
}

bool declare_signal(board_reader *r, const char *name, int line, bool by_latch, uint8_t *signal) {
    if (!find_signal(r, name, line, signal)) {
        return false;
    }
    if (*signal < SIGNAL_FIRST_SINK) {
        return reader_failed(r, line, "the hardware drives '%s': it can only be read", name);
    }
    if (r->driven_at[*signal] && !(by_latch && r->driven_by_latch[*signal])) {
        return reader_failed(r, line, "'%s' is driven on line %d already", name,
                             r->driven_at[*signal]);
    }
    r->driven_at[*signal] = line;
    r->driven_by_latch[*signal] = by_latch;
    return true;
}

static bool use_signal(board_reader *r, const char *name, int line, uint8_t *signal) {
    if (!find_signal(r, name, line, signal)) {
        return false;
    }
    r->read_at[*signal] = line;
    return true;
}

/* "name7..0" stands for eight names. Any other word is a run of one, with `first` -1. */
typedef struct name_run {
    int stem_length;
    long first, last;
} name_run;

static name_run run_of(const char *word) {
    const char *dots = strstr(word, ".."), *digits = dots;
    name_run run = {(int)strlen(word), -1, -1};
    while (digits && digits > word && isdigit((unsigned char)digits[-1])) {
        digits--;
    }
    if (digits != dots && dots - digits <= 2 && text_to_decimal(dots + 2, 0, 99, &run.last)) {
        run.stem_length = (int)(digits - word);
        run.first = strtol(digits, NULL, 10);
    }
    return run;
}

static bool connect_bit(board_reader *r, const char *name, int line, board_port *port, int bit) {
    board_tap *tap = &port->bits[bit];
    tap->inverted = name[0] == '!';
    name += tap->inverted;
    if (strcmp(name, "-") == 0) {
        return true;
    }
    return port->is_output ? declare_signal(r, name, line, true, &tap->signal)
                           : use_signal(r, name, line, &tap->signal);
}

bool read_bits(board_reader *r, board_port *port) {
    const ini_entry *entry = ini_find(r->section, "bits");
    if (!entry) {
        return true;
    }
    word_list list;
    split_words(entry->value, &list);
    int count = 0;
    for (int i = 0; i < list.count; i++) {
        name_run run = run_of(list.words[i]);
        for (long n = 0; n <= labs(run.last - run.first); n++, count++) {
            char name[sizeof list.storage + 24];
            snprintf(name, sizeof name, run.first < 0 ? "%.*s" : "%.*s%ld", run.stem_length,
                     list.words[i], run.first + (run.last < run.first ? -n : n));
            if (count < 8 && !connect_bit(r, name, entry->line, port, 7 - count)) {
                return false;
            }
        }
    }
    return count == 8 ||
           reader_failed(
               r, entry->line,
               "bits names %d bits, but must name 8, from bit 7 down; '-' is an unused one", count);
}

bool read_logic(board_reader *r, const ini_entry *entry, board_logic *logic) {
    for (const char *at = entry->value;; at++) {
        if (logic->count == BOARD_MAX_TAPS) {
            return reader_failed(r, entry->line, "more than %d signals; name a part in [wires]",
                                 BOARD_MAX_TAPS);
        }
        board_tap *tap = &logic->taps[logic->count++];
        at += strspn(at, " \t");
        tap->inverted = *at == '!';
        at += tap->inverted;
        char name[sizeof entry->value];
        size_t length = strspn(at, name_characters);
        snprintf(name, sizeof name, "%.*s", (int)length, at);
        at += length + strspn(at + length, " \t");
        if (length == 0 || (*at && *at != '&' && *at != '+')) {
            return reader_failed(r, entry->line,
                                 "'%s' must be signals joined by '&' (and) and '+' (or), each "
                                 "perhaps after '!' (not), without brackets",
                                 entry->value);
        }
        tap->ends_term = *at != '&';
        if (!use_signal(r, name, entry->line, &tap->signal)) {
            return false;
        }
        if (!*at) {
            return true;
        }
    }
}

bool check_signals(board_reader *r) {
    const board_description *board = r->board;
    for (int signal = SIGNAL_FIRST_CUSTOM; signal < board->signal_count; signal++) {
        if (r->driven_at[signal] && r->read_at[signal]) {
            continue;
        }
        const char *name = board->signal_names[signal];
        bool driven = r->driven_at[signal];
        suggestion guess = {.word = name};
        for (int other = driven ? SIGNAL_FIRST_SINK : SIGNAL_SWITCH; other < board->signal_count;
             other++) {
            if (other < SIGNAL_FIRST_CUSTOM || (!driven && r->driven_at[other])) {
                suggestion_offer(&guess, board->signal_names[other]);
            }
        }
        /* A latch's bit may have a name and go nowhere, unless that name looks like a slip. */
        if (driven && !strchr(name, '.') && !(guess.best && guess.distance == 1)) {
            continue;
        }
        int line = driven ? r->driven_at[signal] : r->read_at[signal];
        return guess.best ? reader_failed(r, line, "there is no signal '%s'; did you mean '%s'?",
                                          name, guess.best)
                          : reader_failed(r, line,
                                          "there is no signal '%s': no [output], "
                                          "[flipflop] or [wires] makes one of that name",
                                          name);
    }
    return true;
}
