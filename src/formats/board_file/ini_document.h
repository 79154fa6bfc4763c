/* A board file taken apart into sections and entries, each with its line. */
#pragma once

#include "board/description.h"

enum { INI_MAX_SECTIONS = 160, INI_MAX_ENTRIES = 1024, INI_MAX_LINE_LENGTH = 190 };

typedef struct ini_entry {
    char key[BOARD_NAME_SIZE]; /* in lower case */
    char value[INI_MAX_LINE_LENGTH + 1];
    int line;
} ini_entry;

/* "[kind name]" */
typedef struct ini_section {
    char kind[BOARD_NAME_SIZE], name[BOARD_NAME_SIZE]; /* in lower case */
    int line;
    const ini_entry *entries;
    int entry_count;
} ini_section;

typedef struct ini_document {
    const char *origin;
    failure *why;
    int section_count, entry_count;
    ini_section sections[INI_MAX_SECTIONS];
    ini_entry entries[INI_MAX_ENTRIES];
} ini_document;

/* Fills a zeroed document whose `origin` and `why` are set. The basis after "|" is left out. */
bool ini_document_read(ini_document *document, const char *text);

/* Fails with "ORIGIN:LINE: " before the message. */
#define ini_failed(document, line, ...)                                                            \
    (failure_set((document)->why, __VA_ARGS__),                                                    \
     failed((document)->why, "%s:%d: %s", (document)->origin, line, (document)->why->message))

/* The first entry with this key, or NULL. */
const ini_entry *ini_find(const ini_section *section, const char *key);
