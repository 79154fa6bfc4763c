#include "chips/i8251.h"

static unsigned data_of(unsigned bits, i8251_format format) {
    return bits & ((1U << format.data_bits) - 1);
}

/* Data and parity. */
static int character_bits(i8251_format format) {
    return format.data_bits + format.has_parity;
}

/* ---- Transmitter ---- */

static bool may_send(const i8251 *u) {
    return u->command & I8251_COMMAND_TXEN && u->cts;
}

static void load_shifter(i8251 *u, uint8_t data, i8251_format format) {
    unsigned bits = data_of(data, format);
    int count = character_bits(format);
    if (format.has_parity) {
        bits |= i8251_parity_bit(bits, format.even_parity) << format.data_bits;
    }
    if (!format.synchronous) {
        bits = (bits | 3U << count) << 1;
        count += 1 + (format.stop_halves + 1) / 2;
    }
    u->tx_shift = (uint16_t)bits;
    u->tx_bits = (uint8_t)count;
}

/* A synchronous line has no gaps: once begun, it is filled with whole sets of sync characters. */
static void next_character(i8251 *u, i8251_format format, bool was_sending) {
    u->tx_filling = false;
    if (!may_send(u)) {
        u->tx_sync = 0;
    } else if (u->tx_full && u->tx_sync == 0) {
        load_shifter(u, u->tx_buffer, format);
        u->tx_full = false;
    } else if (format.synchronous && was_sending) {
        load_shifter(u, u->sync[u->tx_sync], format);
        u->tx_sync = u->tx_sync + 1 < format.sync_count;
        u->tx_filling = true;
    }
}

static void next_bit(i8251 *u, i8251_format format) {
    bool was_sending = u->tx_bits > 0;
    if (!was_sending || --u->tx_bits == 0) {
        next_character(u, format, was_sending);
    }
    u->tx_level = u->tx_bits == 0 || u->tx_shift & 1;
    u->tx_shift >>= 1;
    bool half_stop_bit = u->tx_bits == 1 && format.stop_halves == 3;
    u->tx_wait = (uint8_t)(half_stop_bit ? (format.factor + 1) / 2 : format.factor);
}

int64_t i8251_tx_due(const i8251 *usart) {
    return usart->tx_bits > 0 || (usart->tx_full && may_send(usart)) ? usart->tx_wait : NEVER;
}

void i8251_clock_tx(i8251 *usart, int64_t falling_edges) {
    i8251_format format = i8251_format_of(usart->mode);
    while (falling_edges >= i8251_tx_due(usart)) {
        falling_edges -= usart->tx_wait;
        next_bit(usart, format);
    }
    /* The divider runs on while the line is idle, so a character starts on its next bit. */
    int64_t wait = usart->tx_wait - falling_edges;
    usart->tx_wait = (uint8_t)(wait > 0 ? wait : ((wait - 1) & (format.factor - 1)) + 1);
}

/* ---- Receiver ---- */

static void deliver(i8251 *u, unsigned bits, i8251_format format, bool stop_bit) {
    if (!(u->command & I8251_COMMAND_RXE)) {
        return;
    }
    unsigned data = data_of(bits, format), parity = bits >> format.data_bits & 1;
    if (format.has_parity && parity != i8251_parity_bit(data, format.even_parity)) {
        u->errors |= I8251_STATUS_PARITY_ERROR;
    }
    u->errors |= stop_bit ? 0 : I8251_STATUS_FRAMING_ERROR;
    u->errors |= u->rx_full ? I8251_STATUS_OVERRUN : 0;
    u->rx_buffer = (uint8_t)data;
    u->rx_full = true;
}

/* The start bit is checked at its middle, and only the first stop bit is looked at. */
static void sample_asynchronous(i8251 *u, i8251_format format) {
    u->rx_shift |= (uint16_t)(u->rxd << u->rx_bits++);
    u->rx_wait = (uint8_t)format.factor;
    if (u->rx_bits == 1 && u->rxd) {
        u->rx_state = I8251_RX_AWAIT_START;
    } else if (u->rx_bits >= character_bits(format) + 2) {
        deliver(u, u->rx_shift >> 1, format, u->rxd);
        u->rx_state = u->rxd ? I8251_RX_AWAIT_START : I8251_RX_AWAIT_MARK;
    }
}

static void clock_asynchronous(i8251 *u, int64_t edges, i8251_format format) {
    while (edges > 0) {
        if (u->rx_state == I8251_RX_CHARACTER) {
            if (edges < u->rx_wait) {
                u->rx_wait -= (uint8_t)edges;
                return;
            }
            edges -= u->rx_wait;
            sample_asynchronous(u, format);
        } else if (u->rxd || u->rx_state != I8251_RX_AWAIT_START) {
            u->rx_state = u->rxd ? I8251_RX_AWAIT_START : I8251_RX_AWAIT_MARK;
            return;
        } else {
            u->rx_state = I8251_RX_CHARACTER;
            u->rx_shift = u->rx_bits = 0;
            u->rx_wait = (uint8_t)(format.factor / 2 + 1);
        }
    }
}

static void found_sync(i8251 *u, uint8_t state) {
    u->rx_state = state;
    u->rx_bits = 0;
    u->syndet = u->syndet || state == I8251_RX_CHARACTER;
}

static void sample_synchronous(i8251 *u, i8251_format format) {
    int length = character_bits(format);
    unsigned kept = u->rx_shift & ((1U << length) - 1);
    u->rx_shift = (uint16_t)(kept >> 1 | (unsigned)u->rxd << (length - 1));
    unsigned data = data_of(u->rx_shift, format);
    if (u->rx_state != I8251_RX_HUNT) {
        if (++u->rx_bits < length) {
            return;
        }
        u->rx_bits = 0;
        if (u->rx_state == I8251_RX_CHARACTER) {
            deliver(u, u->rx_shift, format, true);
            return;
        }
        if (data == data_of(u->sync[1], format)) {
            found_sync(u, I8251_RX_CHARACTER);
            return;
        }
        u->rx_state = I8251_RX_HUNT;
    }
    if (!format.external_sync && data == data_of(u->sync[0], format)) {
        found_sync(u, format.sync_count == 2 ? I8251_RX_SECOND_SYNC : I8251_RX_CHARACTER);
    }
}

/* A synchronous receiver has no character boundaries until it is told to hunt. */
static bool is_receiving_synchronously(const i8251 *u) {
    return u->rx_state >= I8251_RX_CHARACTER;
}

void i8251_clock_rx(i8251 *usart, int64_t rising_edges) {
    i8251_format format = i8251_format_of(usart->mode);
    if (usart->expecting != I8251_EXPECT_COMMAND) {
        return;
    }
    if (!format.synchronous) {
        clock_asynchronous(usart, rising_edges, format);
        return;
    }
    for (; rising_edges > 0 && is_receiving_synchronously(usart); rising_edges--) {
        sample_synchronous(usart, format);
    }
}

int64_t i8251_rx_due(const i8251 *usart) {
    i8251_format format = i8251_format_of(usart->mode);
    if (usart->expecting != I8251_EXPECT_COMMAND) {
        return NEVER;
    }
    if (format.synchronous) {
        return is_receiving_synchronously(usart) ? 1 : NEVER;
    }
    int samples_after_start = character_bits(format) + 1;
    if (usart->rx_state == I8251_RX_CHARACTER) {
        return usart->rx_wait + later(0, samples_after_start - usart->rx_bits) * format.factor;
    }
    bool starts = usart->rx_state == I8251_RX_AWAIT_START && !usart->rxd;
    return starts ? format.factor / 2 + 1 + samples_after_start * format.factor : NEVER;
}

void i8251_external_sync(i8251 *usart) {
    if (i8251_format_of(usart->mode).external_sync && usart->rx_state == I8251_RX_HUNT) {
        found_sync(usart, I8251_RX_CHARACTER);
    }
}

/* ---- The bus ---- */

void i8251_reset(i8251 *usart) {
    *usart = (i8251){
        .cts = usart->cts, .dsr = usart->dsr, .rxd = usart->rxd, .tx_level = true, .tx_wait = 1};
}

static void write_command(i8251 *u, uint8_t command) {
    if (command & I8251_COMMAND_RESET) {
        i8251_reset(u);
        return;
    }
    u->command = command;
    if (command & I8251_COMMAND_ERROR_RESET) {
        u->errors = 0;
    }
    if (command & I8251_COMMAND_HUNT && i8251_format_of(u->mode).synchronous) {
        u->rx_state = I8251_RX_HUNT;
        u->rx_shift = 0xFFFF;
    }
}

void i8251_write_control(i8251 *usart, uint8_t data) {
    if (usart->expecting == I8251_EXPECT_COMMAND) {
        write_command(usart, data);
        return;
    }
    if (usart->expecting == I8251_EXPECT_MODE) {
        usart->mode = data;
        usart->rx_state = usart->rxd ? I8251_RX_AWAIT_START : I8251_RX_AWAIT_MARK;
    } else {
        usart->sync[usart->expecting - I8251_EXPECT_SYNC_1] = data;
    }
    bool more_syncs = usart->expecting < i8251_format_of(usart->mode).sync_count;
    usart->expecting = more_syncs ? usart->expecting + 1 : I8251_EXPECT_COMMAND;
}

void i8251_write_data(i8251 *usart, uint8_t data) {
    usart->tx_buffer = data;
    usart->tx_full = true;
}

uint8_t i8251_status(const i8251 *usart) {
    return (uint8_t)(usart->errors | (usart->tx_full ? 0 : I8251_STATUS_TXRDY) |
                     (i8251_rxrdy(usart) ? I8251_STATUS_RXRDY : 0) |
                     (i8251_txempty(usart) ? I8251_STATUS_TXEMPTY : 0) |
                     (usart->syndet ? I8251_STATUS_SYNDET : 0) |
                     (usart->dsr ? I8251_STATUS_DSR : 0));
}

uint8_t i8251_read_status(i8251 *usart) {
    uint8_t status = i8251_status(usart);
    usart->syndet = false;
    return status;
}

uint8_t i8251_read_data(i8251 *usart) {
    usart->rx_full = false;
    return usart->rx_buffer;
}
