/* The sections of the buffers and latches, and of the signals between them. */
#include "workbench/probe/board_text.h"

#include <string.h>

static bool is_first_of_port(const findings *found, const pin *p) {
    for (const pin *other = found->pins; other < p; other++) {
        if (other->at == p->at && other->is_output == p->is_output) {
            return false;
        }
    }
    return true;
}

static void begin_port(FILE *out, place at, bool is_output, basis why) {
    fprintf(out, at >= FIRST_PORT ? "\n[%s %s_%02X]\n" : "\n[%s %s_%04X]\n",
            is_output ? "output" : "input", is_output ? "latch" : "buffer", (unsigned)at & 0xFFFFU);
    write_fact(out, "at", why, "%s", place_name(at).text);
}

static void write_clears(FILE *out, const findings *found, place at) {
    bool tick = found->wiring.tick.present && at == found->wiring.tick.done;
    bool taken = at == found->printer && findings_have_signal(found, "taken");
    if (tick || taken) {
        write_fact(out, "clears",
                   tick ? (basis){75, "it is written at each tick"}
                        : (basis){GUESSED, "each character does"},
                   "%s%s%s", tick ? "tick" : "", tick && taken ? " " : "", taken ? "taken" : "");
    }
}

/* One line holds all eight bits, so their several reasons stand above it. */
static void write_reasons(FILE *out, const pin *const bits[8]) {
    for (int bit = 7; bit >= 0; bit--) {
        char numbers[24] = "";
        size_t length = 0;
        for (int other = 7; bits[bit] && other >= 0 && (other >= bit || length > 0); other--) {
            bool same = bits[other] && bits[other]->basis.why == bits[bit]->basis.why;
            if (same && other > bit) {
                break;
            }
            length +=
                same ? (size_t)snprintf(numbers + length, sizeof numbers - length, " %d", other)
                     : 0;
        }
        if (length > 0) {
            char key[8];
            snprintf(key, sizeof key, length > 2 ? "; bits" : "; bit");
            write_fact(out, key, bits[bit]->basis, "%s", numbers + 1);
        }
    }
}

static void write_port(FILE *out, const findings *found, place at, bool is_output) {
    const pin *bits[8];
    char names[8 * (SIGNAL_NAME_SIZE + 2)];
    size_t length = 0;
    basis best = {-1, ""};
    bool several = false;
    for (int bit = 7; bit >= 0; bit--) {
        const pin *p = bits[bit] = findings_pin(found, at, is_output, bit);
        length += (size_t)snprintf(names + length, sizeof names - length, " %s%s",
                                   p && p->inverted ? "!" : "", p ? p->signal : "-");
        several |= p && best.confidence >= 0 && p->basis.why != best.why;
        best = p && p->basis.confidence > best.confidence ? p->basis : best;
    }
    begin_port(out, at, is_output,
               (basis){95, is_output ? "the firmware writes it" : "the firmware reads it"});
    if (several) {
        write_reasons(out, bits);
        best.why = "see each bit above";
    }
    write_fact(out, "bits", best, "%s", names + 1);
    if (is_output) {
        write_clears(out, found, at);
    }
}

void write_ports(FILE *out, const findings *found) {
    place done = found->wiring.tick.present ? found->wiring.tick.done : NOWHERE;
    for (int is_output = 0; is_output <= 1; is_output++) {
        for (const pin *p = found->pins; p < found->pins + found->pin_count; p++) {
            if (p->is_output == is_output && is_first_of_port(found, p)) {
                write_port(out, found, p->at, is_output);
                done = is_output && p->at == done ? NOWHERE : done;
            }
        }
    }
    if (done != NOWHERE) {
        begin_port(out, done, true, (basis){95, "the firmware writes it"});
        write_clears(out, found, done);
    }
}

static void write_wires(FILE *out, const findings *found) {
    int tone = findings_have_signal(found, "bell") ? found->clocks.tone_counter : -1;
    bool has_cursor = false;
    for (int i = 0; i < found->switch_count; i++) {
        has_cursor |= strcmp(found->switches[i].name, "cursor") == 0;
    }
    if (tone >= 0 || has_cursor || found->printer != NOWHERE) {
        fprintf(out, "\n[wires]\n");
    }
    const basis unseen = {GUESSED, "no code can show it; this is the VDT 40C's"};
    if (has_cursor) {
        write_fact(out, "cursor.block", unseen, "!switch5");
    }
    if (tone >= 0) {
        write_fact(out, "speaker", (basis){60, "this counter makes a tone"}, "bell & timer.out%d",
                   tone);
    }
    if (found->printer != NOWHERE) {
        write_fact(out, "printer.serial", unseen,
                   findings_have_signal(found, "switch1")
                       ? "usart.rxd & usart.txd + usart.rxd & switch1"
                       : "usart.rxd");
    }
}

static void write_interrupt(FILE *out, const char *name, const char *signal, int vector,
                            basis why) {
    if (vector != POLLED) {
        fprintf(out, "\n[interrupt %s]\n", name);
        write_fact(out, "when", why, "%s", signal);
        write_fact(out, "vector", why, "rst %d", vector);
    }
}

static void write_tick(FILE *out, const findings *found) {
    fprintf(out, "\n[flipflop tick]\n");
    if (found->clocks.tick_counter >= 0) {
        write_fact(out, "set", (basis){60, "this counter runs slowly"}, "timer.out%d",
                   found->clocks.tick_counter);
    } else if (found->screen.present) {
        write_fact(out, "set", (basis){GUESSED, "most firmware counts frames"}, "vblank");
    } else {
        write_fact(out, "set", (basis){GUESSED, "never, since no source was found"}, "0");
    }
}

void write_signals(FILE *out, const findings *found) {
    const wiring *guess = &found->wiring;
    if (guess->tick.present) {
        write_tick(out, found);
    }
    if (findings_have_signal(found, "taken")) {
        fprintf(out, "\n[flipflop taken]\n");
        write_fact(out, "set", (basis){GUESSED, "the pulse is too short to poll"}, "printer.ack");
    }
    write_wires(out, found);
    write_interrupt(out, "receiver", "usart.rxrdy", guess->channels[LINE].ready.vector,
                    (basis){90, "this restart's handler reads what is received"});
    write_interrupt(out, "keyboard", "key.ready", guess->channels[KEYS].ready.vector,
                    (basis){85, "this restart's handler reads the key"});
    write_interrupt(out, "ticks", "tick", guess->tick.due.vector,
                    (basis){70, "this restart's handler counts, and returns"});
    if (guess->tick.due.vector != POLLED && guess->tick.done == NOWHERE) {
        write_fact(out, "clears", (basis){70, "the handler writes to nothing that could"}, "tick");
    }
    write_interrupt(out, "transmitter", "usart.txrdy", guess->usart.tx_vector,
                    (basis){85, "nothing is sent without this restart"});
}

void write_switches(FILE *out, const findings *found) {
    enum { VALUES_A_LINE = 6 };
    for (const switch_findings *s = found->switches; s < found->switches + found->switch_count;
         s++) {
        fprintf(out, "\n[switch %s]\n", s->name);
        write_fact(out, "positions", (basis){GUESSED, "numbered as on the VDT 40C"}, "%s",
                   s->positions);
        for (int first = 0; first < s->value_count; first += VALUES_A_LINE) {
            char values[VALUES_A_LINE * (sizeof s->values[0] + 1)];
            size_t length = 0;
            for (int i = first; i < s->value_count && i < first + VALUES_A_LINE; i++) {
                length +=
                    (size_t)snprintf(values + length, sizeof values - length, " %s", s->values[i]);
            }
            write_fact(out, "values",
                       s->why ? (basis){85, s->why} : (basis){GUESSED, "as on the VDT 40C"}, "%s",
                       values + 1);
        }
    }
}
