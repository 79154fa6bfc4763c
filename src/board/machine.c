/* Building a machine, running it, and its inputs. */
#include "board/circuit.h"
#include "chips/random.h"

#include <stdlib.h>

static void reset(machine *m) {
    i8080_reset(&m->state.cpu);
    m->state.cpu.pc = (uint16_t)board_of(m)->reset;
    clocks_reset_usart(m);
    keyboard_reset_latch(m);
    logic_reset(m);
}

static void power_on(machine *m) {
    circuit_state *s = &m->state;
    uint64_t junk = random_scramble(m->parts.seed + 1U);
    s->cpu.bc = (uint16_t)junk;
    s->cpu.de = (uint16_t)(junk >> 16);
    s->cpu.hl = (uint16_t)(junk >> 32);
    s->cpu.sp = (uint16_t)(junk >> 48);
    s->cpu.a = s->cpu.f = (uint8_t)random_scramble(junk);
    i8253_power_on(&s->timer);
    for (int i = 0; i < I8253_COUNTERS; i++) {
        s->timer.counters[i].gate = s->signals[SIGNAL_TIMER_GATE + i];
    }
    memory_power_on(m);
    keyboard_power_on(m);
    reset(m);
    schedule_all(m);
}

/* Levels that hold from before the power is on. An input that nothing drives floats high. */
static void connect(machine *m) {
    circuit_state *s = &m->state;
    s->signals[SIGNAL_HIGH] = s->signals[SIGNAL_TXD] = s->signals[SIGNAL_PRINTER_SERIAL] = true;
    for (int i = 0; i < I8253_COUNTERS; i++) {
        s->signals[SIGNAL_TIMER_GATE + i] = true;
    }
    s->usart.cts = s->usart.dsr = s->usart.rxd = true;
    s->switches = m->parts.switches;
    drive_bits(m, SIGNAL_SWITCH, BOARD_MAX_SWITCHES, s->switches);
    printer_plug(m, 0);
}

machine *machine_new(const machine_parts *parts, failure *why) {
    machine *m = calloc(1, sizeof *m);
    if (m) {
        m->parts = *parts;
        m->rate = board_tick_rate(&parts->board);
        m->clock = i8224_make(m->rate / parts->board.crystal, parts->board.divider);
    }
    if (!m || !video_build(m)) {
        failure_set(why, "not enough memory for a machine");
        machine_free(m);
        return NULL;
    }
    if (!memory_build(m, why)) {
        machine_free(m);
        return NULL;
    }
    glyphs_build(m);
    refresh_build(m);
    clocks_build(m);
    logic_find_watched(m);
    bus_build(m);
    connect(m);
    power_on(m);
    return m;
}

void machine_free(machine *m) {
    if (m) {
        free(m->video.storage);
        free(m);
    }
}

const machine_parts *machine_get_parts(const machine *m) {
    return &m->parts;
}

ticks machine_now(const machine *m) {
    return m->state.now;
}

ticks machine_tick_rate(const machine *m) {
    return m->rate;
}

ticks machine_ticks(const machine *m, double seconds) {
    double count = seconds * (double)m->rate + 0.5;
    return count >= (double)NEVER ? NEVER : count > 0 ? (ticks)count : 0;
}

double machine_seconds(const machine *m, ticks time) {
    return (double)time / (double)m->rate;
}

int64_t machine_t_states(const machine *m) {
    return m->state.cpu.t;
}

i8080 *machine_cpu(machine *m) {
    return &m->state.cpu;
}

ticks machine_ticks_per_t_state(const machine *m) {
    return m->clock.t_state;
}

void machine_run(machine *m, ticks until) {
    i8080 *cpu = &m->state.cpu;
    m->stopping = false;
    while (m->state.now < until && !m->stopping) {
        i8080_run(cpu, &m->bus, i8224_t_state_at(&m->clock, earlier(until, m->next_due)));
        advance_to(m, i8224_time_of(&m->clock, cpu->t));
    }
}

void machine_stop(machine *m) {
    m->stopping = true;
    m->state.cpu.until = 0;
}

/* RESET holds the CPU for some T-states, through which the rest runs on. */
static void hold_reset(machine *m) {
    m->state.cpu.t = i8224_reset_end(&m->clock, m->state.now);
    advance_to(m, i8224_time_of(&m->clock, m->state.cpu.t));
}

void machine_input(machine *m, input_kind kind, uint32_t value) {
    if (m->listened & EVENT_BIT(EVENT_INPUT)) {
        announce_event(m, (machine_event){.kind = EVENT_INPUT, .value = value, .detail = kind});
    }
    switch (kind) {
    case INPUT_KEY_DOWN:
    case INPUT_KEY_UP: keyboard_press(m, value, kind == INPUT_KEY_DOWN); break;
    case INPUT_SWITCHES:
        m->state.switches = (uint16_t)value;
        drive_bits(m, SIGNAL_SWITCH, BOARD_MAX_SWITCHES, value);
        break;
    case INPUT_RESET:
        hold_reset(m);
        reset(m);
        break;
    case INPUT_POWER_CYCLE:
        hold_reset(m);
        schedule_sync(m);
        power_on(m);
        break;
    case INPUT_PRINTER: printer_plug(m, value); break;
    case INPUT_KIND_COUNT: break;
    default: line_input(m, kind, value);
    }
    logic_settle(m);
}

machine_status machine_get_status(const machine *m) {
    const circuit_state *s = &m->state;
    bool sending = i8251_tx_due(&s->usart) != NEVER || !s->signals[SIGNAL_TXD];
    return (machine_status){
        .ready = s->ready,
        .line_free = !s->line.full,
        .line_busy = sending || s->line.sender.busy || s->line.receiver.busy || s->line.breaking,
        .key_waiting = s->key_latch.request || s->key_latch.stb,
        .cap_lock = s->keyboard.locked,
        .bell = s->signals[SIGNAL_BELL],
        .printer_full = s->signals[SIGNAL_PRINTER_FULL],
        .switches = s->switches,
        .frames = s->video.frames,
        .bells = s->bells,
    };
}
