/* The 8253 and the 8251 in time: turns time into clock edges for them, and back. */
#include "board/circuit.h"

static ticks period_of(const machine *m, board_clock clock) {
    return clock.hertz ? m->rate / clock.hertz : 0;
}

void clocks_build(machine *m) {
    const board_description *board = board_of(m);
    m->txc_period = period_of(m, board->usart.tx_clock);
    m->rxc_period = period_of(m, board->usart.rx_clock);
    int placed = 0;
    for (int depth = 0; depth < I8253_COUNTERS; depth++) {
        for (int i = 0; i < I8253_COUNTERS; i++) {
            m->timer_periods[i] = period_of(m, board->timer.clocks[i]);
            int above = 0;
            for (int c = i; board->timer.clocks[c].counter >= 0; above++) {
                c = board->timer.clocks[c].counter;
            }
            if (above == depth) {
                m->timer_order[placed++] = i;
            }
        }
    }
}

/* A crystal clock's edges since the last catch-up, or those of the counter that stands for it. */
static i8253_edges edges_of(const machine *m, board_clock clock, ticks period,
                            const i8253_edges counters[I8253_COUNTERS]) {
    if (clock.counter >= 0) {
        return counters[clock.counter];
    }
    int64_t count = period ? m->state.now / period - m->state.clocked / period : 0;
    return (i8253_edges){count, count};
}

void clocks_catch_up(machine *m) {
    circuit_state *s = &m->state;
    const board_description *board = board_of(m);
    if (s->clocked == s->now) {
        return;
    }
    i8253_edges edges[I8253_COUNTERS] = {{0}};
    for (int n = 0; n < I8253_COUNTERS; n++) {
        int i = m->timer_order[n];
        i8253_edges input = edges_of(m, board->timer.clocks[i], m->timer_periods[i], edges);
        edges[i] = i8253_clock(&s->timer.counters[i], input.falling);
    }
    i8251_clock_tx(&s->usart, edges_of(m, board->usart.tx_clock, m->txc_period, edges).falling);
    i8251_clock_rx(&s->usart, edges_of(m, board->usart.rx_clock, m->rxc_period, edges).rising);
    s->clocked = s->now;
}

void clocks_changed(machine *m) {
    const i8251 *usart = &m->state.usart;
    for (int i = 0; i < I8253_COUNTERS; i++) {
        drive(m, SIGNAL_TIMER_OUT + i, m->state.timer.counters[i].out);
    }
    drive(m, SIGNAL_TXD, i8251_txd(usart));
    drive(m, SIGNAL_RXD, usart->rxd);
    drive(m, SIGNAL_TXRDY, i8251_txrdy(usart));
    drive(m, SIGNAL_RXRDY, i8251_rxrdy(usart));
    drive(m, SIGNAL_TXEMPTY, i8251_txempty(usart));
    drive(m, SIGNAL_SYNDET, usart->syndet);
    drive(m, SIGNAL_DTR, usart->command & I8251_COMMAND_DTR);
    drive(m, SIGNAL_RTS, usart->command & I8251_COMMAND_RTS);
    drive(m, SIGNAL_CTS, usart->cts);
    drive(m, SIGNAL_DSR, usart->dsr);
    schedule(m, PART_CLOCKS);
}

/* When a clock makes its nth edge after the last catch-up, followed down to its crystal. */
static ticks time_of_edge(const machine *m, board_clock clock, ticks period, int64_t nth,
                          bool rising) {
    for (; clock.counter >= 0 && nth != NEVER; rising = false) {
        nth = i8253_clocks_to_edge(&m->state.timer.counters[clock.counter], nth, rising);
        period = m->timer_periods[clock.counter];
        clock = board_of(m)->timer.clocks[clock.counter];
    }
    ticks time;
    if (nth == NEVER || period == 0 ||
        __builtin_mul_overflow(m->state.clocked / period + nth, period, &time)) {
        return NEVER;
    }
    return earlier(time, NEVER);
}

static void become_ready(machine *m) {
    if (m->state.usart.command & I8251_COMMAND_RXE && !m->state.ready) {
        m->state.ready = true;
        announce(m, EVENT_READY, 0);
    }
}

/* A preset receiver is on before the firmware listens to it. That shows when the firmware first
 * touches the chip; one that only waits for its interrupt is given half a second. */
static ticks preset_ready_due(const machine *m) {
    bool waiting = m->state.usart.command & I8251_COMMAND_RXE && !m->state.ready;
    return waiting ? later(m->state.now, m->rate / 2) : NEVER;
}

void clocks_service(machine *m) {
    clocks_catch_up(m);
    if (preset_ready_due(m) <= m->state.now) {
        become_ready(m);
    }
    clocks_changed(m);
}

ticks clocks_due(const machine *m) {
    const board_usart *wiring = &board_of(m)->usart;
    const i8251 *usart = &m->state.usart;
    ticks due =
        earlier(time_of_edge(m, wiring->tx_clock, m->txc_period, i8251_tx_due(usart), false),
                time_of_edge(m, wiring->rx_clock, m->rxc_period, i8251_rx_due(usart), true));
    for (int i = 0; i < I8253_COUNTERS; i++) {
        if (m->watched[SIGNAL_TIMER_OUT + i]) {
            bool rising = !m->state.timer.counters[i].out;
            due = earlier(due, time_of_edge(m, (board_clock){.counter = i}, 0, 1, rising));
        }
    }
    return earlier(due, preset_ready_due(m));
}

ticks clocks_bit_time(const machine *m, bool transmit) {
    board_clock clock = transmit ? board_of(m)->usart.tx_clock : board_of(m)->usart.rx_clock;
    ticks period = transmit ? m->txc_period : m->rxc_period;
    int64_t divisor = i8251_format_of(m->state.usart.mode).factor;
    for (; clock.counter >= 0; clock = board_of(m)->timer.clocks[clock.counter]) {
        divisor *= i8253_period(&m->state.timer.counters[clock.counter]);
        period = m->timer_periods[clock.counter];
    }
    ticks time;
    return __builtin_mul_overflow(divisor, period, &time) ? 0 : time;
}

void clocks_reset_usart(machine *m) {
    const board_usart *wiring = &board_of(m)->usart;
    clocks_catch_up(m);
    i8251_reset(&m->state.usart);
    m->state.ready = false;
    for (int i = 0; i < wiring->preset_count; i++) {
        i8251_write_control(&m->state.usart, wiring->preset[i]);
    }
    clocks_changed(m);
    announce(m, EVENT_LINE_CHANGE, 0);
}

uint8_t clocks_read(machine *m, int route) {
    i8251 *usart = &m->state.usart;
    if (route >= ROUTE_TIMER) {
        clocks_catch_up(m);
        return i8253_read(&m->state.timer, route - ROUTE_TIMER);
    }
    /* Every change that a read can show was due, and so has been served: no catching up. */
    uint8_t data = route == ROUTE_USART ? i8251_read_data(usart) : i8251_read_status(usart);
    drive(m, SIGNAL_RXRDY, i8251_rxrdy(usart));
    drive(m, SIGNAL_SYNDET, usart->syndet);
    become_ready(m);
    return data;
}

void clocks_write(machine *m, int route, uint8_t data) {
    clocks_catch_up(m);
    if (route >= ROUTE_TIMER) {
        i8253_write(&m->state.timer, route - ROUTE_TIMER, data);
    } else if (route == ROUTE_USART) {
        i8251_write_data(&m->state.usart, data);
    } else {
        i8251_write_control(&m->state.usart, data);
        become_ready(m);
    }
    clocks_changed(m);
    if (route != ROUTE_USART) {
        announce(m, EVENT_LINE_CHANGE, 0);
    }
}
