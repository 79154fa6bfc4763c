#include "workbench/cpm.h"

#include "chips/i8080.h"
#include "chips/i8228.h"
#include "chips/ticks.h"

#include <stdlib.h>
#include <string.h>

enum { PROGRAM = 0x0100, BDOS = 0xFE00, PORT_BOOT = 0, PORT_BDOS = 1, NO_PORT = -1 };
enum { CONSOLE_OUTPUT = 2, PRINT_STRING = 9 };

typedef struct computer {
    i8080 cpu;
    i8080_bus bus;
    int called; /* the port just written */
    uint8_t memory[0x10000];
} computer;

static void bus_cycle(void *context, i8080_cycle *cycle) {
    computer *c = context;
    i8228_strobe strobe = i8228_decode(cycle->status);
    if (strobe == I8228_MEMR) {
        cycle->data = c->memory[cycle->address];
    } else if (strobe == I8228_MEMW) {
        c->memory[cycle->address] = cycle->data;
    } else if (strobe == I8228_IOW) {
        c->called = cycle->address & 0xFF;
        c->cpu.until = 0;
    }
}

/* Exercisers pad with NUL and ring the bell; only text and line ends are passed on. */
static void print(FILE *console, uint8_t code) {
    if (console && ((code >= ' ' && code < 0x7F) || code == '\n' || code == '\r' || code == '\t')) {
        fputc(code, console);
    }
}

static void call_bdos(const computer *c, FILE *console) {
    int function = c->cpu.bc & 0xFF;
    if (function == CONSOLE_OUTPUT) {
        print(console, (uint8_t)c->cpu.de);
    }
    for (int at = c->cpu.de; function == PRINT_STRING && at <= 0xFFFF && c->memory[at] != '$';
         at++) {
        print(console, c->memory[at]);
    }
    if (console) {
        fflush(console);
    }
}

/* The two entries are an OUT each. Programs take the top of their stack from the jump at 0005. */
static void load(computer *c, const cpm_job *job) {
    static const uint8_t page_zero[] = {0xD3, PORT_BOOT, 0, 0, 0, 0xC3, BDOS & 0xFF, BDOS >> 8};
    static const uint8_t bdos[] = {0xD3, PORT_BDOS, 0xC9};
    memcpy(c->memory, page_zero, sizeof page_zero);
    memcpy(c->memory + BDOS, bdos, sizeof bdos);
    memcpy(c->memory + PROGRAM, job->program, job->size);
    c->bus = (i8080_bus){.cycle = bus_cycle, .context = c};
    for (int page = 0; page < 256 && !job->call_each_cycle; page++) {
        c->bus.ready.read[page] = c->bus.ready.write[page] = c->memory + 256 * page;
    }
    i8080_reset(&c->cpu);
    c->cpu.pc = PROGRAM;
    c->cpu.sp = BDOS - 2;
}

bool cpm_run(cpm_job *job, failure *why) {
    computer *c = calloc(1, sizeof *c);
    if (!c) {
        return failed(why, "not enough memory");
    }
    load(c, job);
    int64_t limit = job->limit ? job->limit : NEVER;
    bool ended = false;
    while (!ended && !c->cpu.halted && c->cpu.t < limit) {
        c->called = NO_PORT;
        i8080_run(&c->cpu, &c->bus, limit);
        if (c->called == PORT_BDOS) {
            call_bdos(c, job->console);
        }
        ended = c->called == PORT_BOOT || (c->called == PORT_BDOS && (c->cpu.bc & 0xFF) == 0);
    }
    job->t_states = c->cpu.t;
    bool ok = !c->cpu.halted || failed(why, "the program halted at %04X", c->cpu.instruction);
    free(c);
    return ok;
}
