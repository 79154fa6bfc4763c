/* Intel 8224 clock generator.
 *
 * It divides its crystal into the CPU's T-states, and passes RDYIN and RESIN to the CPU through
 * flip-flops, so that both take effect on a T-state.
 * Not modelled: the shapes of phi1, phi2 and STSTB within a T-state.
 */
#pragma once

#include "chips/ticks.h"

typedef struct i8224 {
    ticks t_state;
} i8224;

/* The chip divides by 9; `divider` allows for boards that clock their 8080 another way. */
static inline i8224 i8224_make(ticks crystal_period, int divider) {
    return (i8224){crystal_period * divider};
}

static inline ticks i8224_time_of(const i8224 *clock, int64_t t_state) {
    return t_state * clock->t_state;
}

/* The first T-state that begins at `time` or later. */
static inline int64_t i8224_t_state_at(const i8224 *clock, ticks time) {
    return (time + clock->t_state - 1) / clock->t_state;
}

/* When READY is first sampled in the machine cycle that begins at T-state `t1`: in T2. */
static inline ticks i8224_ready_sample(const i8224 *clock, int64_t t1) {
    return i8224_time_of(clock, t1 + 1);
}

/* The wait states of that cycle, where RDYIN is low until `rdyin`. */
static inline uint32_t i8224_wait_states(const i8224 *clock, int64_t t1, ticks rdyin) {
    return (uint32_t)later(0, i8224_t_state_at(clock, rdyin) - (t1 + 1));
}

/* The T-state of the first fetch after RESIN is let go: the CPU needs RESET for three states. */
static inline int64_t i8224_reset_end(const i8224 *clock, ticks resin) {
    return i8224_t_state_at(clock, resin) + 3;
}
