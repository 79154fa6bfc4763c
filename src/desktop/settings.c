#include "desktop/settings.h"

#include "formats/board_file/ini_document.h"
#include "formats/text.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_CHOICES = 3, PERCENT_STEP = 5, SMALLEST_SIDE = 200, LARGEST_SIDE = 8192 };

static const struct setting_spec {
    const char *name;
    int initial;
    int choice_count; /* 0 for a percentage */
    const char *choices[MAX_CHOICES];
} specs[SETTING_COUNT] = {
    [SETTING_PHOSPHOR] = {"phosphor", PHOSPHOR_WHITE, 3, {"white", "green", "amber"}},
    [SETTING_PICTURE] = {"picture", PICTURE_TUBE, 2, {"tube", "plain"}},
    [SETTING_BRIGHTNESS] = {"brightness", 70, 0, {0}},
    [SETTING_BELL] = {"bell", true, 2, {"off", "on"}},
    [SETTING_BACKSPACE] = {"backspace", BACKSPACE_DEL, 2, {"del", "bs"}},
    [SETTING_LEGENDS] = {"legends", LEGENDS_ORIGINAL, LEGENDS_COUNT, {"original", "a", "b"}},
    [SETTING_FULL_SCREEN] = {"full-screen", false, 2, {"off", "on"}},
};

settings settings_default(void) {
    settings s = {0};
    for (int i = 0; i < SETTING_COUNT; i++) {
        s.values[i] = specs[i].initial;
    }
    return s;
}

static bool set_size(settings *s, const char *value, failure *why) {
    char across[16];
    size_t length = strcspn(value, "xX");
    snprintf(across, sizeof across, "%.*s", (int)length, value);
    long width, height;
    if (!value[length] || !text_to_decimal(across, SMALLEST_SIDE, LARGEST_SIDE, &width) ||
        !text_to_decimal(value + length + 1, SMALLEST_SIDE, LARGEST_SIDE, &height)) {
        return failed(why, "\"%s\" is not a size such as 1200x830, with sides from %d to %d", value,
                      SMALLEST_SIDE, LARGEST_SIDE);
    }
    s->width = (int)width;
    s->height = (int)height;
    return true;
}

static bool parse_value(const struct setting_spec *spec, const char *value, int *out,
                        failure *why) {
    if (!spec->choice_count) {
        long percent;
        if (!text_to_decimal(value, 0, 100, &percent)) {
            return failed(why, "\"%s\" is not a whole number from 0 to 100", value);
        }
        *out = (int)percent;
        return true;
    }
    for (int i = 0; i < spec->choice_count; i++) {
        if (strcasecmp(value, spec->choices[i]) == 0) {
            *out = i;
            return true;
        }
    }
    failure_set(why, "\"%.200s\" is not %s", value, spec->choices[0]);
    for (int i = 1; i < spec->choice_count; i++) {
        failure_set(why, "%s%s%s", why->message, i + 1 < spec->choice_count ? ", " : " or ",
                    spec->choices[i]);
    }
    return false;
}

bool settings_set(settings *s, const char *name, const char *value, failure *why) {
    if (strcasecmp(name, "size") == 0) {
        return set_size(s, value, why);
    }
    suggestion guess = {.word = name};
    for (int i = 0; i < SETTING_COUNT; i++) {
        if (strcasecmp(name, specs[i].name) == 0) {
            return parse_value(&specs[i], value, &s->values[i], why);
        }
        suggestion_offer(&guess, specs[i].name);
    }
    return guess.best
               ? failed(why, "there is no setting \"%s\"; did you mean \"%s\"?", name, guess.best)
               : failed(why, "there is no setting \"%s\"", name);
}

void settings_step(settings *s, setting which, int steps) {
    int count = specs[which].choice_count, *value = &s->values[which];
    if (count) {
        *value = (*value + steps % count + count) % count;
    } else {
        int moved = *value + steps * PERCENT_STEP;
        *value = moved < 0 ? 0 : moved > 100 ? 100 : moved;
    }
}

void settings_value_text(const settings *s, setting which, char text[SETTING_TEXT_SIZE]) {
    if (specs[which].choice_count) {
        snprintf(text, SETTING_TEXT_SIZE, "%s", specs[which].choices[s->values[which]]);
    } else {
        snprintf(text, SETTING_TEXT_SIZE, "%d", s->values[which]);
    }
}

static bool add_switch(settings *s, const char *name, const char *value, failure *why) {
    if (s->switch_count == BOARD_MAX_SWITCHES) {
        return failed(why, "there are more than %d switches", BOARD_MAX_SWITCHES);
    }
    struct saved_switch *saved = &s->switches[s->switch_count++];
    snprintf(saved->name, sizeof saved->name, "%s", name);
    snprintf(saved->value, sizeof saved->value, "%.*s", BOARD_NAME_SIZE - 1, value);
    return true;
}

void settings_keep_switches(settings *s, const board_description *board, uint16_t switches) {
    if (!board->switch_count) {
        return;
    }
    snprintf(s->board, sizeof s->board, "%s", board->name);
    s->switch_count = 0;
    for (int i = 0; i < board->switch_count; i++) {
        const char *value = board_switch_value(&board->switches[i], switches);
        failure why;
        if (value) {
            add_switch(s, board->switches[i].name, value, &why);
        }
    }
}

bool settings_are_for(const settings *s, const board_description *board) {
    return strcasecmp(s->board, board->name) == 0;
}

bool settings_apply_switches(const settings *s, const board_description *board, uint16_t *switches,
                             failure *why) {
    bool ok = true;
    for (int i = 0; ok && i < s->switch_count; i++) {
        ok = board_set_switch(board, s->switches[i].name, s->switches[i].value, switches, why);
    }
    return ok;
}

static bool check_format(const char *value, failure *why) {
    long format;
    if (!text_to_decimal(value, 1, INT_MAX, &format)) {
        return failed(why, "\"%s\" is not a format number", value);
    }
    return format <= SETTINGS_FORMAT ||
           failed(why, "format %ld is from a newer vdt40c; this one reads format %d", format,
                  SETTINGS_FORMAT);
}

static bool take_entry(settings *s, const char *section, const ini_entry *entry, failure *why) {
    if (strcmp(section, "window") == 0) {
        return strcmp(entry->key, "format") == 0 ? check_format(entry->value, why)
                                                 : settings_set(s, entry->key, entry->value, why);
    }
    if (strcmp(section, "switches") != 0) {
        return failed(why, "[%s] is not [window] or [switches]", section);
    }
    if (strcmp(entry->key, "board") != 0) {
        return add_switch(s, entry->key, entry->value, why);
    }
    snprintf(s->board, sizeof s->board, "%.*s", (int)sizeof s->board - 1, entry->value);
    return true;
}

static bool take_document(ini_document *d, const char *text, settings *s) {
    if (!ini_document_read(d, text)) {
        return d->section_count ? false
                                : failed(d->why, "%s does not begin with [window]", d->origin);
    }
    for (const ini_section *part = d->sections; part < d->sections + d->section_count; part++) {
        for (int i = 0; i < part->entry_count; i++) {
            if (!take_entry(s, part->kind, &part->entries[i], d->why)) {
                return ini_failed(d, part->entries[i].line, "%s", d->why->message);
            }
        }
    }
    return !s->switch_count || s->board[0] ||
           failed(d->why, "%s: [switches] needs a line \"board = NAME\"", d->origin);
}

bool settings_parse(const char *text, const char *origin, settings *s, failure *why) {
    ini_document *document = calloc(1, sizeof *document);
    if (!document) {
        return failed(why, "not enough memory to read %s", origin);
    }
    document->origin = origin;
    document->why = why;
    bool ok = take_document(document, text, s);
    free(document);
    return ok;
}

bool settings_path(char *path, size_t size) {
    const char *config = getenv("XDG_CONFIG_HOME"), *home = getenv("HOME");
    if (config && config[0] == '/') {
        return (size_t)snprintf(path, size, "%s/vdt40c/settings.ini", config) < size;
    }
    return home && home[0] &&
           (size_t)snprintf(path, size, "%s/.config/vdt40c/settings.ini", home) < size;
}

bool settings_load(const char *path, settings *s, failure *why) {
    if (access(path, F_OK) != 0) {
        return true;
    }
    char *text = text_read(path, SETTINGS_FILE_LIMIT, why);
    bool ok = text && settings_parse(text, path, s, why);
    free(text);
    return ok;
}

static bool make_folders_for(const char *path, failure *why) {
    for (const char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        char folder[PATH_MAX];
        snprintf(folder, sizeof folder, "%.*s", (int)(slash - path), path);
        if (mkdir(folder, 0700) != 0 && errno != EEXIST) {
            return failed(why, "cannot make %s: %s", folder, strerror(errno));
        }
    }
    return true;
}

static void write_settings(FILE *out, const settings *s) {
    fprintf(out, "[window]\nformat = %d\n", SETTINGS_FORMAT);
    for (setting which = 0; which < SETTING_COUNT; which++) {
        char value[SETTING_TEXT_SIZE];
        settings_value_text(s, which, value);
        fprintf(out, "%s = %s\n", specs[which].name, value);
    }
    if (s->width >= SMALLEST_SIDE && s->width <= LARGEST_SIDE && s->height >= SMALLEST_SIDE &&
        s->height <= LARGEST_SIDE) {
        fprintf(out, "size = %dx%d\n", s->width, s->height);
    }
    if (s->switch_count && s->board[0]) {
        fprintf(out, "\n[switches]\nboard = %s\n", s->board);
        for (int i = 0; i < s->switch_count; i++) {
            fprintf(out, "%s = %s\n", s->switches[i].name, s->switches[i].value);
        }
    }
}

bool settings_save(const char *path, const settings *s, failure *why) {
    char text[4096];
    FILE *out = fmemopen(text, sizeof text, "w");
    if (!out) {
        return failed(why, "not enough memory to write %s", path);
    }
    write_settings(out, s);
    fclose(out);
    return make_folders_for(path, why) && file_write(path, text, strlen(text), why);
}
