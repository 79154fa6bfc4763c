/* Signs that firmware and wiring do not fit each other. Each is told once. */
#include "board/circuit.h"

#include <stdarg.h>
#include <stdio.h>

enum { UNDECODED = 1, SPIN, STALE_ROW, DEAD_HALT };
enum { MAX_UNDECODED = MAX_NOTICES / 2, SPIN_SECONDS = 2 };

static uint32_t subject(unsigned kind, bool is_port, bool write, unsigned address) {
    return kind << 18 | (unsigned)is_port << 17 | (unsigned)write << 16 | address;
}

__attribute__((format(printf, 3, 4))) static void tell(machine *m, uint32_t about,
                                                       const char *format, ...) {
    notice_log *log = &m->notices;
    int alike = 0;
    for (int i = 0; i < log->count; i++) {
        if (log->said[i] == about) {
            return;
        }
        alike += log->said[i] >> 18 == about >> 18;
    }
    if (!(m->listened & EVENT_BIT(EVENT_NOTICE)) || log->count == MAX_NOTICES ||
        alike == MAX_UNDECODED) {
        return;
    }
    log->said[log->count++] = about;
    char text[200];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    announce_event(m, (machine_event){.kind = EVENT_NOTICE, .text = text});
}

static unsigned place_of(const i8080_cycle *cycle, bool is_port) {
    return is_port ? cycle->address & 0xFF : cycle->address;
}

/* Memory is told of by the 4 KB, or a loop that clears a missing RAM would use up the notices. */
void notice_undecoded(machine *m, const i8080_cycle *cycle, bool is_port, bool write) {
    unsigned place = place_of(cycle, is_port);
    tell(m, subject(UNDECODED, is_port, is_port && write, is_port ? place : place >> 12),
         "the firmware %s %s %0*X, which nothing decodes (PC %04X)", write ? "writes" : "reads",
         is_port ? "port" : "address", is_port ? 2 : 4, place, m->state.cpu.instruction);
}

/* Waiting for a key or for a character is what firmware is meant to do. */
static bool waits_for_a_person(const machine *m, int route) {
    if (route == ROUTE_USART + 1) {
        return m->state.usart.command & I8251_COMMAND_RXE && !m->state.usart.tx_full;
    }
    for (int bit = 0; route >= ROUTE_PORT && bit < 8; bit++) {
        int signal = board_of(m)->ports[route - ROUTE_PORT].bits[bit].signal;
        if ((signal >= SIGNAL_KEY_DATA && signal <= SIGNAL_KEY_STROBE) || signal == SIGNAL_RXRDY ||
            (signal == SIGNAL_PRINTER_FULL && m->state.signals[signal])) {
            return true;
        }
    }
    return false;
}

void notice_device_access(machine *m, const i8080_cycle *cycle, int route, bool is_port,
                          bool write) {
    notice_log *log = &m->notices;
    uint32_t access = (uint32_t)cycle->data << 24 | subject(0, is_port, write, cycle->address);
    if (write || access != log->polled || m->state.cpu.instruction != log->polled_from ||
        log->polled_since > m->state.now) {
        log->polled = access;
        log->polled_from = m->state.cpu.instruction;
        log->polled_since = m->state.now;
    } else if (m->state.now - log->polled_since >= SPIN_SECONDS * m->rate) {
        log->polled_since = m->state.now;
        if (!waits_for_a_person(m, route)) {
            unsigned place = place_of(cycle, is_port);
            tell(m, subject(SPIN, is_port, false, place),
                 "the firmware spins on %s %0*X, which keeps reading %02X (PC %04X)",
                 is_port ? "port" : "address", is_port ? 2 : 4, place, cycle->data,
                 log->polled_from);
        }
    }
}

void notice_stale_row(machine *m, int row) {
    tell(m, subject(STALE_ROW, false, false, 0),
         "row %d of the 4116s has gone 2 ms without refresh, at %.4f s", row,
         machine_seconds(m, m->state.now));
}

void notice_dead_halt(machine *m) {
    if (!m->state.cpu.inte || board_of(m)->interrupt_count == 0) {
        tell(m, subject(DEAD_HALT, false, false, 0),
             "the firmware halts, and no interrupt can wake it (PC %04X)",
             m->state.cpu.instruction);
    }
}
