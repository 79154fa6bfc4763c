/* Emulated time: a whole number of ticks, at a rate that every clock of the board divides. */
#pragma once

#include <stdint.h>

typedef int64_t ticks;

/* Later than any run, and small enough that a duration can be added to it. */
#define NEVER (INT64_MAX / 2)

static inline int64_t earlier(int64_t a, int64_t b) {
    return a < b ? a : b;
}

static inline int64_t later(int64_t a, int64_t b) {
    return a > b ? a : b;
}

static inline int64_t common_divisor(int64_t a, int64_t b) {
    while (b != 0) {
        int64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}
