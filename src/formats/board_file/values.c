/* Numbers, clocks, addresses and choices. */
#include "formats/board_file/reader.h"
#include "formats/text.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

void split_words(const char *value, word_list *list) {
    snprintf(list->storage, sizeof list->storage, "%s", value);
    char *rest;
    list->count = 0;
    list->words[0] = strtok_r(list->storage, " \t,", &rest);
    while (list->words[list->count] && list->count < MAX_WORDS) {
        list->words[++list->count] = strtok_r(NULL, " \t,", &rest);
    }
}

int line_of(const board_reader *r, const char *key) {
    const ini_entry *entry = ini_find(r->section, key);
    return entry ? entry->line : r->section->line;
}

static bool parse_count(const char *text, long *out) {
    char *end;
    if (text[0] == '$' || strncasecmp(text, "0x", 2) == 0) {
        return text_to_hex(text, 0, INT32_MAX, out);
    }
    *out = strtol(text, &end, 10);
    end += strspn(end, " ");
    if (*out >= 0 && *out <= 64 && (strcasecmp(end, "K") == 0 || strcasecmp(end, "KB") == 0)) {
        *out *= 1024;
        return true;
    }
    /* "0800" is an address by its looks, and would be misread as eight hundred. */
    bool looks_hex = text[0] == '0' && strlen(text) == 4;
    return isdigit((unsigned char)text[0]) && *end == '\0' && !looks_hex;
}

bool read_count(board_reader *r, const char *key, int low, int high, int *out) {
    const ini_entry *entry = ini_find(r->section, key);
    long value;
    if (entry && (!parse_count(entry->value, &value) || value < low || value > high)) {
        return reader_failed(r, entry->line,
                             "%s is '%s', but must be a decimal number from %d to %d", key,
                             entry->value, low, high);
    }
    *out = entry ? (int)value : *out;
    return true;
}

bool read_hex(board_reader *r, const char *key, int high, int *out) {
    const ini_entry *entry = ini_find(r->section, key);
    long value;
    if (entry && !text_to_hex(entry->value, 0, high, &value)) {
        return reader_failed(r, entry->line, "%s is '%s', but must be a hex number from 0 to %X",
                             key, entry->value, high);
    }
    *out = entry ? (int)value : *out;
    return true;
}

/* Read by hand, since strtod() would follow the locale of a program that uses the library. */
static bool parse_hertz(const char *text, int *out) {
    int64_t digits = 0, divisor = 1;
    bool fraction = false;
    for (; (isdigit((unsigned char)*text) || (*text == '.' && !fraction)) && digits < INT32_MAX &&
           divisor < INT32_MAX;
         text++) {
        divisor *= fraction ? 10 : 1;
        fraction = fraction || *text == '.';
        digits = *text == '.' ? digits : digits * 10 + (*text - '0');
    }
    text += strspn(text, " ");
    int64_t unit = strcasecmp(text, "MHz") == 0            ? 1000000
                   : strcasecmp(text, "kHz") == 0          ? 1000
                   : !*text || strcasecmp(text, "Hz") == 0 ? 1
                                                           : 0;
    int64_t hertz = digits * unit / divisor;
    *out = (int)hertz;
    return hertz >= 1 && hertz <= 100000000 && digits * unit % divisor == 0;
}

bool read_hertz(board_reader *r, const char *key, int *out) {
    const ini_entry *entry = ini_find(r->section, key);
    return !entry || parse_hertz(entry->value, out) ||
           reader_failed(r, entry->line,
                         "%s is '%s', but must be whole hertz up to 100 MHz, like 1228800 or "
                         "18.432 MHz",
                         key, entry->value);
}

bool read_clock(board_reader *r, const char *key, board_clock *out) {
    const ini_entry *entry = ini_find(r->section, key);
    if (!entry) {
        return true;
    }
    *out = (board_clock){.counter = -1};
    long counter;
    if (strncasecmp(entry->value, "timer.out", 9) == 0 &&
        text_to_decimal(entry->value + 9, 0, 2, &counter)) {
        out->counter = (int)counter;
        return true;
    }
    return strcasecmp(entry->value, "none") == 0 || parse_hertz(entry->value, &out->hertz) ||
           reader_failed(r, entry->line,
                         "%s is '%s', but must be hertz, like 153600, or timer.out0 to timer.out2, "
                         "or none",
                         key, entry->value);
}

bool read_text(board_reader *r, const char *key, char *out, size_t size) {
    const ini_entry *entry = ini_find(r->section, key);
    if (entry) {
        text_make_safe(entry->value, out, size);
    }
    return true;
}

bool read_choice(board_reader *r, const char *key, const char *choices, int *out) {
    const ini_entry *entry = ini_find(r->section, key);
    word_list list;
    split_words(choices, &list);
    for (int i = 0; entry && i < list.count; i++) {
        if (strcasecmp(entry->value, list.words[i]) == 0) {
            *out = i;
            return true;
        }
    }
    return !entry || reader_failed(r, entry->line, "%s is '%s', but must be one of: %s", key,
                                   entry->value, choices);
}

bool read_addresses(board_reader *r, const char *key, int count, board_address *out) {
    const ini_entry *entry = ini_find(r->section, key);
    if (!entry) {
        return true;
    }
    word_list list;
    split_words(entry->value, &list);
    bool is_port = list.count > 0 && strcasecmp(list.words[0], "port") == 0;
    int first = is_port || (list.count > 0 && strcasecmp(list.words[0], "memory") == 0);
    bool ok = list.count - first == count;
    for (int i = 0; ok && i < count; i++) {
        long value = 0;
        const char *word = list.words[first + i];
        /* A bare "02" is surely a port whose word was forgotten. */
        ok = text_to_hex(word, 0, is_port ? 0xFF : 0xFFFF, &value) && (first || strlen(word) > 2);
        out[i] = (board_address){.present = true, .is_port = is_port, .address = (uint16_t)value};
    }
    return ok || reader_failed(r, entry->line, "%s is '%s', but must be like %s", key, entry->value,
                               count == 1 ? "'port 02', or 'F800' for memory"
                                          : "'port 10 11 12 13', or four addresses in memory");
}
