#include "board/uart.h"

#include "board/machine.h"
#include "chips/i8251.h"

static ticks after_halves(ticks start, int64_t bit_time, int halves) {
    return start + (bit_time * halves >> (UART_FRACTION_BITS + 1));
}

void uart_send(uart_sender *sender, uart_format format, unsigned character, ticks now) {
    uint32_t bits = character & ((1U << format.data_bits) - 1);
    int stop_bit = 1 + format.data_bits + format.has_parity;
    if (format.has_parity) {
        bool own = character & LINE_OWN_PARITY && format.data_bits == 7;
        bits |= (own ? character >> 7 & 1 : i8251_parity_bit(bits, format.even_parity))
                << format.data_bits;
    }
    int first_mark = stop_bit + (character & LINE_FRAMING_ERROR ? 1 : 0);
    if (character & LINE_BREAK) {
        bits = 0;
        first_mark = 2 * (stop_bit + 1);
    }
    *sender = (uart_sender){.busy = true,
                            .halves = (uint8_t)(2 * first_mark + format.stop_halves),
                            .levels = bits << 1 | UINT32_MAX << first_mark,
                            .start = now,
                            .bit_time = format.bit_time};
}

bool uart_sender_level(const uart_sender *sender) {
    return !sender->busy || sender->levels >> sender->bit & 1;
}

/* In half bits from the start. */
static int next_change(const uart_sender *sender) {
    uint32_t rest = (uart_sender_level(sender) ? ~sender->levels : sender->levels) >> sender->bit;
    return (int)earlier(rest ? 2 * (sender->bit + __builtin_ctz(rest)) : NEVER, sender->halves);
}

ticks uart_sender_due(const uart_sender *sender) {
    return sender->busy ? after_halves(sender->start, sender->bit_time, next_change(sender))
                        : NEVER;
}

void uart_sender_step(uart_sender *sender) {
    int halves = next_change(sender);
    sender->busy = halves < sender->halves;
    sender->bit = (uint8_t)(halves / 2);
}

static ticks middle_of(const uart_receiver *receiver, int bit) {
    return after_halves(receiver->start, receiver->bit_time, 2 * bit + 1);
}

/* Takes the samples up to `time`, through which the wire has kept its level. */
static void sample_until(uart_receiver *r, ticks time) {
    for (; r->busy && r->bit <= r->stop_bit && middle_of(r, r->bit) <= time; r->bit++) {
        r->levels |= (uint16_t)(!r->at_space << r->bit);
        r->busy = !(r->levels & 1);
    }
}

void uart_hear(uart_receiver *receiver, uart_format format, bool level, ticks now) {
    sample_until(receiver, now - 1);
    if (!receiver->busy && !level) {
        *receiver = (uart_receiver){.busy = true,
                                    .stop_bit = (uint8_t)(1 + format.data_bits + format.has_parity),
                                    .start = now,
                                    .bit_time = format.bit_time};
    }
    receiver->at_space = !level;
    receiver->in_break = false;
}

ticks uart_receiver_due(const uart_receiver *receiver) {
    return receiver->busy ? middle_of(receiver, receiver->stop_bit) : NEVER;
}

int uart_receive(uart_receiver *receiver) {
    sample_until(receiver, NEVER);
    bool glitch = !receiver->busy;
    receiver->busy = false;
    if (glitch) {
        return -1;
    }
    if (receiver->levels == 0) {
        receiver->in_break = true;
        return LINE_BREAK;
    }
    int stop = 1 << receiver->stop_bit;
    return ((receiver->levels & ~stop) >> 1 & 0xFF) |
           (receiver->levels & stop ? 0 : LINE_FRAMING_ERROR);
}
