/* What the parts of the board-file parser share. */
#pragma once

#include "formats/board_file/ini_document.h"

typedef struct board_reader {
    ini_document document;
    board_description *board;
    const ini_section *section; /* the one being read */
    /* For the checks that need the whole file: where each thing was said, or 0. */
    int driven_at[SIGNAL_COUNT], read_at[SIGNAL_COUNT];
    bool driven_by_latch[SIGNAL_COUNT];
    int memory_lines[BOARD_MAX_MEMORIES], port_lines[BOARD_MAX_PORTS];
    int usart_line, timer_line, video_line, chargen_line;
} board_reader;

#define reader_failed(r, line, ...) ini_failed(&(r)->document, line, __VA_ARGS__)

/* ---- values.c. Each leaves `*out` alone where the section lacks the key. ---- */

enum { MAX_WORDS = 32, WORDS_SIZE = 320 };

/* A value cut at spaces and commas. */
typedef struct word_list {
    int count;
    char *words[MAX_WORDS + 1];
    char storage[WORDS_SIZE];
} word_list;

void split_words(const char *value, word_list *list);

/* The line of a key of the current section, or else of its heading. */
int line_of(const board_reader *r, const char *key);

bool read_count(board_reader *r, const char *key, int low, int high, int *out);
bool read_hex(board_reader *r, const char *key, int high, int *out);
bool read_hertz(board_reader *r, const char *key, int *out);
bool read_clock(board_reader *r, const char *key, board_clock *out);
bool read_text(board_reader *r, const char *key, char *out, size_t size);

/* `choices` is a list with spaces; `*out` is the place of the value in it. */
bool read_choice(board_reader *r, const char *key, const char *choices, int *out);

/* "port 10 11" or "F800": exactly `count` of them. */
bool read_addresses(board_reader *r, const char *key, int count, board_address *out);

/* ---- signals.c ---- */

bool declare_signal(board_reader *r, const char *name, int line, bool by_latch, uint8_t *signal);
bool read_bits(board_reader *r, board_port *port);
bool read_logic(board_reader *r, const ini_entry *entry, board_logic *logic);
bool check_signals(board_reader *r);

/* ---- sections.c and video_section.c: each reads `r->section` ---- */

bool read_board_section(board_reader *r);
bool read_cpu_section(board_reader *r);
bool read_memory_section(board_reader *r);
bool read_usart_section(board_reader *r);
bool read_timer_section(board_reader *r);
bool read_keyboard_section(board_reader *r);
bool read_flipflop_section(board_reader *r);
bool read_port_section(board_reader *r);
bool read_wires_section(board_reader *r);
bool read_interrupt_section(board_reader *r);
bool read_switch_section(board_reader *r);
bool read_video_section(board_reader *r);
bool read_chargen_section(board_reader *r);

/* ---- checks.c ---- */

bool check_board(board_reader *r);
