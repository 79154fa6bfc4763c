/* A printer on the hard-copy connector (manual, 1.2.5): Centronics, or on the serial pin.
 * Its timing and its buffer are those of no particular model. */
#include "board/circuit.h"

enum { TAKE_MICROSECONDS = 5, ACK_MICROSECONDS = 5 };

/* It says "full" at a line's worth. What a serial line has under way by then still finds room. */
enum { FULL_AT = 132, CAPACITY = 1024 };

static void time_printing(machine *m) {
    printer_state *printer = &m->state.printer;
    if (printer->buffered > 0 && printer->speed > 0 && printer->print_at == NEVER) {
        printer->print_at = m->state.now + m->rate / printer->speed;
    }
    drive(m, SIGNAL_PRINTER_FULL, printer->buffered >= FULL_AT);
}

static void take(machine *m, unsigned character) {
    if (m->state.printer.buffered < CAPACITY) {
        m->state.printer.buffered++;
        announce(m, EVENT_PRINTED, character);
    }
}

void printer_plug(machine *m, uint32_t setting) {
    m->state.printer = (printer_state){.speed = setting % PRINTER_SERIAL,
                                       .serial = setting & PRINTER_SERIAL,
                                       .take_at = NEVER,
                                       .ack_end = NEVER,
                                       .print_at = NEVER};
    drive(m, SIGNAL_PRINTER_ACK, false);
    drive(m, SIGNAL_PRINTER_FULL, false);
    schedule(m, PART_PRINTER);
}

void printer_hear_strobe(machine *m) {
    printer_state *printer = &m->state.printer;
    if (printer->speed && !printer->serial) {
        printer->take_at = m->state.now + microseconds(m, TAKE_MICROSECONDS);
        schedule(m, PART_PRINTER);
    }
}

void printer_hear_serial(machine *m, bool level) {
    printer_state *printer = &m->state.printer;
    if (printer->speed && printer->serial) {
        uart_hear(&printer->receiver, line_terminal_format(m, false), level, m->state.now);
        schedule(m, PART_PRINTER);
    }
}

ticks printer_due(const machine *m) {
    const printer_state *printer = &m->state.printer;
    return earlier(earlier(printer->take_at, printer->ack_end),
                   earlier(printer->print_at, uart_receiver_due(&printer->receiver)));
}

void printer_service(machine *m) {
    printer_state *printer = &m->state.printer;
    ticks now = m->state.now;
    if (printer->take_at <= now) {
        take(m, signal_bits(m, SIGNAL_PRINTER_DATA, 8));
        printer->take_at = NEVER;
        printer->ack_end = now + microseconds(m, ACK_MICROSECONDS);
        drive(m, SIGNAL_PRINTER_ACK, true);
    } else if (printer->ack_end <= now) {
        printer->ack_end = NEVER;
        drive(m, SIGNAL_PRINTER_ACK, false);
    } else if (printer->print_at <= now) {
        printer->print_at = NEVER;
        printer->buffered -= printer->buffered > 0;
    } else {
        int received = uart_receive(&printer->receiver);
        if (received >= 0 && received <= UINT8_MAX) {
            take(m, (unsigned)received);
        }
    }
    time_printing(m);
}
