#include "chips/i8253.h"

enum { TERMINAL_COUNT, ONE_SHOT, RATE, SQUARE_WAVE, SOFTWARE_STROBE, HARDWARE_STROBE };

static int32_t modulus(const i8253_counter *c) {
    return c->bcd ? 10000 : 65536;
}

static bool is_periodic(const i8253_counter *c) {
    return c->mode == RATE || c->mode == SQUARE_WAVE;
}

static bool is_triggered(const i8253_counter *c) {
    return c->mode == ONE_SHOT || c->mode == HARDWARE_STROBE;
}

static bool is_counting(const i8253_counter *c) {
    return c->running && (c->gate || is_triggered(c));
}

static bool is_strobing(const i8253_counter *c) {
    return c->mode >= SOFTWARE_STROBE && !c->out;
}

/* An odd count gives the extra clock to the high half. */
static int32_t half_period(const i8253_counter *c) {
    return (c->count + c->out) / 2;
}

/* ---- Counting. A step is a clock that does more than decrement. ---- */

static int64_t clocks_to_step(const i8253_counter *c) {
    if (c->loading || is_strobing(c)) {
        return 1;
    }
    if (!is_counting(c)) {
        return NEVER;
    }
    if (!is_periodic(c)) {
        return c->armed ? c->value : NEVER;
    }
    if (c->count == 1 && c->value == 1 && c->out) {
        return NEVER;
    }
    return c->mode == RATE && c->value > 1 ? c->value - 1 : c->value;
}

static void decrement(i8253_counter *c, int64_t clocks) {
    if (!is_counting(c)) {
        return;
    }
    int64_t value = c->value - clocks;
    if (is_periodic(c)) {
        value = later(value, 1);
    } else if (value < 0) {
        value = modulus(c) - 1 - (-value - 1) % modulus(c);
    }
    c->value = (int32_t)value;
}

static void load(i8253_counter *c) {
    c->loading = false;
    c->running = c->armed = true;
    c->out = c->mode != TERMINAL_COUNT && c->mode != ONE_SHOT;
    c->value = c->mode == SQUARE_WAVE ? half_period(c) : c->count;
}

/* Gives the counter the `clocks` that clocks_to_step() named. */
static void step(i8253_counter *c, int64_t clocks) {
    if (c->loading || (c->mode == RATE && c->value == 1)) {
        load(c);
    } else if (c->mode == SQUARE_WAVE) {
        c->out = !c->out || c->count == 1;
        c->value = half_period(c);
    } else {
        bool strobe_ends = is_strobing(c);
        decrement(c, clocks);
        c->out = strobe_ends || c->mode <= ONE_SHOT;
        c->armed = false;
    }
}

/* After a step: whether the wave from here on repeats every `count` clocks. */
static bool is_repeating(const i8253_counter *c) {
    return is_periodic(c) && c->gate && c->count > 1;
}

i8253_edges i8253_clock(i8253_counter *counter, int64_t clocks) {
    i8253_edges edges = {0};
    for (int64_t needed; (needed = clocks_to_step(counter)) <= clocks;) {
        bool before = counter->out;
        step(counter, needed);
        clocks -= needed;
        edges.rising += !before && counter->out;
        edges.falling += before && !counter->out;
        if (clocks >= counter->count && is_repeating(counter)) {
            edges.rising += clocks / counter->count;
            edges.falling += clocks / counter->count;
            clocks %= counter->count;
        }
    }
    decrement(counter, clocks);
    return edges;
}

int64_t i8253_clocks_to_edge(const i8253_counter *counter, int64_t nth, bool rising) {
    i8253_counter ahead = *counter;
    for (int64_t total = 0, needed; (needed = clocks_to_step(&ahead)) != NEVER;) {
        bool before = ahead.out;
        step(&ahead, needed);
        total += needed;
        if (ahead.out == before || ahead.out != rising) {
            continue;
        }
        if (--nth == 0) {
            return total;
        }
        if (is_repeating(&ahead)) {
            return nth < (NEVER - total) >> 17 ? total + nth * ahead.count : NEVER;
        }
    }
    return NEVER;
}

int32_t i8253_period(const i8253_counter *counter) {
    return is_repeating(counter) ? counter->count : 0;
}

void i8253_set_gate(i8253_counter *counter, bool level) {
    bool rises = level && !counter->gate;
    counter->gate = level;
    if (rises && counter->count > 0 && (is_periodic(counter) || is_triggered(counter))) {
        counter->loading = true;
    }
    if (!level && is_periodic(counter)) {
        counter->out = true;
    }
}

/* ---- The bus ---- */

void i8253_power_on(i8253 *timer) {
    for (int i = 0; i < I8253_COUNTERS; i++) {
        timer->counters[i] = (i8253_counter){.gate = true, .out = true};
    }
}

uint16_t i8253_value(const i8253_counter *counter) {
    int32_t value = counter->value;
    if (counter->mode == SQUARE_WAVE) {
        /* It counts by twos, after a first step of one or three from an odd count. */
        value = value == half_period(counter) ? counter->count : 2 * value;
    }
    value %= modulus(counter);
    if (counter->bcd) {
        value = value / 1000 << 12 | value / 100 % 10 << 8 | value / 10 % 10 << 4 | value % 10;
    }
    return (uint16_t)value;
}

static void write_control(i8253_counter *c, uint8_t word) {
    uint8_t access = word >> 4 & 3, mode = word >> 1 & 7;
    if (access == I8253_LATCH) {
        c->latch = c->latched ? c->latch : i8253_value(c);
        c->latched = true;
        return;
    }
    *c = (i8253_counter){.mode = mode > HARDWARE_STROBE ? mode - 4 : mode,
                         .access = access,
                         .bcd = word & 1,
                         .gate = c->gate,
                         .out = mode != TERMINAL_COUNT,
                         .value = c->value};
}

static void write_count(i8253_counter *c, uint8_t data) {
    if (c->mode == TERMINAL_COUNT) {
        c->out = c->running = c->loading = false;
    }
    if (c->access == I8253_BOTH_BYTES) {
        c->write_high = !c->write_high;
        if (c->write_high) {
            c->low_byte = data;
            return;
        }
    }
    int32_t n = c->access == I8253_LOW_BYTE ? data : data << 8 | c->low_byte;
    if (c->bcd) {
        n = (n >> 12) * 1000 + (n >> 8 & 15) * 100 + (n >> 4 & 15) * 10 + (n & 15);
    }
    c->count = n ? n : modulus(c);
    if (!is_triggered(c) && !(is_periodic(c) && c->running)) {
        c->loading = true;
    }
}

void i8253_write(i8253 *timer, int address, uint8_t data) {
    if (address != I8253_CONTROL) {
        if (timer->counters[address].access != I8253_LATCH) {
            write_count(&timer->counters[address], data);
        }
    } else if (data >> 6 < I8253_COUNTERS) { /* the fourth code is the 8254's read-back */
        write_control(&timer->counters[data >> 6], data);
    }
}

uint8_t i8253_read(i8253 *timer, int address) {
    i8253_counter *c = &timer->counters[address];
    uint16_t value = c->latched ? c->latch : i8253_value(c);
    bool high = c->access == I8253_HIGH_BYTE || c->read_high;
    c->read_high = c->access == I8253_BOTH_BYTES && !c->read_high;
    c->latched = c->latched && c->read_high;
    return (uint8_t)(high ? value >> 8 : value);
}
