/* A guess at how a board is wired, as far as the firmware can tell: what a sandbox runs on. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* An address in memory, or FIRST_PORT plus a port. */
typedef int32_t place;

enum { NOWHERE = -1, FIRST_PORT = 0x10000, PLACE_COUNT = FIRST_PORT + 256, PAGE_COUNT = 256 };
enum { POLLED = -1, MAX_INPUTS = 24 };

/* Bits of an 8251's status and command words. */
enum {
    STATUS_TXRDY = 0x01,
    STATUS_RXRDY = 0x02,
    STATUS_AT_REST = 0x85, /* TxRDY, TxEMPTY and DSR */
    COMMAND_TXEN = 0x01,
    COMMAND_RXE = 0x04,
    COMMAND_BREAK = 0x08,
    COMMAND_RESET = 0x40,
    COMMAND_HUNT = 0x80,
};

typedef struct input {
    place at;
    uint8_t idle;     /* what it reads while nothing happens */
    uint8_t toggling; /* the bits that keep changing, as blanking does */
    uint8_t fixed;    /* the bits whose meaning is known */

} input;

/* How the firmware learns of an event: a bit that leaves its idle level, an interrupt, or both. */
typedef struct alert {
    place at; /* NOWHERE without a bit */
    uint8_t mask;
    int vector; /* the number of an RST, or POLLED */
} alert;

/* A way in for characters. */
typedef struct channel {
    bool present;
    alert ready;
    place data;
    uint8_t inverted;

} channel;

typedef enum channel_name { LINE, KEYS, CHANNEL_COUNT } channel_name;

typedef struct usart_wiring {
    place control, data; /* NOWHERE without an 8251 */
    bool set_up;         /* by this ROM, with `mode` and `command` */
    bool seen_running;   /* rather than read in code that was not reached */
    uint8_t mode, command;
    uint16_t set_up_by;
    int tx_vector;
} usart_wiring;

typedef struct timer_wiring {
    place control; /* NOWHERE without an 8253 */
    int step;      /* from one register to the next */
    uint16_t set_up_by;
} timer_wiring;

typedef struct tick_wiring {
    bool present;
    alert due;
    place done; /* the write that clears it, or NOWHERE where the acknowledge does */
} tick_wiring;

typedef struct wiring {
    uint16_t entry;
    uint8_t open_bus;
    int longest_wait;              /* in instructions, of those in the start that look like rest */
    bool latches_share_addresses;  /* a lone cell in memory does not read back what was written */
    bool device_pages[PAGE_COUNT]; /* nor does any cell of these */
    int input_count;
    input inputs[MAX_INPUTS];
    channel channels[CHANNEL_COUNT];
    usart_wiring usart;
    timer_wiring timer;
    tick_wiring tick;
} wiring;

/* A board of which nothing is known. */
wiring wiring_unknown(uint16_t entry);

/* NULL where nothing is known of the input. */
const input *wiring_input(const wiring *guess, place at);

/* Adds it where it is new. NULL when there is no room. */
input *wiring_edit_input(wiring *guess, place at);

/* Whether two guesses differ only in their inputs and channels; and whether the input at `at`
 * reads the same in both while no character comes. */
bool wiring_runs_alike(const wiring *a, const wiring *b);
bool wiring_rests_alike(const wiring *a, const wiring *b, place at);

place timer_counter_place(const timer_wiring *timer, int counter);

/* Whether `at` is a register of the 8251 or the 8253. */
bool wiring_is_chip(const wiring *guess, place at);

/* "port 1F" or "memory 8000", as in a board file. */
typedef struct place_text {
    char text[16];
} place_text;

place_text place_name(place at);
