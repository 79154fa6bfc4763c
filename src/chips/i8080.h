/* Intel 8080A.
 *
 * Pins: each machine cycle (SYNC, status word, address, data, READY) is one call of the bus's
 * `cycle`; INT is `int_pin`, sampled in an instruction's last T-state; RESET is i8080_reset().
 * Not modelled: HOLD and HLDA, and the half-T-state offsets of phi1 and phi2.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* The status words that the CPU puts on the data bus during SYNC. */
enum {
    I8080_FETCH = 0xA2,
    I8080_READ = 0x82,
    I8080_WRITE = 0x00,
    I8080_STACK_READ = 0x86,
    I8080_STACK_WRITE = 0x04,
    I8080_INPUT = 0x42,
    I8080_OUTPUT = 0x10,
    I8080_ACKNOWLEDGE = 0x23,
    I8080_HALT = 0x8A,
    I8080_ACKNOWLEDGE_HALTED = 0x2B,
    I8080_ACKNOWLEDGE_OPERAND = 0x02,
};

enum {
    I8080_CARRY = 0x01,
    I8080_PARITY = 0x04,
    I8080_AUX_CARRY = 0x10,
    I8080_ZERO = 0x40,
    I8080_SIGN = 0x80,
};

typedef struct i8080_cycle {
    int64_t t;        /* the T-state of T1, counted from power-on */
    uint16_t address; /* a port stands in both bytes */
    uint8_t status;
    uint8_t data;   /* the CPU fills it for a write, the bus for a read */
    uint32_t waits; /* the bus fills it: T-states for which READY was low */
} i8080_cycle;

/* Pages of 256 bytes that are nothing but memory. Their cycles take their T-states and wait states
 * like any other, but need no call. NULL where a page is not of the kind. */
typedef struct i8080_pages {
    const uint8_t *read[256];
    uint8_t *write[256];
} i8080_pages;

/* Wait states that repeat every `period` T-states, up to 128. */
typedef struct i8080_rhythm {
    uint64_t step; /* a T-state, as a fraction of the period: this spares a division a cycle */
    uint8_t waits[256];
} i8080_rhythm;

enum { I8080_LONGEST_RHYTHM = 128 };

static inline i8080_rhythm i8080_rhythm_of(int period) {
    return (i8080_rhythm){.step = UINT64_MAX / (uint64_t)period + 1};
}

/* The place in `waits` of a cycle that begins at T-state `t`. */
static inline uint8_t i8080_beat(const i8080_rhythm *rhythm, int64_t t) {
    return (uint8_t)((uint64_t)t * rhythm->step >> 56);
}

typedef struct i8080_bus {
    i8080_pages ready;   /* READY is high */
    i8080_pages waiting; /* READY follows `rhythm` */
    i8080_rhythm rhythm;
    void (*cycle)(void *context, i8080_cycle *cycle);
    void *context;
} i8080_bus;

typedef struct i8080 {
    int64_t t;      /* T-states since power-on */
    int64_t ei_end; /* when the last EI ended: no interrupt is taken at that moment */
    uint16_t pc, sp, bc, de, hl;
    uint16_t instruction; /* the address of the instruction in progress; valid inside `cycle` */
    uint8_t a, f;
    bool inte, halted, int_pin;
    int64_t until; /* `cycle` may lower it, to end i8080_run() after this instruction */
} i8080;

/* Clears PC, INTE and the halt. As on the chip, the other registers keep their values. */
void i8080_reset(i8080 *cpu);

/* Runs whole instructions, one at least, until `t` reaches `until`; around an interrupt or a halt
 * it returns sooner. The caller ends a run at each moment at which INT may change, and sets
 * `int_pin` to its level in T-state `t - 1`.
 * Inside `cycle` only `instruction`, `int_pin` and `until` are current. */
void i8080_run(i8080 *cpu, const i8080_bus *bus, int64_t until);
