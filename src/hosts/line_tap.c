#include "hosts/line_tap.h"

static void write_if_whole(line_tap *tap, ticks now) {
    if (uart_receiver_due(&tap->receiver) <= now) {
        int character = uart_receive(&tap->receiver);
        if (character >= 0 && character != LINE_BREAK) {
            putc((uint8_t)character, tap->out);
        }
    }
}

static void hear(void *context, const machine_event *event) {
    line_tap *tap = context;
    write_if_whole(tap, event->time);
    const machine *m = session_machine(tap->s);
    line_settings line = machine_line_settings(m);
    if (line.tx_baud > 0 && !line.synchronous) {
        uart_format format = {.bit_time =
                                  machine_ticks(m, (1 << UART_FRACTION_BITS) / line.tx_baud),
                              .data_bits = line.data_bits,
                              .has_parity = line.parity != PARITY_NONE};
        uart_hear(&tap->receiver, format, event->value, event->time);
    }
}

void line_tap_begin(line_tap *tap, session *s, FILE *out) {
    *tap = (line_tap){.s = s, .out = out};
    session_listen(s, EVENT_BIT(EVENT_TXD), hear, tap);
}

void line_tap_flush(line_tap *tap) {
    write_if_whole(tap, machine_now(session_machine(tap->s)));
}
