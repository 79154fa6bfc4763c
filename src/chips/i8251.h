/* Intel 8251 USART, bit by bit.
 *
 * It knows no time, only edges: TxD changes on falling edges of TxC, and RxD is sampled on rising
 * edges of RxC. It can be given any number at once, and can say how many until a pin may change.
 * The modem pins are active low on the chip; here each is true when it is on.
 * This is the 8251, which has no break detection: a BREAK is one NUL with a framing error.
 * Not modelled: the delay of up to 28 CLK periods before a status bit follows its cause.
 */
#pragma once

#include "chips/ticks.h"

#include <stdbool.h>

enum {
    I8251_COMMAND_TXEN = 0x01,
    I8251_COMMAND_DTR = 0x02,
    I8251_COMMAND_RXE = 0x04,
    I8251_COMMAND_BREAK = 0x08,
    I8251_COMMAND_ERROR_RESET = 0x10,
    I8251_COMMAND_RTS = 0x20,
    I8251_COMMAND_RESET = 0x40,
    I8251_COMMAND_HUNT = 0x80,
};

enum {
    I8251_STATUS_TXRDY = 0x01,
    I8251_STATUS_RXRDY = 0x02,
    I8251_STATUS_TXEMPTY = 0x04,
    I8251_STATUS_PARITY_ERROR = 0x08,
    I8251_STATUS_OVERRUN = 0x10,
    I8251_STATUS_FRAMING_ERROR = 0x20,
    I8251_STATUS_SYNDET = 0x40,
    I8251_STATUS_DSR = 0x80,
};

/* What the next control byte is taken for. */
enum { I8251_EXPECT_MODE, I8251_EXPECT_SYNC_1, I8251_EXPECT_SYNC_2, I8251_EXPECT_COMMAND };

/* Where the receiver is. */
enum {
    I8251_RX_AWAIT_MARK,
    I8251_RX_AWAIT_START,
    I8251_RX_CHARACTER,
    I8251_RX_HUNT,
    I8251_RX_SECOND_SYNC,
};

/* A mode instruction in words. */
typedef struct i8251_format {
    bool synchronous, has_parity, even_parity, external_sync;
    int factor; /* clocks in a bit */
    int data_bits, stop_halves, sync_count;
} i8251_format;

typedef struct i8251 {
    bool cts, dsr, rxd; /* input pins, set by the board */
    uint8_t expecting, mode, command, sync[2];
    uint8_t errors; /* status bits */

    uint8_t tx_buffer;
    bool tx_full;
    bool tx_level;   /* the bit that is going out */
    bool tx_filling; /* synchronous: it is part of a sync character that fills a gap */
    uint8_t tx_sync; /* the sync character that fills next */
    uint8_t tx_bits; /* left in the character, with the one that is going out */
    uint8_t tx_wait; /* clocks until the next bit */
    uint16_t tx_shift;

    uint8_t rx_buffer;
    bool rx_full, syndet;
    uint8_t rx_state;
    uint8_t rx_bits; /* sampled so far */
    uint8_t rx_wait; /* clocks until the next sample */
    uint16_t rx_shift;
} i8251;

/* RESET. The input pins keep their levels. */
void i8251_reset(i8251 *usart);

void i8251_write_control(i8251 *usart, uint8_t data);
void i8251_write_data(i8251 *usart, uint8_t data);
uint8_t i8251_read_status(i8251 *usart);
uint8_t i8251_read_data(i8251 *usart);

/* The status without the side effect of reading it. */
uint8_t i8251_status(const i8251 *usart);

static inline i8251_format i8251_format_of(uint8_t mode) {
    static const uint8_t factors[] = {1, 1, 16, 64}, stop_halves[] = {2, 2, 3, 4};
    bool synchronous = (mode & 3) == 0;
    return (i8251_format){
        .synchronous = synchronous,
        .factor = factors[mode & 3],
        .data_bits = 5 + (mode >> 2 & 3),
        .has_parity = mode & 0x10,
        .even_parity = mode & 0x20,
        .stop_halves = synchronous ? 0 : stop_halves[mode >> 6],
        .external_sync = synchronous && mode & 0x40,
        .sync_count = !synchronous ? 0 : 2 - (mode >> 7),
    };
}

/* The bit that gives `data` even or odd parity. */
static inline unsigned i8251_parity_bit(unsigned data, bool even) {
    return (unsigned)__builtin_parity(data) ^ !even;
}

void i8251_clock_tx(i8251 *usart, int64_t falling_edges);
void i8251_clock_rx(i8251 *usart, int64_t rising_edges);

/* Edges until an output pin may change, while the input pins stay as they are; or NEVER. */
int64_t i8251_tx_due(const i8251 *usart);
int64_t i8251_rx_due(const i8251 *usart);

/* A rising edge on SYNDET, where the mode makes that pin an input. */
void i8251_external_sync(i8251 *usart);

static inline bool i8251_txd(const i8251 *usart) {
    return usart->tx_level && !(usart->command & I8251_COMMAND_BREAK);
}

/* Unlike the status bit, the pin also needs TxEN and CTS. */
static inline bool i8251_txrdy(const i8251 *usart) {
    return !usart->tx_full && usart->command & I8251_COMMAND_TXEN && usart->cts;
}

static inline bool i8251_txempty(const i8251 *usart) {
    return !usart->tx_full && (usart->tx_bits == 0 || usart->tx_filling);
}

static inline bool i8251_rxrdy(const i8251 *usart) {
    return usart->rx_full && usart->command & I8251_COMMAND_RXE;
}
