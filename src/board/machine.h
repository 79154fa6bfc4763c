/* A running board: what hosts, windows and scripts see of it.
 *
 * A run depends only on the parts and on the inputs with their times. Inputs are given between
 * runs, never from a listener: a listener that wants to answer an event calls machine_stop().
 * Tools that need the chips themselves include board/inspect.h.
 */
#pragma once

#include "board/description.h"
#include "chips/ticks.h"

typedef struct machine machine;

/* ---- Building ---- */

typedef enum fault_kind {
    FAULT_DRAM_BIT,  /* bit `bit` at `address` is stuck at `value` */
    FAULT_DRAM_CHIP, /* the 4116 of data bit `bit` is dead, and reads as 1 */
    FAULT_ROM_BYTE,  /* the byte at `address` has the bits of `value` flipped */
} fault_kind;

typedef struct machine_fault {
    fault_kind kind;
    uint16_t address;
    uint8_t bit, value;
} machine_fault;

enum { MACHINE_MAX_FAULTS = 8, MACHINE_MAX_IMAGE = 65536 };

/* Plain data, about 170 KB: copy it freely, and keep it off the stack of small threads. */
typedef struct machine_parts {
    board_description board;
    uint8_t rom[MACHINE_MAX_IMAGE], chargen[MACHINE_MAX_IMAGE];
    size_t rom_size, chargen_size; /* bytes past these read as FF, like an erased EPROM */
    uint16_t switches;             /* at power-on */
    uint32_t seed;                 /* for the junk in memory at power-on */
    bool decay;                    /* a 4116 row that goes unrefreshed loses its contents */
    int fault_count;
    machine_fault faults[MACHINE_MAX_FAULTS];
} machine_parts;

/* Copies the parts and switches the power on. Returns NULL on failure. */
machine *machine_new(const machine_parts *parts, failure *why);
void machine_free(machine *m);
const machine_parts *machine_get_parts(const machine *m);

/* ---- Time ---- */

ticks machine_now(const machine *m);
ticks machine_tick_rate(const machine *m);
ticks machine_ticks(const machine *m, double seconds); /* NEVER at most */
double machine_seconds(const machine *m, ticks time);
int64_t machine_t_states(const machine *m);

/* Runs to the first instruction boundary at or after `until`, or until machine_stop(). Running to
 * a time that an earlier run stopped at stops there exactly, and `now + 1` is one instruction. */
void machine_run(machine *m, ticks until);

/* From a listener or an observer: ends machine_run() after the instruction in progress. */
void machine_stop(machine *m);

/* ---- Inputs. Recordings store these numbers, so they never change. ---- */

typedef enum input_kind {
    INPUT_KEY_DOWN = 0, /* a key of board/keys.h */
    INPUT_KEY_UP = 1,
    INPUT_SWITCHES = 2, /* all 16: bit 0 is switch 1, and down is 1 */
    INPUT_RESET = 3,
    INPUT_POWER_CYCLE = 4, /* time runs on */
    INPUT_LINE_SEND = 5,   /* a byte and LINE_ flags for the far end's holding register */
    INPUT_LINE_HOLD = 6,   /* 1: the far end begins no further character */
    INPUT_LINE_BREAK = 7,  /* 1: the far end holds the line at space */
    INPUT_LINE_BAUD = 8,   /* the far end's speed; 0 follows the 8251's, in each direction */
    INPUT_LINE_TRIM = 9,   /* the far end sends faster, by this many parts in a million */
    INPUT_CTS = 10,        /* on at first */
    INPUT_DSR = 11,        /* on at first */
    INPUT_PRINTER = 12,    /* characters a second, with PRINTER_SERIAL or not; 0 unplugs it */
    INPUT_KIND_COUNT
} input_kind;

/* The far end frames its characters as the 8251 is set to. */
enum {
    LINE_FRAMING_ERROR = 0x100, /* the stop bit is a space */
    LINE_BREAK = 0x200,         /* no character, but a space of two frames */
    LINE_OWN_PARITY = 0x400,    /* where the 8251 expects 7 bits and parity, bit 7 is that parity */
    PRINTER_SERIAL = 0x1000000, /* the printer listens to the serial pin, not the parallel port */
};

void machine_input(machine *m, input_kind kind, uint32_t value);

/* ---- Events ---- */

typedef enum event_kind {
    EVENT_FRAME,       /* the beam has finished a picture */
    EVENT_READY,       /* the firmware has enabled the receiver, for the first time since reset */
    EVENT_LINE_FREE,   /* the far end's holding register is free; `value` began on the wire */
    EVENT_SENT,        /* the far end got `value`: parity in bit 7, perhaps LINE_FRAMING_ERROR */
    EVENT_SENT_BREAK,  /* 1 once TxD has been at space for a whole frame, 0 when that ends */
    EVENT_LINE_CHANGE, /* a speed, the format, DTR or RTS may have changed */
    EVENT_KEY,         /* the keyboard strobed the code `value` */
    EVENT_KEY_TAKEN,   /* the firmware read it */
    EVENT_BELL,        /* 1 on, 0 off */
    EVENT_SPEAKER,     /* the speaker's new level */
    EVENT_PRINTED,     /* the printer took `value` */
    EVENT_NOTICE,      /* `text` tells of a likely fault in firmware or wiring, once for each */
    EVENT_INPUT,       /* machine_input(`detail`, `value`) is being applied */
    EVENT_TXD,         /* TxD went to `value` */
    EVENT_SIGNAL,      /* signal `detail` went to `value`; listening to these slows the run */
    EVENT_KIND_COUNT
} event_kind;

#define EVENT_BIT(kind) (1U << (kind))

typedef struct machine_event {
    event_kind kind;
    ticks time;
    uint32_t value, detail;
    const char *text;
} machine_event;

typedef void machine_listener(void *context, const machine_event *event);

/* `kinds` is a sum of EVENT_BIT(). Listening again with the same function and context changes the
 * kinds, and none ends it. There is room for 16 listeners. */
void machine_listen(machine *m, uint32_t kinds, machine_listener *listener, void *context);

/* ---- What can be seen from outside ---- */

typedef enum line_parity { PARITY_NONE, PARITY_ODD, PARITY_EVEN } line_parity;

typedef struct line_settings {
    double tx_baud, rx_baud; /* the terminal's, as its clocks really run; 0 while they do not */
    int data_bits;
    line_parity parity;
    int stop_halves; /* 2, 3 or 4 */
    bool synchronous;
    bool dtr, rts, cts, dsr;
} line_settings;

typedef struct machine_status {
    bool ready;       /* see EVENT_READY */
    bool line_free;   /* INPUT_LINE_SEND has room */
    bool line_busy;   /* a character or a BREAK is on the wire, or waits in the 8251 to go out */
    bool key_waiting; /* a strobed code has not been read yet */
    bool cap_lock, bell, printer_full;
    uint16_t switches;
    int64_t frames, bells;
} machine_status;

line_settings machine_line_settings(const machine *m);
machine_status machine_get_status(const machine *m);

/* All below is of the last whole frame. A board without video has sizes of 0 and no frames. */

typedef struct screen_shape {
    int width, height; /* in dots */
    int rows, columns;
    double frame_rate;
} screen_shape;

typedef struct screen_cell {
    uint8_t code; /* 00 to 7F */
    bool reverse;
} screen_cell;

screen_shape machine_screen_shape(const machine *m);

/* Rows and columns count from 0. */
screen_cell machine_screen_cell(const machine *m, int row, int column);

/* Where the cursor is, in either phase of its blink. False where none is shown. */
bool machine_screen_cursor(const machine *m, int *row, int *column);

/* Writes `count` lines of dots from line `first`: a byte a dot, 1 for lit, `width` to a line. */
void machine_screen_dots(const machine *m, int first, int count, uint8_t *dots);

/* A checksum of the dots. */
uint64_t machine_screen_hash(const machine *m);
