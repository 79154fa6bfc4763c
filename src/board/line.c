/* The modem connector, and the host's UART at the far end of its cable. */
#include "board/circuit.h"

enum { IDLE_BAUD = 9600, MILLION = 1000000 };

/* As the 8251 is set. Until it is, and while its clock stands, 9600 baud with eight bits. */
uart_format line_terminal_format(const machine *m, bool transmit) {
    const i8251 *usart = &m->state.usart;
    i8251_format set = i8251_format_of(usart->mode);
    ticks bit = clocks_bit_time(m, transmit);
    if (usart->expecting != I8251_EXPECT_COMMAND || set.synchronous) {
        set = (i8251_format){.data_bits = 8, .stop_halves = 2};
        bit = 0;
    }
    return (uart_format){.bit_time = bit ? earlier(bit, m->rate) << UART_FRACTION_BITS
                                         : (m->rate << UART_FRACTION_BITS) / IDLE_BAUD,
                         .data_bits = set.data_bits,
                         .stop_halves = set.stop_halves,
                         .has_parity = set.has_parity,
                         .even_parity = set.even_parity};
}

static uart_format far_format(const machine *m, bool terminal_transmits) {
    uart_format format = line_terminal_format(m, terminal_transmits);
    if (m->state.line.baud) {
        format.bit_time = (m->rate << UART_FRACTION_BITS) / m->state.line.baud;
    }
    return format;
}

static void drive_rxd(machine *m) {
    const line_state *line = &m->state.line;
    bool level = uart_sender_level(&line->sender) && !line->breaking;
    if (level != m->state.usart.rxd) {
        clocks_catch_up(m);
        m->state.usart.rxd = level;
        clocks_changed(m);
    }
}

static void send_next(machine *m) {
    line_state *line = &m->state.line;
    if (line->full && !line->held && !line->breaking && !line->sender.busy) {
        uart_format format = far_format(m, false);
        if (line->trim) {
            format.bit_time -= format.bit_time / (MILLION + line->trim) * line->trim;
        }
        uart_send(&line->sender, format, line->holding, m->state.now);
        line->full = false;
        announce(m, EVENT_LINE_FREE, line->holding);
    }
    drive_rxd(m);
}

void line_input(machine *m, input_kind kind, uint32_t value) {
    line_state *line = &m->state.line;
    switch (kind) {
    case INPUT_LINE_SEND:
        line->holding = (uint16_t)value;
        line->full = true;
        break;
    case INPUT_LINE_HOLD: line->held = value; break;
    case INPUT_LINE_BREAK:
        if (line->breaking && !value && !line->sender.busy) {
            /* A bit of mark, or the 8251 would find no edge at the next start bit. */
            line->sender =
                (uart_sender){true, 0, 2, UINT32_MAX, m->state.now, far_format(m, false).bit_time};
        }
        line->breaking = value;
        break;
    case INPUT_LINE_BAUD: line->baud = (uint32_t)earlier(value, LINE_MAX_BAUD); break;
    case INPUT_LINE_TRIM: line->trim = (uint32_t)earlier(value, LINE_MAX_TRIM); break;
    default:
        clocks_catch_up(m);
        *(kind == INPUT_CTS ? &m->state.usart.cts : &m->state.usart.dsr) = value;
        clocks_changed(m);
    }
    send_next(m);
    schedule(m, PART_LINE);
}

void line_hear_txd(machine *m, bool level) {
    uart_receiver *receiver = &m->state.line.receiver;
    if (receiver->in_break) {
        announce(m, EVENT_SENT_BREAK, 0);
    }
    announce(m, EVENT_TXD, level);
    uart_hear(receiver, far_format(m, true), level, m->state.now);
    schedule(m, PART_LINE);
}

ticks line_due(const machine *m) {
    const line_state *line = &m->state.line;
    return earlier(uart_sender_due(&line->sender), uart_receiver_due(&line->receiver));
}

void line_service(machine *m) {
    line_state *line = &m->state.line;
    if (uart_receiver_due(&line->receiver) > m->state.now) {
        uart_sender_step(&line->sender);
        send_next(m);
        return;
    }
    int received = uart_receive(&line->receiver);
    if (received == LINE_BREAK) {
        announce(m, EVENT_SENT_BREAK, 1);
    } else if (received >= 0) {
        announce(m, EVENT_SENT, (uint32_t)received);
    }
}

static double baud_of(const machine *m, bool transmit) {
    ticks bit = clocks_bit_time(m, transmit);
    bool set = m->state.usart.expecting == I8251_EXPECT_COMMAND;
    return set && bit ? (double)m->rate / (double)bit : 0;
}

line_settings machine_line_settings(const machine *m) {
    const i8251 *usart = &m->state.usart;
    bool set = usart->expecting == I8251_EXPECT_COMMAND;
    uart_format format = line_terminal_format(m, true);
    line_parity parity = format.even_parity ? PARITY_EVEN : PARITY_ODD;
    return (line_settings){.tx_baud = baud_of(m, true),
                           .rx_baud = baud_of(m, false),
                           .data_bits = format.data_bits,
                           .parity = format.has_parity ? parity : PARITY_NONE,
                           .stop_halves = format.stop_halves,
                           .synchronous = set && i8251_format_of(usart->mode).synchronous,
                           .dtr = usart->command & I8251_COMMAND_DTR,
                           .rts = usart->command & I8251_COMMAND_RTS,
                           .cts = usart->cts,
                           .dsr = usart->dsr};
}
