/* The line's clocks: which counters make them, from what rate, and under which switches. */
#include "workbench/probe/chips.h"
#include "workbench/probe/findings.h"

#include <stdio.h>
#include <stdlib.h>

enum { USUAL_BAUD = 9600, SLOWEST_FIXED_BAUD = 300, CPU_HERTZ = 2048000, MAX_SPEED_BITS = 4 };
enum { TX_SWITCH = 9, RX_SWITCH = 13, LOWEST_TONE = 200, HIGHEST_TONE = 4000 };

typedef struct speed_counter {
    int counter;
    bool sets_format; /* its switches also change the mode word: stop bits go with sending */
    int bit_count;
    loose_bit bits[MAX_SPEED_BITS];
    int counts[1 << MAX_SPEED_BITS]; /* by the levels of those bits */
} speed_counter;

/* The standard speed that a count gives, to within the error that makers put up with; or 0. */
static int standard_baud(int hertz, int factor, int count) {
    static const int speeds[] = {50,   75,   110,  134,  150,  200,  300,  600,  1200,
                                 1800, 2000, 2400, 3600, 4800, 7200, 9600, 19200};
    for (size_t i = 0; count > 0 && i < sizeof speeds / sizeof *speeds; i++) {
        if (llabs((long long)speeds[i] * factor * count - hertz) * 35 < hertz) {
            return speeds[i];
        }
    }
    return 0;
}

/* The usual rate that gives the most standard speeds, and of those the one nearest to 9600. */
static int find_rate(const speed_counter *source, int factor) {
    static const int rates[] = {1228800, 2048000, 1843200, 2000000, 1536000, 2457600, 3072000,
                                1024000, 1000000, 921600,  614400,  307200,  153600};
    int best = 0, best_score = 0;
    for (size_t i = 0; i < sizeof rates / sizeof *rates; i++) {
        int score = 0, fastest = 0;
        for (int value = 0; value < 1 << source->bit_count; value++) {
            int baud = standard_baud(rates[i], factor, source->counts[value]);
            score += baud ? USUAL_BAUD : 0;
            fastest = baud > fastest ? baud : fastest;
        }
        score += fastest > USUAL_BAUD ? 1 : fastest == 7200 || fastest == 3600 ? 2 : fastest / 2;
        if (score > best_score && fastest >= SLOWEST_FIXED_BAUD) {
            best = rates[i];
            best_score = score;
        }
    }
    return best;
}

static int count_of(sandbox *box, const wiring *guess, int counter) {
    counter_setting setting = timer_setting(&box->now.journal, &guess->timer, counter);
    return setting.mode == 2 || setting.mode == 3 ? setting.count : 0;
}

static void tabulate(sandbox *box, const wiring *guess, speed_counter *source) {
    for (int value = 0; value < 1 << source->bit_count; value++) {
        wiring other = *guess;
        for (int i = 0; i < source->bit_count; i++) {
            if ((value >> i & 1) != source->bits[i].level) {
                loose_bit_flip(&other, source->bits[i]);
            }
        }
        sandbox_boot(box, &other);
        source->counts[value] = count_of(box, guess, source->counter);
        usart_wiring usart;
        source->sets_format |=
            usart_is_set_up_at(&box->now.journal, guess->usart.control, &usart) &&
            usart.mode != guess->usart.mode;
    }
}

/* Undefined codes often share one speed, so each bit is flipped from two settings. */
static void find_speed_bits(sandbox *box, const findings *found, speed_counter sources[3]) {
    loose_bit bits[MAX_LOOSE_BITS];
    int count = findings_loose_bits(box, found, bits);
    for (int i = 0; i < count && !sandbox_is_spent(box); i++) {
        bool matters[3] = {false};
        wiring guess = found->wiring;
        for (int setting = 0; setting < 2; setting++) {
            int before[3];
            for (int flipped = 0; flipped < 2; flipped++) {
                sandbox_boot(box, &guess);
                for (int c = 0; c < 3; c++) {
                    int now = count_of(box, &guess, c);
                    matters[c] |= flipped && now > 0 && before[c] > 0 && now != before[c];
                    before[c] = now;
                }
                loose_bit_flip(&guess, bits[i]);
            }
            for (int other = 0; other < count; other++) {
                if (bits[other].at == bits[i].at) {
                    loose_bit_flip(&guess, bits[other]);
                }
            }
        }
        for (int c = 0; c < 3; c++) {
            if (matters[c] && sources[c].bit_count < MAX_SPEED_BITS) {
                sources[c].bits[sources[c].bit_count++] = bits[i];
            }
        }
    }
}

static void add_value(switch_findings *added, int baud, int code, int bit_count) {
    char digits[MAX_SPEED_BITS + 1] = "";
    for (int i = 0; i < added->value_count; i++) {
        if (atoi(added->values[i]) == baud) {
            return;
        }
    }
    for (int i = 0; i < bit_count; i++) {
        digits[i] = code >> (bit_count - 1 - i) & 1 ? '1' : '0';
    }
    snprintf(added->values[added->value_count++], sizeof added->values[0], "%d:%s", baud, digits);
}

static void add_speed_switch(findings *found, const speed_counter *source, const char *name,
                             int first_switch) {
    int last = (1 << source->bit_count) - 1, factor = usart_clock_factor(&found->wiring.usart);
    /* Tables begin with their defined codes, so their first two entries differ. */
    bool inverted = last > 1 && source->counts[0] == source->counts[1];
    switch_findings *added = &found->switches[found->switch_count++];
    *added = (switch_findings){.name = name, .why = "they choose the count that is loaded"};
    for (int i = source->bit_count - 1, length = 0; i >= 0; i--) {
        pin where = {source->bits[i].at, false, inverted, source->bits[i].bit,
                     .basis = {90, added->why}};
        findings_add_pin(found, where, "switch", first_switch + i);
        length += snprintf(added->positions + length, sizeof added->positions - (size_t)length,
                           i ? "%d " : "%d", first_switch + i);
    }
    int bauds[1 << MAX_SPEED_BITS] = {0}, usual = 0;
    for (int code = 0; code <= last; code++) {
        int count = source->counts[inverted ? last - code : code];
        bauds[code] = standard_baud(found->clocks.hertz, factor, count);
        bool is_better =
            bauds[code] <= USUAL_BAUD && (bauds[code] > bauds[usual] || bauds[usual] > USUAL_BAUD);
        usual = is_better ? code : usual;
    }
    add_value(added, bauds[usual], usual, source->bit_count);
    for (int code = 0; code <= last; code++) {
        if (bauds[code]) {
            add_value(added, bauds[code], code, source->bit_count);
        }
    }
}

static void choose_counters(findings *found, speed_counter sources[3]) {
    clock_findings *clocks = &found->clocks;
    int factor = usart_clock_factor(&found->wiring.usart);
    clocks->by_switches = sources[0].bit_count + sources[1].bit_count + sources[2].bit_count > 0;
    const speed_counter *tx = NULL, *rx = NULL;
    for (const speed_counter *source = sources; source < sources + 3; source++) {
        int rate = find_rate(source, factor);
        if (rate == 0 || (clocks->by_switches && source->bit_count == 0)) {
            continue;
        }
        if (!tx) {
            tx = rx = source;
            clocks->hertz = rate;
        } else if (clocks->by_switches ? source->bits[0].at != tx->bits[0].at ||
                                             source->bits[0].bit != tx->bits[0].bit
                                       : source->counts[0] == tx->counts[0]) {
            rx = source->sets_format && !tx->sets_format ? tx : source;
            tx = rx == tx ? source : tx;
            break;
        }
    }
    if (!tx) {
        return;
    }
    clocks->tx_counter = tx->counter;
    clocks->rx_counter = rx->counter;
    if (clocks->by_switches) {
        add_speed_switch(found, tx, "tx-baud", TX_SWITCH);
        add_speed_switch(found, rx, "rx-baud", rx == tx ? TX_SWITCH : RX_SWITCH);
    }
}

void study_speeds(sandbox *box, findings *found) {
    clock_findings *clocks = &found->clocks;
    const wiring *guess = &found->wiring;
    *clocks = (clock_findings){CPU_HERTZ, -1, -1, -1, -1, .baud = USUAL_BAUD};
    if (guess->timer.control == NOWHERE) {
        return;
    }
    speed_counter sources[3] = {{.counter = 0}, {.counter = 1}, {.counter = 2}};
    if (guess->usart.control != NOWHERE) {
        find_speed_bits(box, found, sources);
        for (int c = 0; c < 3; c++) {
            tabulate(box, guess, &sources[c]);
        }
        choose_counters(found, sources);
    }
    sandbox_boot(box, guess);
    for (int c = 0; c < 3; c++) {
        int count = count_of(box, guess, c), pitch = count ? clocks->hertz / count : 0;
        bool is_spare = c != clocks->tx_counter && c != clocks->rx_counter && pitch > 0 &&
                        pitch <= HIGHEST_TONE;
        if (is_spare) {
            *(pitch >= LOWEST_TONE ? &clocks->tone_counter : &clocks->tick_counter) = c;
        }
    }
}
