/* A board as data: what a board file says, and all that a machine is built from.
 * docs/board-files.md gives the meaning of each field. */
#pragma once

#include "board/failure.h"
#include "board/signals.h"

#include <stddef.h>

enum {
    BOARD_NAME_SIZE = 32,
    BOARD_MAX_MEMORIES = 16,
    BOARD_MAX_PORTS = 64,
    BOARD_MAX_WIRES = 32,
    BOARD_MAX_FLIPFLOPS = 8,
    BOARD_MAX_INTERRUPTS = 8,
    BOARD_MAX_SWITCHES = 16,
    BOARD_MAX_SWITCH_VALUES = 16,
    BOARD_MAX_TAPS = 12,
    BOARD_MAX_ROWS = 64,
    BOARD_MAX_COLUMNS = 160,
    BOARD_MAX_CELL = 16, /* dots across a cell, and lines down it */
};

/* Selected when (bus address & mask) == (address & mask). */
typedef struct board_address {
    bool present, is_port;
    uint16_t address;
} board_address;

typedef struct board_tap {
    uint8_t signal;
    bool inverted;
    bool ends_term; /* in board_logic: the last tap of a product */
} board_tap;

/* A sum of products. */
typedef struct board_logic {
    int count;
    board_tap taps[BOARD_MAX_TAPS];
} board_logic;

typedef enum board_memory_kind { MEMORY_ROM, MEMORY_STATIC, MEMORY_4116 } board_memory_kind;

typedef struct board_memory {
    char name[BOARD_NAME_SIZE];
    int kind; /* board_memory_kind */
    int at, size, mask;
    int offset;    /* ROM: where its bytes begin in the image */
    int fill;      /* static RAM: its contents at power-on, or -1 for junk */
    int row_lines; /* 4116: the seven address lines that RAS strobes in */
} board_memory;

/* An input buffer or an output latch. */
typedef struct board_port {
    char name[BOARD_NAME_SIZE];
    bool is_output;
    board_address at;
    int mask;
    board_tap bits[8]; /* from bit 0; SIGNAL_NONE where nothing is connected */
    uint8_t clears;    /* a bit for each flip-flop that an access clears */
    bool takes_key;    /* an access clears key.ready */
} board_port;

/* A crystal-derived rate, or a counter's output. With neither, the input is tied off. */
typedef struct board_clock {
    int hertz;
    int counter; /* -1 for none */
} board_clock;

typedef struct board_usart {
    board_address data, control;
    int mask;
    board_clock tx_clock, rx_clock;
    int preset_count; /* control bytes that another ROM would have written by now */
    uint8_t preset[8];
} board_usart;

typedef struct board_timer {
    board_address registers[4];
    int mask;
    board_clock clocks[3];
} board_timer;

typedef struct board_wire {
    uint8_t signal;
    board_logic logic;
} board_wire;

typedef struct board_interrupt {
    board_logic when;
    uint8_t instruction[3]; /* RST n, or CALL and its address */
    uint8_t clears;         /* a bit for each flip-flop that the acknowledge clears */
} board_interrupt;

enum { ATTRIBUTE_NONE, ATTRIBUTE_REVERSE, ATTRIBUTE_CURSOR, ATTRIBUTE_UNDERLINE };
enum { CURSOR_NONE, CURSOR_POSITION, CURSOR_ADDRESS };
enum { WAIT_NONE, WAIT_SLOT, WAIT_BLANKING };
enum { REFRESH_NONE, REFRESH_VISIBLE, REFRESH_ALWAYS };

typedef struct board_video {
    bool present;
    int rows, columns, cell_width, cell_height;
    int dot_clock, line_dots, frame_lines;
    int hsync_start, hsync_dots, vsync_start, vsync_lines;
    int base, stride, size, scroll_step;
    int attribute, attribute_bit, attribute_level;
    int blank; /* a byte that shows as a space, or -1 */
    int cursor, cursor_line, blink_frames;
    int wait, slot_dots, refresh;
} board_video;

typedef struct board_chargen {
    int glyphs, lines, glyph_step, line_step, offset;
    int dots;
    uint8_t bits[8]; /* the data bit of each dot, from the left */
    int lit, top, left;
} board_chargen;

/* Of the font that is built in, and the default of a board file. */
extern const board_chargen board_builtin_font_layout;

typedef struct board_switch {
    char name[BOARD_NAME_SIZE];
    char label[2 * BOARD_NAME_SIZE];
    uint16_t mask; /* bit 0 is switch 1 */
    int value_count;
    struct board_switch_value {
        char name[BOARD_NAME_SIZE];
        uint16_t bits;
    } values[BOARD_MAX_SWITCH_VALUES]; /* the first is the default */
} board_switch;

enum { KEYBOARD_STANDARD, KEYBOARD_ROBOTRON };

typedef struct board_description {
    char name[2 * BOARD_NAME_SIZE];
    char rom_image[256], chargen_image[256]; /* files beside the board file, or empty */
    int crystal, divider, reset, open_bus;
    int keyboard;
    int memory_count, port_count, wire_count, flipflop_count, interrupt_count, switch_count;
    board_memory memories[BOARD_MAX_MEMORIES];
    board_port ports[BOARD_MAX_PORTS];
    board_wire wires[BOARD_MAX_WIRES];
    board_wire flipflops[BOARD_MAX_FLIPFLOPS];        /* set by a rising edge of `logic` */
    board_interrupt interrupts[BOARD_MAX_INTERRUPTS]; /* the first has priority */
    board_switch switches[BOARD_MAX_SWITCHES];
    board_usart usart;
    board_timer timer;
    board_video video;
    board_chargen chargen;
    int signal_count;
    char signal_names[SIGNAL_COUNT][SIGNAL_NAME_SIZE];
} board_description;

/* The 16 switches with every named one at its default. Bit 0 is switch 1; down is 1. */
uint16_t board_default_switches(const board_description *board);

/* Applies NAME=VALUE to `switches`. NAME may also be a switch's number, with "up" or "down". */
bool board_set_switch(const board_description *board, const char *name, const char *value,
                      uint16_t *switches, failure *why);

/* The name of the value that `switches` gives a named switch, or NULL where it has none. */
const char *board_switch_value(const board_switch *named, uint16_t switches);

/* The bytes of program image that the board's sockets hold. */
size_t board_rom_size(const board_description *board);

/* The bytes of character generator image that the board reads. */
size_t board_chargen_size(const board_description *board);

/* Names what answers at a port or an address, such as "usart_data" or "scroll". Returns false
 * where that is memory or nothing. */
bool board_device_name(const board_description *board, bool is_port, uint16_t address,
                       bool is_write, char name[BOARD_NAME_SIZE]);

bool board_selects(board_address at, int mask, bool is_port, uint16_t address);

/* Which of a memory's bytes answers at `address`, or -1. */
int board_memory_offset(const board_memory *memory, uint16_t address);

/* Ticks in a second: a multiple of every clock. 0 where they have none that is small enough. */
int64_t board_tick_rate(const board_description *board);
