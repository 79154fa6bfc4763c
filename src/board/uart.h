/* An ideal UART, for whatever is at the other end of a cable: levels in time, and no clock. */
#pragma once

#include "chips/ticks.h"

#include <stdbool.h>

/* Bit times have a fraction, since a host's speed need not divide the tick rate. */
enum { UART_FRACTION_BITS = 12 };

typedef struct uart_format {
    int64_t bit_time;
    int data_bits, stop_halves;
    bool has_parity, even_parity;
} uart_format;

/* Both ends number a frame's bits from the start bit. */
typedef struct uart_sender {
    bool busy;
    uint8_t bit, halves; /* the bit at which the level last changed; the frame's length */
    uint32_t levels;
    ticks start;
    int64_t bit_time;
} uart_sender;

typedef struct uart_receiver {
    bool busy, at_space, in_break;
    uint8_t bit, stop_bit;
    uint16_t levels;
    ticks start;
    int64_t bit_time;
} uart_receiver;

/* `character` is a byte with the LINE_ flags of board/machine.h. */
void uart_send(uart_sender *sender, uart_format format, unsigned character, ticks now);

/* When the level next changes or the frame ends; uart_sender_step() goes there. */
ticks uart_sender_due(const uart_sender *sender);
void uart_sender_step(uart_sender *sender);
bool uart_sender_level(const uart_sender *sender);

/* An edge on the wire. `format` matters only where it is a start bit. */
void uart_hear(uart_receiver *receiver, uart_format format, bool level, ticks now);

/* The middle of the stop bit, where uart_receive() is to be called. */
ticks uart_receiver_due(const uart_receiver *receiver);

/* Returns the first eight bits with any LINE_FRAMING_ERROR, or LINE_BREAK, or -1 for a glitch. */
int uart_receive(uart_receiver *receiver);
