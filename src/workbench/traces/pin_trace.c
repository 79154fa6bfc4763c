#include "workbench/traces/pin_trace.h"

#include "chips/i8228.h"
#include "formats/text.h"

#include <fnmatch.h>
#include <string.h>

enum { PIN_ADDRESS = SIGNAL_COUNT, PIN_DATA, PIN_STATUS, PIN_SYNC, PIN_DBIN, PIN_WR, PIN_WAIT };

_Static_assert((int)PIN_COUNT <= (int)VCD_MAX_WIRES, "every pin must fit in one dump");

static const struct {
    const char *name;
    int width;
} cpu_pins[CPU_PIN_COUNT] = {{"cpu.address", 16}, {"cpu.data", 8}, {"cpu.status", 8},
                             {"cpu.sync", 1},     {"cpu.dbin", 1}, {"cpu.wr", 1},
                             {"cpu.wait", 1}};

/* NULL for what is no pin of this board. */
static const char *pin_name(const pin_trace *trace, int pin) {
    const board_description *board = &machine_get_parts(trace->m)->board;
    if (pin >= SIGNAL_COUNT) {
        return cpu_pins[pin - SIGNAL_COUNT].name;
    }
    return pin > SIGNAL_HIGH && pin < board->signal_count ? board->signal_names[pin] : NULL;
}

static bool is_fast(int pin) {
    return pin >= SIGNAL_COUNT || (pin >= SIGNAL_TIMER_OUT && pin <= SIGNAL_HSYNC);
}

static bool is_chosen_by_default(int pin) {
    return !is_fast(pin) && pin >= SIGNAL_KEY_DATA &&
           !(pin >= SIGNAL_SCROLL && pin < SIGNAL_FIRST_CUSTOM);
}

/* A pin may also be given by the last part of its name, as "txd". */
static bool choose_matches(pin_trace *trace, const char *pattern, failure *why) {
    suggestion guess = {.word = pattern};
    bool found = false;
    for (int pin = 0; pin < PIN_COUNT; pin++) {
        const char *name = pin_name(trace, pin), *dot = name ? strchr(name, '.') : NULL;
        if (name) {
            bool matches = fnmatch(pattern, name, FNM_CASEFOLD) == 0 ||
                           (dot && strcasecmp(pattern, dot + 1) == 0);
            trace->chosen[pin] |= matches;
            found |= matches;
            suggestion_offer(&guess, name);
        }
    }
    if (!found && guess.best) {
        return failed(why, "no pin is named \"%s\"; did you mean %s?", pattern, guess.best);
    }
    return found || failed(why, "no pin is named \"%s\"; \"*\" is all of them", pattern);
}

bool pin_trace_choose(pin_trace *trace, machine *m, const char *patterns, failure *why) {
    trace->m = m;
    for (int pin = 0; pin < PIN_COUNT; pin++) {
        trace->chosen[pin] = !patterns && pin_name(trace, pin) && is_chosen_by_default(pin);
    }
    while (patterns) {
        char pattern[2 * SIGNAL_NAME_SIZE];
        patterns += strspn(patterns, " ");
        snprintf(pattern, sizeof pattern, "%.*s", (int)strcspn(patterns, ","), patterns);
        if (!choose_matches(trace, pattern, why)) {
            return false;
        }
        patterns = strchr(patterns, ',');
        patterns = patterns ? patterns + 1 : NULL;
    }
    return true;
}

static int64_t units_of(const pin_trace *trace, ticks time) {
    ticks rate = machine_tick_rate(trace->m);
    double fraction = (double)(time % rate) * (double)trace->units_a_second / (double)rate;
    return time / rate * trace->units_a_second + (int64_t)fraction;
}

static void set_pin(pin_trace *trace, int pin, ticks time, uint32_t value) {
    if (trace->chosen[pin]) {
        vcd_set(&trace->vcd, (vcd_change){units_of(trace, time), trace->wires[pin], value});
    }
}

static void pulse_pin(pin_trace *trace, int pin, ticks from, ticks to) {
    if (from < to) {
        set_pin(trace, pin, from, true);
        set_pin(trace, pin, to, false);
    }
}

static void hear_signal(void *context, const machine_event *event) {
    set_pin(context, (int)event->detail, event->time, event->value);
}

/* The status word is on the data bus in T1, and the byte in T3, after any wait states. */
static void see_cycle(void *context, i8080_cycle *cycle, bool decoded) {
    (void)decoded;
    pin_trace *trace = context;
    ticks step = machine_ticks_per_t_state(trace->m);
    ticks t1 = cycle->t * step, t2 = t1 + step, tw = t2 + step, t3 = tw + cycle->waits * step;
    set_pin(trace, PIN_ADDRESS, t1, cycle->address);
    set_pin(trace, PIN_STATUS, t1, cycle->status);
    set_pin(trace, PIN_DATA, t1, cycle->status);
    pulse_pin(trace, PIN_SYNC, t1, t2);
    if (cycle->status == I8080_HALT) {
        return;
    }
    bool writes = !(cycle->status & I8228_STATUS_NOT_WRITE);
    set_pin(trace, PIN_DATA, writes ? t2 : tw, cycle->data);
    pulse_pin(trace, PIN_WAIT, tw, t3);
    pulse_pin(trace, writes ? PIN_WR : PIN_DBIN, writes ? tw : t2,
              writes ? t3 + step : t3 + step / 2);
}

/* sigrok makes a sample of each unit of time, so the unit is no finer than the pins need. */
void pin_trace_begin(pin_trace *trace, FILE *out) {
    bool fast = false, of_cpu = false;
    for (int pin = 0; pin < PIN_COUNT; pin++) {
        fast |= trace->chosen[pin] && is_fast(pin);
        of_cpu |= trace->chosen[pin] && pin >= SIGNAL_COUNT;
    }
    trace->units_a_second = fast ? 1000000000 : 1000000;
    vcd_begin(&trace->vcd, out, fast ? "1 ns" : "1 us");
    for (int pin = 0; pin < PIN_COUNT; pin++) {
        if (trace->chosen[pin]) {
            int width = pin < SIGNAL_COUNT ? 1 : cpu_pins[pin - SIGNAL_COUNT].width;
            trace->wires[pin] = vcd_add_wire(&trace->vcd, pin_name(trace, pin), width);
        }
    }
    for (int pin = 0; pin < PIN_COUNT; pin++) {
        bool level = pin < SIGNAL_COUNT && machine_signal(trace->m, pin);
        set_pin(trace, pin, machine_now(trace->m), level);
    }
    machine_listen(trace->m, EVENT_BIT(EVENT_SIGNAL), hear_signal, trace);
    if (of_cpu) {
        machine_observe(trace->m, see_cycle, trace);
    }
}

void pin_trace_end(pin_trace *trace) {
    machine_unobserve(trace->m, see_cycle, trace);
    machine_listen(trace->m, 0, hear_signal, trace);
    vcd_end(&trace->vcd, units_of(trace, machine_now(trace->m)));
}
