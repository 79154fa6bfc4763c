/* Intel 8253 interval timer: three counters with six modes each.
 *
 * A counter knows no time, only falling edges of its CLK. It can be given any number at once, and
 * can say how many it needs before OUT makes an edge.
 * Not modelled: the illegal count of 1 in modes 2 and 3 (OUT stays high), and the reading back of
 * a BCD count that has digits above 9. There is no reset pin; an unprogrammed counter stands still.
 */
#pragma once

#include "chips/ticks.h"

#include <stdbool.h>

enum { I8253_COUNTERS = 3, I8253_CONTROL = 3 };
enum { I8253_LATCH, I8253_LOW_BYTE, I8253_HIGH_BYTE, I8253_BOTH_BYTES };

typedef struct i8253_counter {
    uint8_t mode, access; /* access is I8253_LATCH until the first control word */
    bool bcd, gate, out;
    bool write_high, read_high; /* the second of two bytes comes next */
    bool latched;
    bool loading; /* the next clock loads `count` */
    bool running;
    bool armed; /* in the one-shot modes: the terminal count is still to come */
    uint8_t low_byte;
    uint16_t latch;
    int32_t count; /* as written, in binary, from 1 to 65,536; 0 before that */
    int32_t value; /* the counting element; in mode 3, the clocks left in this half period */
} i8253_counter;

typedef struct i8253 {
    i8253_counter counters[I8253_COUNTERS];
} i8253;

typedef struct i8253_edges {
    int64_t rising, falling;
} i8253_edges;

void i8253_power_on(i8253 *timer);

/* `address` is A1 and A0. The control register cannot be read. */
void i8253_write(i8253 *timer, int address, uint8_t data);
uint8_t i8253_read(i8253 *timer, int address);

void i8253_set_gate(i8253_counter *counter, bool level);

/* Returns the edges that OUT made. */
i8253_edges i8253_clock(i8253_counter *counter, int64_t clocks);

/* The clocks until OUT's nth rising or falling edge from now, or NEVER. */
int64_t i8253_clocks_to_edge(const i8253_counter *counter, int64_t nth, bool rising);

/* The clocks in a period of OUT, or 0 where it is not periodic. */
int32_t i8253_period(const i8253_counter *counter);

/* What a read would find in the counter now. */
uint16_t i8253_value(const i8253_counter *counter);
