/* All that a probe has learnt, and the studies that learn it once a wiring works. */
#pragma once

#include "board/description.h"
#include "workbench/probe/code_map.h"
#include "workbench/probe/font.h"
#include "workbench/probe/talk.h"

enum { MAX_PINS = 160, MAX_SWITCHES = 10, MAX_NOTES = 16, NOTE_SIZE = 180, GUESSED = 0 };

/* Why a thing is believed, and how firmly: a percentage, or GUESSED. */
typedef struct basis {
    int confidence;
    const char *why;
} basis;

/* One bit of an input buffer or an output latch. */
typedef struct pin {
    place at;
    bool is_output, inverted;
    int bit;
    char signal[SIGNAL_NAME_SIZE];
    basis basis;
} pin;

typedef struct screen_findings {
    bool present, from_typing; /* not from typing: only from what the ROM shows at its start */
    bool takes_text;           /* as a terminal does, rather than commands */
    bool is_cleared;           /* by the firmware, at its start */
    channel_name way;
    int base, stride, size, rows, columns;
    basis rows_basis, columns_basis, stride_basis;
    uint8_t blank, text_bit; /* text_bit is bit 7 of a plain character */
    int attribute, cursor;   /* as in board_video */
    int scroll_step;         /* 0 without a scroll latch */
} screen_findings;

typedef struct switch_findings {
    const char *name, *why;
    char positions[16];
    int value_count;
    char values[BOARD_MAX_SWITCH_VALUES][24]; /* NAME:BITS, the default first */
} switch_findings;

typedef struct clock_findings {
    int hertz;                  /* of the 8253 */
    int tx_counter, rx_counter; /* -1 for a clock of its own */
    int tone_counter, tick_counter;
    int baud; /* with a clock of its own */
    bool by_switches;
} clock_findings;

typedef struct findings {
    rom_image rom;
    load_evidence load;
    basis load_basis;
    wiring wiring;
    verdict verdict;
    double boot_seconds;
    uint8_t telling_codes[CHANNEL_COUNT]; /* what to try each channel with */
    bool reads_junk;
    bool has_other_console; /* on a serial chip that is not emulated */
    bool is_ram[PAGE_COUNT], is_device[PAGE_COUNT];
    screen_findings screen;
    clock_findings clocks;
    font_layout font;
    place printer; /* its data latch, or NOWHERE */
    int pin_count, switch_count, note_count;
    pin pins[MAX_PINS];
    switch_findings switches[MAX_SWITCHES];
    char notes[MAX_NOTES][NOTE_SIZE]; /* what could not be worked out */
} findings;

/* The signal is `name`, followed by `number` unless that is negative. A bit keeps its first pin. */
void findings_add_pin(findings *found, pin where, const char *name, int number);
const pin *findings_pin(const findings *found, place at, bool is_output, int bit);
bool findings_have_signal(const findings *found, const char *signal);
void findings_note(findings *found, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* In the order in which they build on each other. */
void study_channels(sandbox *box, findings *found);
void study_screen(sandbox *box, findings *found);
void study_commands(sandbox *box, findings *found);
void study_switches(sandbox *box, findings *found);
void study_speeds(sandbox *box, findings *found);
void study_latches(sandbox *box, findings *found);
void study_status_bits(sandbox *box, findings *found);
void study_memory(sandbox *box, findings *found);
void study_leftovers(sandbox *box, findings *found);

/* An input bit of unknown meaning, and the wiring with that bit flipped. */
typedef struct loose_bit {
    place at;
    int bit;
    bool level; /* at rest */
} loose_bit;

enum { MAX_LOOSE_BITS = 8 * MAX_INPUTS };

int findings_loose_bits(sandbox *box, const findings *found, loose_bit bits[MAX_LOOSE_BITS]);
void loose_bit_flip(wiring *guess, loose_bit which);
