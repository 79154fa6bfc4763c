#include "formats/board_file/ini_document.h"

#include <ctype.h>
#include <ini.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

/* inih does the syntax. It reports no line numbers and no empty sections, so the function that
 * hands it the lines keeps both. */
typedef struct reading {
    ini_document *document;
    const char *rest;
    int line;
    bool failed;
} reading;

static bool copy_name(reading *r, char name[BOARD_NAME_SIZE], const char *text, size_t length) {
    if (length >= BOARD_NAME_SIZE) {
        return ini_failed(r->document, r->line, "'%.*s' is longer than %d characters", (int)length,
                          text, BOARD_NAME_SIZE - 1);
    }
    for (size_t i = 0; i < length; i++) {
        name[i] = (char)tolower((unsigned char)text[i]);
    }
    return true;
}

static bool begin_section(reading *r, const char *heading) {
    ini_document *d = r->document;
    if (d->section_count == INI_MAX_SECTIONS) {
        return ini_failed(d, r->line, "more than %d sections", INI_MAX_SECTIONS);
    }
    ini_section *section = &d->sections[d->section_count++];
    section->line = r->line;
    section->entries = d->entries + d->entry_count;
    const char *kind = heading + strspn(heading, " \t"), *kind_end = kind + strcspn(kind, " \t]");
    const char *name = kind_end + strspn(kind_end, " \t"), *name_end = name + strcspn(name, " \t]");
    if (name_end[strspn(name_end, " \t")] != ']') {
        return ini_failed(d, r->line,
                          "a heading is [kind] or [kind name], with a name of one word");
    }
    return copy_name(r, section->kind, kind, (size_t)(kind_end - kind)) &&
           copy_name(r, section->name, name, (size_t)(name_end - name));
}

static bool check_basis(reading *r, const char *note) {
    static const char *const words[] = {"documented", "inferred", "probed", "guessed"};
    note += strspn(note, " \t");
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
        if (strncasecmp(note, words[i], strlen(words[i])) == 0) {
            return true;
        }
    }
    return ini_failed(r->document, r->line,
                      "after '|' comes documented, inferred, probed or guessed; "
                      "to combine signals with 'or', write '+'");
}

/* The length of a line without its comment and its basis. */
static size_t length_of_fact(const char *line, size_t length) {
    for (size_t i = 0; i < length; i++) {
        bool word_begins = i == 0 || line[i - 1] == ' ' || line[i - 1] == '\t';
        if (line[i] == '|' || line[i] == ';' || (line[i] == '#' && word_begins)) {
            return i;
        }
    }
    return length;
}

static bool take_line(reading *r, char *buffer, size_t size) {
    const char *line = r->rest + strspn(r->rest, " \t");
    size_t whole = strcspn(line, "\n"), length = length_of_fact(line, whole);
    r->rest = line + whole + (line[whole] != '\0');
    r->line++;
    if (line[length] == '|' && !check_basis(r, line + length + 1)) {
        return false;
    }
    while (length > 0 && isspace((unsigned char)line[length - 1])) {
        length--;
    }
    if (length > INI_MAX_LINE_LENGTH || length >= size) {
        return ini_failed(r->document, r->line, "more than %d characters before the comment",
                          INI_MAX_LINE_LENGTH);
    }
    snprintf(buffer, size, "%.*s", (int)length, line);
    return buffer[0] != '[' || begin_section(r, buffer + 1);
}

static char *next_line(char *buffer, int size, void *context) {
    reading *r = context;
    if (r->failed || *r->rest == '\0') {
        return NULL;
    }
    r->failed = !take_line(r, buffer, (size_t)size);
    return r->failed ? NULL : buffer;
}

static bool add_entry(reading *r, const char *key, const char *value) {
    ini_document *d = r->document;
    if (d->section_count == 0) {
        return ini_failed(d, r->line,
                          "'%s' stands before any section; a board file begins with "
                          "[board], and a comment with ';'",
                          key);
    }
    if (d->entry_count == INI_MAX_ENTRIES) {
        return ini_failed(d, r->line, "more than %d entries", INI_MAX_ENTRIES);
    }
    ini_entry *entry = &d->entries[d->entry_count++];
    d->sections[d->section_count - 1].entry_count++;
    entry->line = r->line;
    /* The closing quote may have gone with the basis. */
    char quote = value[0] == '"' || value[0] == '\'' ? *value++ : '\0';
    size_t length = strlen(value);
    length -= length > 0 && value[length - 1] == quote;
    snprintf(entry->value, sizeof entry->value, "%.*s", (int)length, value);
    return copy_name(r, entry->key, key, strlen(key));
}

static int handle_entry(void *context, const char *section, const char *key, const char *value) {
    reading *r = context;
    (void)section;
    r->failed = !add_entry(r, key, value ? value : "");
    return 1;
}

bool ini_document_read(ini_document *document, const char *text) {
    reading r = {.document = document, .rest = text};
    int bad_line = ini_parse_stream(next_line, &r, handle_entry, &r);
    if (bad_line != 0) {
        return ini_failed(document, bad_line,
                          "expected 'key = value' or '[section]'; a comment begins with ';'");
    }
    return !r.failed;
}

const ini_entry *ini_find(const ini_section *section, const char *key) {
    for (int i = 0; i < section->entry_count; i++) {
        if (strcmp(section->entries[i].key, key) == 0) {
            return &section->entries[i];
        }
    }
    return NULL;
}
