/* The glue logic: signals, and the buffers, latches, gates and flip-flops between them. */
#include "board/circuit.h"

/* A loop through gates and flip-flops that has not settled by then oscillates, and is left. */
enum { MAX_PASSES = 8 };

static bool level_of(const machine *m, board_tap tap) {
    return m->state.signals[tap.signal] != tap.inverted;
}

static bool evaluate(const machine *m, const board_logic *logic) {
    bool sum = false, product = true;
    for (int i = 0; i < logic->count; i++) {
        product &= level_of(m, logic->taps[i]);
        if (logic->taps[i].ends_term) {
            sum |= product;
            product = true;
        }
    }
    return sum;
}

static void mark_inputs(machine *m, const board_logic *logic) {
    for (int i = 0; i < logic->count; i++) {
        m->feeds_logic[logic->taps[i].signal] = true;
    }
}

void logic_find_watched(machine *m) {
    const board_description *board = board_of(m);
    for (int i = 0; i < board->wire_count; i++) {
        mark_inputs(m, &board->wires[i].logic);
    }
    for (int i = 0; i < board->flipflop_count; i++) {
        mark_inputs(m, &board->flipflops[i].logic);
    }
    for (int i = 0; i < board->interrupt_count; i++) {
        mark_inputs(m, &board->interrupts[i].when);
    }
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        m->watched[signal] = m->feeds_logic[signal] || m->listened & EVENT_BIT(EVENT_SIGNAL);
    }
}

/* Tells the part whose input a signal is. */
static void pass_on(machine *m, int signal, bool level) {
    switch (signal) {
    case SIGNAL_TXD: line_hear_txd(m, level); break;
    case SIGNAL_INT:
        m->state.cpu.int_pin = level;
        m->state.cpu.until = level ? 0 : m->state.cpu.until;
        break;
    case SIGNAL_TIMER_GATE:
    case SIGNAL_TIMER_GATE + 1:
    case SIGNAL_TIMER_GATE + 2:
        clocks_catch_up(m);
        i8253_set_gate(&m->state.timer.counters[signal - SIGNAL_TIMER_GATE], level);
        clocks_changed(m);
        break;
    case SIGNAL_BELL:
        m->state.bells += level;
        announce(m, EVENT_BELL, level);
        break;
    case SIGNAL_SPEAKER: announce(m, EVENT_SPEAKER, level); break;
    case SIGNAL_PRINTER_STROBE:
        if (level) {
            printer_hear_strobe(m);
        }
        break;
    case SIGNAL_PRINTER_SERIAL: printer_hear_serial(m, level); break;
    default: break;
    }
}

void logic_change(machine *m, int signal, bool level) {
    if (signal >= SIGNAL_CURSOR_COLUMN && signal <= SIGNAL_VIDEO_REVERSE) {
        video_catch_up(m);
    }
    m->state.signals[signal] = level;
    m->logic_changed |= m->feeds_logic[signal];
    if (m->listened & EVENT_BIT(EVENT_SIGNAL)) {
        announce_event(
            m, (machine_event){.kind = EVENT_SIGNAL, .value = level, .detail = (uint32_t)signal});
    }
    pass_on(m, signal, level);
}

void drive_bits(machine *m, int first, int count, unsigned bits) {
    for (int i = 0; i < count; i++) {
        drive(m, first + i, bits >> i & 1);
    }
}

unsigned signal_bits(const machine *m, int first, int count) {
    unsigned bits = 0;
    for (int i = 0; i < count; i++) {
        bits |= (unsigned)m->state.signals[first + i] << i;
    }
    return bits;
}

const board_interrupt *logic_interrupt(const machine *m) {
    const board_description *board = board_of(m);
    for (int i = 0; i < board->interrupt_count; i++) {
        if (evaluate(m, &board->interrupts[i].when)) {
            return &board->interrupts[i];
        }
    }
    return NULL;
}

static void clock_flipflops(machine *m) {
    const board_description *board = board_of(m);
    unsigned before = m->state.flipflop_inputs, inputs = 0;
    for (int i = 0; i < board->flipflop_count; i++) {
        inputs |= (unsigned)evaluate(m, &board->flipflops[i].logic) << i;
        if ((inputs & ~before) >> i & 1) {
            drive(m, board->flipflops[i].signal, true);
        }
    }
    m->state.flipflop_inputs = (uint8_t)inputs;
}

void logic_settle(machine *m) {
    const board_description *board = board_of(m);
    for (int pass = 0; m->logic_changed && pass < MAX_PASSES; pass++) {
        m->logic_changed = false;
        for (int i = 0; i < board->wire_count; i++) {
            drive(m, board->wires[i].signal, evaluate(m, &board->wires[i].logic));
        }
        clock_flipflops(m);
        drive(m, SIGNAL_INT, logic_interrupt(m));
    }
    m->logic_changed = false;
}

void logic_clear_flipflops(machine *m, unsigned which) {
    for (; which; which &= which - 1) {
        drive(m, board_of(m)->flipflops[__builtin_ctz(which)].signal, false);
    }
}

static void latch(machine *m, const board_port *port, uint8_t data) {
    for (int bit = 0; bit < 8; bit++) {
        board_tap tap = port->bits[bit];
        if (tap.signal != SIGNAL_NONE) {
            drive(m, tap.signal, (data >> bit & 1) != tap.inverted);
        }
    }
}

void logic_reset(machine *m) {
    const board_description *board = board_of(m);
    for (int i = 0; i < board->port_count; i++) {
        if (board->ports[i].is_output) {
            latch(m, &board->ports[i], 0);
        }
    }
    m->logic_changed = true;
    logic_settle(m);
    logic_clear_flipflops(m, (1U << board->flipflop_count) - 1);
    logic_settle(m);
}

/* The beam and the counters keep a signal current only while it is watched. */
static void bring_up_to_date(machine *m, int signal) {
    if (signal < SIGNAL_TIMER_OUT || signal > SIGNAL_VSYNC || m->watched[signal]) {
        return;
    }
    if (signal >= SIGNAL_HBLANK) {
        beam_drive_signals(m);
    } else {
        clocks_catch_up(m);
        clocks_changed(m);
    }
}

bool machine_signal(machine *m, int signal) {
    bring_up_to_date(m, signal);
    return m->state.signals[signal];
}

static void after_access(machine *m, const board_port *port) {
    logic_clear_flipflops(m, port->clears);
    if (port->takes_key) {
        keyboard_take(m);
    }
}

uint8_t logic_read_port(machine *m, const board_port *port) {
    unsigned data = 0;
    for (int bit = 0; bit < 8; bit++) {
        board_tap tap = port->bits[bit];
        bool level = tap.signal == SIGNAL_NONE ? board_of(m)->open_bus >> bit & 1
                                               : machine_signal(m, tap.signal) != tap.inverted;
        data |= (unsigned)level << bit;
    }
    after_access(m, port);
    return (uint8_t)data;
}

void logic_write_port(machine *m, const board_port *port, uint8_t data) {
    latch(m, port, data);
    after_access(m, port);
}
