/* Each chip's state in words. */
#include "board/circuit.h"
#include "workbench/debugger/state.h"

#include <inttypes.h>
#include <string.h>

static void show_if(FILE *out, bool condition, const char *words) {
    if (condition) {
        fprintf(out, ", %s", words);
    }
}

static void show_cpu(machine *m, FILE *out) {
    const i8080 *cpu = machine_cpu(m);
    fprintf(out, "8080: %.4g MHz, %s, interrupts %s, INT %s\n",
            (double)machine_tick_rate(m) / (double)machine_ticks_per_t_state(m) / 1e6,
            cpu->halted ? "halted" : "running", cpu->inte ? "enabled" : "disabled",
            cpu->int_pin ? "high" : "low");
    fprintf(out, "8228: %s\n",
            board_of(m)->interrupt_count == 0 ? "nothing can interrupt"
            : m->state.controller.rst7_strap  ? "strapped to answer an interrupt with RST 7"
                                              : "the interrupting device supplies the instruction");
}

static void show_usart_mode(machine *m, FILE *out) {
    i8251_format format = i8251_format_of(m->state.usart.mode);
    line_settings line = machine_line_settings(m);
    fprintf(out, "%d bits, %s, ", format.data_bits,
            !format.has_parity   ? "no parity"
            : format.even_parity ? "even"
                                 : "odd");
    if (line.tx_baud == line.rx_baud) {
        fprintf(out, line.tx_baud > 0 ? "%.5g baud" : "no clock", line.tx_baud);
    } else {
        fprintf(out, "%.5g baud out and %.5g in", line.tx_baud, line.rx_baud);
    }
    if (format.synchronous) {
        fprintf(out, ", synchronous with %d sync characters", format.sync_count);
    } else {
        fprintf(out, ", %g stop, clock x%d", format.stop_halves / 2., format.factor);
    }
}

static void show_waiting(FILE *out, bool is_full, uint8_t buffer) {
    if (is_full) {
        fprintf(out, ", %02X waits", buffer);
    }
}

static void show_usart(machine *m, FILE *out) {
    static const char *const status_names[] = {"TxRDY",         "RxRDY",   "TxEMPTY",
                                               "parity error",  "overrun", "framing error",
                                               "sync detected", "DSR"};
    const i8251 *usart = &m->state.usart;
    if (!board_of(m)->usart.data.present) {
        fputs("8251: not on this board\n", out);
        return;
    }
    if (usart->expecting != I8251_EXPECT_COMMAND) {
        fprintf(out, "8251: waits for %s\n",
                usart->expecting == I8251_EXPECT_MODE ? "its mode word" : "a sync character");
        return;
    }
    fputs("8251: ", out);
    show_usart_mode(m, out);
    for (int bit = 0; bit < 8; bit++) {
        show_if(out, i8251_status(usart) >> bit & 1, status_names[bit]);
    }
    fprintf(out, "\n  transmitter %s", usart->command & I8251_COMMAND_TXEN ? "on" : "off");
    show_if(out, usart->tx_bits > 0, "sending");
    show_if(out, usart->command & I8251_COMMAND_BREAK, "BREAK");
    show_waiting(out, usart->tx_full, usart->tx_buffer);
    fprintf(out, "; receiver %s", usart->command & I8251_COMMAND_RXE ? "on" : "off");
    show_if(out, usart->rx_state == I8251_RX_CHARACTER, "receiving");
    show_if(out, usart->rx_state == I8251_RX_HUNT, "hunting");
    show_waiting(out, usart->rx_full, usart->rx_buffer);
    fprintf(out, "; DTR %s, RTS %s, CTS %s\n", usart->command & I8251_COMMAND_DTR ? "on" : "off",
            usart->command & I8251_COMMAND_RTS ? "on" : "off", usart->cts ? "on" : "off");
}

/* Of a counter's output; 0 where it has no steady rate. */
static double counter_hertz(const machine *m, int index) {
    double divisor = 1;
    board_clock clock = {.counter = index};
    for (int i = 0; i < I8253_COUNTERS && clock.counter >= 0; i++) {
        divisor *= i8253_period(&m->state.timer.counters[clock.counter]);
        clock = board_of(m)->timer.clocks[clock.counter];
    }
    return divisor > 0 ? clock.hertz / divisor : 0;
}

static void show_timer(machine *m, FILE *out) {
    static const char *const modes[] = {"terminal count", "one-shot",        "rate generator",
                                        "square wave",    "software strobe", "hardware strobe"};
    if (!board_of(m)->timer.registers[I8253_CONTROL].present) {
        fputs("8253: not on this board\n", out);
        return;
    }
    for (int i = 0; i < I8253_COUNTERS; i++) {
        const i8253_counter *counter = &m->state.timer.counters[i];
        fprintf(out, "8253 counter %d: ", i);
        if (counter->access == I8253_LATCH) {
            fputs("not set up\n", out);
            continue;
        }
        fprintf(out, "%s (mode %d), ", modes[counter->mode], counter->mode);
        fprintf(out, counter->count ? "count %d, now %04Xh" : "waits for its count", counter->count,
                i8253_value(counter));
        if (counter_hertz(m, i) > 0) {
            fprintf(out, ", %.6g Hz", counter_hertz(m, i));
        }
        show_if(out, counter->bcd, "BCD");
        show_if(out, counter->latched, "latched");
        show_if(out, !counter->gate, "gate low");
        fprintf(out, ", OUT %s\n", counter->out ? "high" : "low");
    }
}

static void show_keyboard(machine *m, FILE *out) {
    const circuit_state *s = &m->state;
    int down = 0;
    for (size_t i = 0; i < sizeof s->keyboard.down; i++) {
        down += __builtin_popcount(s->keyboard.down[i]);
    }
    fprintf(out, "8212: holds key code %02X, %s; %d key%s down", s->key_latch.latch,
            s->key_latch.request ? "not yet read" : "nothing waits", down, down == 1 ? "" : "s");
    show_if(out, s->keyboard.locked, "CAP LOCK");
    show_if(out, s->signals[SIGNAL_KEY_BREAK], "BREAK");
    fputc('\n', out);
}

static void show_memories(machine *m, FILE *out) {
    static const char *const kinds[] = {"ROM", "RAM", "4116"};
    for (int i = 0; i < board_of(m)->memory_count; i++) {
        const board_memory *memory = &board_of(m)->memories[i];
        fprintf(out, "%s: %s, %04X to %04X", kinds[memory->kind], memory->name, memory->at,
                memory->at + memory->size - 1);
        int stale = 0;
        for (int row = 0; row < DRAM4116_ROWS; row++) {
            stale += m->state.dram.refreshed[row] == NEVER;
        }
        if (memory == m->dram) {
            fprintf(out, m->tracks_refresh ? ", %d of its rows stale" : ", refreshed by the beam",
                    stale);
        }
        fputc('\n', out);
    }
}

static void show_video(machine *m, FILE *out) {
    const circuit_state *s = &m->state;
    if (!board_of(m)->video.present) {
        fputs("Video: not on this board\n", out);
        return;
    }
    beam_position beam = machine_beam(m);
    fprintf(out, "Video: frame %" PRId64 ", beam at line %d, dot %d", s->video.frames, beam.line,
            beam.dot);
    show_if(out, s->signals[SIGNAL_VBLANK] || s->signals[SIGNAL_HBLANK], "blanked");
    fprintf(out, ", top row at %04X", video_address(m, s->video.start, 0, 0));
    show_if(out, s->signals[SIGNAL_VIDEO_OFF], "switched off");
    show_if(out, s->signals[SIGNAL_VIDEO_REVERSE], "reversed");
    fputc('\n', out);
}

static void show_printer(machine *m, FILE *out) {
    const printer_state *printer = &m->state.printer;
    if (printer->speed == 0) {
        fputs("Printer: not plugged in\n", out);
        return;
    }
    fprintf(out, "Printer: %s, %u characters a second, %u waiting",
            printer->serial ? "serial" : "parallel", printer->speed, printer->buffered);
    show_if(out, m->state.signals[SIGNAL_PRINTER_FULL], "full");
    fputc('\n', out);
}

static void show_switches(machine *m, FILE *out) {
    fputs("Switches:", out);
    for (int i = 0; i < board_of(m)->switch_count; i++) {
        const board_switch *named = &board_of(m)->switches[i];
        const char *value = board_switch_value(named, m->state.switches);
        fprintf(out, " %s=%s", named->name, value ? value : "?");
    }
    fputs(board_of(m)->switch_count ? "\n" : " none\n", out);
}

static void show_port(machine *m, const board_port *port, FILE *out) {
    fprintf(out, "%s %s at %s%02X: ", port->is_output ? "Latch" : "Buffer", port->name,
            port->at.is_port ? "port " : "", port->at.address);
    for (int bit = 7; bit >= 0; bit--) {
        board_tap tap = port->bits[bit];
        fputc(tap.signal == SIGNAL_NONE ? '-'
                                        : '0' + (machine_signal(m, tap.signal) != tap.inverted),
              out);
    }
    fputc('\n', out);
}

static void show_ports(machine *m, FILE *out) {
    for (int i = 0; i < board_of(m)->port_count; i++) {
        show_port(m, &board_of(m)->ports[i], out);
    }
}

static void show_signals(machine *m, FILE *out) {
    fputs("Signals that are true:", out);
    for (int signal = SIGNAL_KEY_DATA; signal < board_of(m)->signal_count; signal++) {
        if (machine_signal(m, signal)) {
            fprintf(out, " %s", board_of(m)->signal_names[signal]);
        }
    }
    fputc('\n', out);
}

static const struct {
    const char *name, *part_number;
    void (*show)(machine *m, FILE *out);
} views[] = {
    {"cpu", "8080", show_cpu},         {"usart", "8251", show_usart},
    {"timer", "8253", show_timer},     {"keyboard", "8212", show_keyboard},
    {"memory", "4116", show_memories}, {"video", "", show_video},
    {"printer", "", show_printer},     {"switches", "", show_switches},
    {"ports", "", show_ports},         {"signals", "", show_signals},
};

bool do_chips(debugger *d, char *words, failure *why) {
    schedule_sync(d->m);
    bool found = false;
    failure_set(why, "\"%.40s\" is none of:", words);
    for (size_t i = 0; i < sizeof views / sizeof *views; i++) {
        if (!*words || strcasecmp(words, views[i].name) == 0 ||
            strcmp(words, views[i].part_number) == 0) {
            views[i].show(d->m, d->out);
            found = true;
        }
        failure_set(why, "%s %s", why->message, views[i].name);
    }
    return found;
}
