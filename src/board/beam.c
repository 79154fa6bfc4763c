/* Where the beam is, and what follows from that alone: blanking, sync and the CPU's turn. */
#include "board/circuit.h"

/* A signal that is true for `length` from `start`, in every `period` from the frame's start. */
typedef struct pulse {
    ticks period, start, length;
} pulse;

static pulse pulse_of(const machine *m, int signal) {
    const board_video *v = &board_of(m)->video;
    const video_tables *t = &m->video;
    switch (signal) {
    case SIGNAL_HBLANK:
        return (pulse){t->line, v->columns * t->cell, t->line - v->columns * t->cell};
    case SIGNAL_HSYNC: return (pulse){t->line, v->hsync_start * t->dot, v->hsync_dots * t->dot};
    case SIGNAL_VBLANK: return (pulse){t->frame, t->visible, t->frame - t->visible};
    default: return (pulse){t->frame, v->vsync_start * t->line, v->vsync_lines * t->line};
    }
}

/* The time since the pulse last began. Frames begin at multiples of their length. */
static ticks phase_of(pulse shape, ticks time) {
    return (time + shape.period - shape.start) % shape.period;
}

void beam_drive_signals(machine *m) {
    for (int signal = SIGNAL_HBLANK; m->video_memory && signal <= SIGNAL_VSYNC; signal++) {
        pulse shape = pulse_of(m, signal);
        drive(m, signal, phase_of(shape, m->state.now) < shape.length);
    }
}

ticks beam_due(const machine *m) {
    ticks due = NEVER;
    for (int signal = SIGNAL_HBLANK; m->video_memory && signal <= SIGNAL_VSYNC; signal++) {
        if (m->watched[signal]) {
            pulse shape = pulse_of(m, signal);
            ticks phase = phase_of(shape, m->state.now);
            ticks edge = phase < shape.length ? shape.length : shape.period;
            due = earlier(due, m->state.now + edge - phase);
        }
    }
    return due;
}

/* When the CPU may have the video memory. */
static ticks grant(const machine *m, ticks request) {
    const video_tables *t = &m->video;
    if (board_of(m)->video.wait == WAIT_SLOT) {
        return (request + t->slot - 1) / t->slot * t->slot;
    }
    if (board_of(m)->video.wait == WAIT_BLANKING && request % t->frame < t->visible) {
        return later(request, request - request % t->line + board_of(m)->video.columns * t->cell);
    }
    return request;
}

uint32_t beam_wait_states(const machine *m, int64_t t1) {
    return i8224_wait_states(&m->clock, t1, grant(m, i8224_ready_sample(&m->clock, t1)));
}

void beam_find_rhythm(machine *m) {
    int wait = board_of(m)->video.wait;
    ticks slot = wait == WAIT_SLOT ? m->video.slot : 1;
    int64_t period = slot / common_divisor(slot, m->clock.t_state);
    m->has_rhythm = wait != WAIT_BLANKING && period <= I8080_LONGEST_RHYTHM;
    m->bus.rhythm = i8080_rhythm_of(m->has_rhythm ? (int)period : 1);
    for (int64_t t = 0; m->has_rhythm && t < period; t++) {
        uint32_t waits = beam_wait_states(m, t);
        m->bus.rhythm.waits[i8080_beat(&m->bus.rhythm, t)] = (uint8_t)waits;
        m->has_rhythm = waits <= UINT8_MAX;
    }
}

beam_position machine_beam(const machine *m) {
    const video_tables *t = &m->video;
    if (!m->video_memory) {
        return (beam_position){0, 0};
    }
    ticks phase = m->state.now % t->frame;
    return (beam_position){(int)(phase / t->line), (int)(phase % t->line / t->dot)};
}

ticks machine_beam_arrival(const machine *m, beam_position place) {
    const video_tables *t = &m->video;
    if (!m->video_memory) {
        return NEVER;
    }
    pulse once_a_frame = {t->frame, (place.line * t->line + place.dot * t->dot) % t->frame, 0};
    return m->state.now + t->frame - phase_of(once_a_frame, m->state.now);
}
