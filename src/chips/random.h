/* Seeded pseudo-random numbers (SplitMix64), the same on every platform. The state is the seed. */
#pragma once

#include <stdint.h>

static inline uint64_t random_scramble(uint64_t x) {
    x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9U;
    x = (x ^ x >> 27) * 0x94D049BB133111EBU;
    return x ^ x >> 31;
}

static inline uint64_t random_next(uint64_t *state) {
    return random_scramble(*state += 0x9E3779B97F4A7C15U);
}

/* From 0 to `count - 1`. */
static inline int random_below(uint64_t *state, int count) {
    return (int)(random_next(state) % (uint64_t)count);
}
