/* Runs the CPU against files of bus traces: traces/README.md. */
#include "chips/i8080.h"
#include "formats/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_CYCLES = 64, UNCHECKED = -1, FILE_LIMIT = 64 << 20 };

typedef struct expected_cycle {
    long status, address, data, waits, length;
} expected_cycle;

typedef struct trace {
    i8080 before, after;
    long int_from, int_to, end;
    expected_cycle cycles[MAX_CYCLES];
    int count, seen;
    int64_t next_start;
    failure mismatch;
} trace;

static bool take_field(char **rest, int base, long *out) {
    const char *word = strtok_r(NULL, " \t:", rest);
    *out = UNCHECKED;
    return word &&
           (word[0] == '-' || (base == 16 ? text_to_hex : text_to_decimal)(word, 0, 0xFFFF, out));
}

static bool parse_registers(char *text, i8080 *cpu) {
    long v[8];
    for (int i = 0; i < 8; i++) {
        if (!take_field(&text, 16, &v[i]) || v[i] == UNCHECKED) {
            return false;
        }
    }
    *cpu = (i8080){.pc = v[0],
                   .sp = v[1],
                   .a = v[2],
                   .f = v[3],
                   .bc = v[4],
                   .de = v[5],
                   .hl = v[6],
                   .inte = v[7],
                   .ei_end = -1};
    return true;
}

static bool parse(char *line, trace *t) {
    char *before = strsep(&line, "|"), *pin = strsep(&line, "|"), *cycles = strsep(&line, "|");
    if (!line || !parse_registers(before, &t->before) || !take_field(&pin, 10, &t->int_from) ||
        !take_field(&pin, 10, &t->int_to)) {
        return false;
    }
    while (cycles[strspn(cycles, " \t")] && t->count < MAX_CYCLES) {
        expected_cycle *c = &t->cycles[t->count++];
        if (!take_field(&cycles, 16, &c->status) || !take_field(&cycles, 16, &c->address) ||
            !take_field(&cycles, 16, &c->data) || !take_field(&cycles, 10, &c->waits) ||
            !take_field(&cycles, 10, &c->length)) {
            return false;
        }
        t->end += c->length;
    }
    t->after.halted = strstr(line, "halted");
    return t->count > 0 && (t->after.halted || parse_registers(line, &t->after));
}

static void check_cycle(void *context, i8080_cycle *got) {
    trace *t = context;
    if (t->mismatch.message[0]) {
        return;
    }
    if (t->seen == t->count) {
        failure_set(&t->mismatch, "an extra cycle, with status %02x", got->status);
        return;
    }
    const expected_cycle *want = &t->cycles[t->seen++];
    if (got->status & 0x02) {
        got->data = (uint8_t)want->data;
    }
    got->waits = (uint32_t)want->waits;
    if (got->t != t->next_start || got->status != want->status ||
        (want->address != UNCHECKED && got->address != want->address) ||
        (want->data != UNCHECKED && got->data != want->data)) {
        failure_set(&t->mismatch, "cycle %d is %02x:%04x:%02x at T-state %ld, and was due at %ld",
                    t->seen, got->status, got->address, got->data, (long)got->t,
                    (long)t->next_start);
    }
    t->next_start += want->length;
}

static bool same_registers(const i8080 *a, const i8080 *b) {
    return a->pc == b->pc && a->sp == b->sp && a->a == b->a && a->f == b->f && a->bc == b->bc &&
           a->de == b->de && a->hl == b->hl && a->inte == b->inte;
}

/* As a board does it: each run ends just after INT changes. */
static bool passes(trace *t) {
    i8080 cpu = t->before;
    i8080_bus bus = {.cycle = check_cycle, .context = t};
    while (cpu.t < t->end) {
        long until = cpu.t <= t->int_from     ? t->int_from + 1
                     : cpu.t <= t->int_to + 1 ? t->int_to + 2
                                              : t->end;
        cpu.int_pin = t->int_from >= 0 && cpu.t - 1 >= t->int_from && cpu.t - 1 <= t->int_to;
        i8080_run(&cpu, &bus, until < t->end ? until : t->end);
    }
    if (t->mismatch.message[0]) {
        return false;
    }
    if (t->seen != t->count || cpu.t != t->end) {
        return failed(&t->mismatch, "%d cycles in %ld T-states", t->seen, (long)cpu.t);
    }
    return (cpu.halted == t->after.halted && (cpu.halted || same_registers(&cpu, &t->after))) ||
           failed(&t->mismatch, "it ends with %04x %04x %02x %02x %04x %04x %04x %d%s", cpu.pc,
                  cpu.sp, cpu.a, cpu.f, cpu.bc, cpu.de, cpu.hl, cpu.inte,
                  cpu.halted ? ", halted" : "");
}

int main(int argc, char **argv) {
    int passed = 0, wrong = 0;
    for (int i = 1; i < argc; i++) {
        failure why;
        char *text = text_read(argv[i], FILE_LIMIT, &why), *rest = text;
        if (!text) {
            fprintf(stderr, "cpu-traces: %s\n", why.message);
            return 2;
        }
        for (int number = 1; rest; number++) {
            char *line = strsep(&rest, "\n");
            trace t = {0};
            if (!line[strspn(line, " \t")]) {
                continue;
            }
            if (parse(line, &t) ? passes(&t) : failed(&t.mismatch, "this is no case")) {
                passed++;
            } else if (++wrong <= 20) {
                printf("%s:%d: %s\n", argv[i], number, t.mismatch.message);
            }
        }
        free(text);
    }
    if (passed + wrong == 0) {
        fprintf(stderr, "usage: cpu-traces FILE..., with at least one case\n");
        return 2;
    }
    printf("%d passed, %d failed\n", passed, wrong);
    return wrong > 0;
}
