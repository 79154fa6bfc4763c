/* Which sections there are, and which keys each has. */
#include "formats/board_file.h"

#include "formats/board_file/reader.h"
#include "formats/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct section_kind {
    const char *kind;
    bool named;
    const char *required, *optional; /* NULL: the keys are the board's own names */
    bool (*read)(board_reader *r);
} section_kind;

/* In the order of reading: a port clears flip-flops by name. */
static const section_kind kinds[] = {
    {"board", false, "format", "name", read_board_section},
    {"cpu", false, "", "crystal divider reset open_bus", read_cpu_section},
    {"rom", true, "at size", "mask offset image", read_memory_section},
    {"ram", true, "at size", "mask chips fill row_lines", read_memory_section},
    {"usart", false, "data control", "mask tx_clock rx_clock preset", read_usart_section},
    {"timer", false, "registers", "mask clock0 clock1 clock2", read_timer_section},
    {"keyboard", false, "", "layout", read_keyboard_section},
    {"flipflop", true, "set", "", read_flipflop_section},
    {"input", true, "at", "mask bits value clears", read_port_section},
    {"output", true, "at", "mask bits clears", read_port_section},
    {"wires", false, NULL, NULL, read_wires_section},
    {"interrupt", true, "when", "vector clears", read_interrupt_section},
    {"video", false, "rows columns base",
     "cell_width cell_height dot_clock line_dots frame_lines hsync_start hsync_dots vsync_start "
     "vsync_lines stride size scroll_step wait slot_dots refresh attribute attribute_bit "
     "attribute_level blank cursor cursor_line blink_frames",
     read_video_section},
    {"chargen", false, "", "image glyphs lines glyph_step line_step offset bits lit top left",
     read_chargen_section},
    {"switch", true, "positions values", "label", read_switch_section},
};

enum { KIND_COUNT = sizeof kinds / sizeof *kinds };

static bool check_key(board_reader *r, const ini_entry *entry, const word_list *known) {
    const ini_entry *first = ini_find(r->section, entry->key);
    if (first != entry && strcmp(entry->key, "values") != 0) {
        return reader_failed(r, entry->line, "%s was given on line %d already", entry->key,
                             first->line);
    }
    suggestion guess = {.word = entry->key};
    for (int i = 0; i < known->count; i++) {
        suggestion_offer(&guess, known->words[i]);
    }
    if (guess.best && guess.distance == 0) {
        return true;
    }
    return guess.best ? reader_failed(r, entry->line, "[%s] has no key '%s'; did you mean '%s'?",
                                      r->section->kind, entry->key, guess.best)
                      : reader_failed(r, entry->line,
                                      "[%s] has no key '%s'; docs/board-files.md lists its keys",
                                      r->section->kind, entry->key);
}

static bool check_keys(board_reader *r, const section_kind *kind) {
    char all[WORDS_SIZE];
    word_list known, required;
    snprintf(all, sizeof all, "%s %s", kind->required, kind->optional);
    split_words(all, &known);
    split_words(kind->required, &required);
    for (int i = 0; i < r->section->entry_count; i++) {
        if (!check_key(r, &r->section->entries[i], &known)) {
            return false;
        }
    }
    for (int i = 0; i < required.count; i++) {
        if (!ini_find(r->section, required.words[i])) {
            return reader_failed(r, r->section->line, "[%s] needs '%s = ...'", kind->kind,
                                 required.words[i]);
        }
    }
    return true;
}

static bool check_section(board_reader *r) {
    const ini_section *section = r->section;
    suggestion guess = {.word = section->kind};
    const section_kind *kind = NULL;
    for (const section_kind *each = kinds; each < kinds + KIND_COUNT; each++) {
        kind = strcmp(each->kind, section->kind) == 0 ? each : kind;
        suggestion_offer(&guess, each->kind);
    }
    if (!kind) {
        return guess.best
                   ? reader_failed(r, section->line, "there is no section [%s]; did you mean [%s]?",
                                   section->kind, guess.best)
                   : reader_failed(r, section->line,
                                   "there is no section [%s]; docs/board-files.md lists them",
                                   section->kind);
    }
    if (kind->named != (section->name[0] != '\0')) {
        return reader_failed(r, section->line, "write [%s%s]", kind->kind,
                             kind->named ? " NAME" : "");
    }
    for (const ini_section *other = r->document.sections; kind->required && other < section;
         other++) {
        if (strcmp(other->kind, section->kind) == 0 && strcmp(other->name, section->name) == 0) {
            return reader_failed(r, section->line, "this section stands on line %d already",
                                 other->line);
        }
    }
    return !kind->required || check_keys(r, kind);
}

/* Before all else, since a newer format may have sections that this release would call mistakes. */
static bool check_format(board_reader *r) {
    for (int i = 0; i < r->document.section_count; i++) {
        r->section = &r->document.sections[i];
        int format = BOARD_FILE_FORMAT;
        if (strcmp(r->section->kind, "board") == 0) {
            return read_count(r, "format", 1, 9999, &format) &&
                   (format <= BOARD_FILE_FORMAT ||
                    reader_failed(r, line_of(r, "format"),
                                  "format %d needs a newer vdt40c; this one reads up to %d", format,
                                  BOARD_FILE_FORMAT));
        }
    }
    return reader_failed(r, 1, "a board file needs a section [board] with 'format = %d'",
                         BOARD_FILE_FORMAT);
}

static void set_defaults(board_description *board) {
    static const board_clock tied_off = {.counter = -1};
    memset(board, 0, sizeof *board);
    snprintf(board->name, sizeof board->name, "8080 board");
    board->crystal = 18432000;
    board->divider = 9;
    board->open_bus = 0xFF;
    board->usart.tx_clock = board->usart.rx_clock = tied_off;
    board->timer.clocks[0] = board->timer.clocks[1] = board->timer.clocks[2] = tied_off;
    board->chargen = board_builtin_font_layout;
    for (; board->signal_count < SIGNAL_FIRST_CUSTOM; board->signal_count++) {
        signal_builtin_name(board->signal_count, board->signal_names[board->signal_count]);
    }
}

static bool read_sections(board_reader *r) {
    const ini_section *first = r->document.sections, *end = first + r->document.section_count;
    for (r->section = first; r->section < end; r->section++) {
        if (!check_section(r)) {
            return false;
        }
    }
    for (const section_kind *kind = kinds; kind < kinds + KIND_COUNT; kind++) {
        for (r->section = first; r->section < end; r->section++) {
            if (strcmp(r->section->kind, kind->kind) == 0 && !kind->read(r)) {
                return false;
            }
        }
    }
    return true;
}

bool board_file_parse(const char *text, const char *origin, board_description *board,
                      failure *why) {
    board_reader *r = calloc(1, sizeof *r);
    if (!r) {
        return failed(why, "not enough memory to read %s", origin);
    }
    r->document.origin = origin;
    r->document.why = why;
    r->board = board;
    set_defaults(board);
    bool ok = ini_document_read(&r->document, text) && check_format(r) && read_sections(r) &&
              check_board(r);
    free(r);
    return ok;
}
