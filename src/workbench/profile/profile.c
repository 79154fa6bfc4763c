#include "workbench/profile/profile.h"

#include "board/inspect.h"
#include "chips/random.h"

#include <stdlib.h>
#include <string.h>

/* A halt is counted as if it were an instruction past the end of memory. */
enum { HALTED = 0x10000, SLOT_COUNT };

struct profile {
    instruction_counts slots[SLOT_COUNT];
    machine *m;
    int current;   /* the slot that T-states go to; -1 for that of the next fetch */
    int64_t since; /* when they began to */
    int follows;   /* after a conditional: the address of the instruction behind it; else -1 */
    bool calling, timed;
};

typedef struct exported_slot {
    int64_t slot;
    instruction_counts counts;
} exported_slot;

profile *profile_new(void) {
    return calloc(1, sizeof(profile));
}

void profile_free(profile *p) {
    free(p);
}

enum { RETURN_IF = 0xC0, JUMP_IF = 0xC2, CALL_IF = 0xC4, RESTART = 0xC7, CALL = 0xCD };

bool profile_is_conditional(uint8_t opcode) {
    int family = opcode & 0xC7;
    return family == RETURN_IF || family == JUMP_IF || family == CALL_IF;
}

static bool is_call(uint8_t opcode) {
    return (opcode & 0xC7) == CALL_IF || (opcode & 0xC7) == RESTART || (opcode & 0xCF) == CALL;
}

static void charge(profile *p, int64_t now) {
    if (p->current >= 0) {
        p->slots[p->current].t_states += p->timed ? later(now - p->since, 0) : 0;
        p->since = now;
    }
}

/* A fetch and an acknowledge both show where the last instruction led. */
static void arrive(profile *p, const i8080_cycle *cycle) {
    charge(p, cycle->t);
    bool fell_through = cycle->address == p->follows;
    if (p->follows >= 0 && !fell_through) {
        p->slots[p->current].jumps++;
    }
    p->slots[cycle->address].calls += p->timed && p->calling && !fell_through;
}

static void observe(void *context, i8080_cycle *cycle, bool decoded) {
    (void)decoded;
    profile *p = context;
    switch (cycle->status) {
    case I8080_FETCH:
        arrive(p, cycle);
        p->current = cycle->address;
        p->slots[p->current].runs++;
        p->slots[p->current].timed_runs += p->timed;
        p->calling = is_call(cycle->data);
        p->follows = !profile_is_conditional(cycle->data)
                         ? -1
                         : (cycle->address + ((cycle->data & 0xC7) == RETURN_IF ? 1 : 3)) & 0xFFFF;
        break;
    case I8080_ACKNOWLEDGE:
    case I8080_ACKNOWLEDGE_HALTED:
        arrive(p, cycle);
        p->current = p->follows = -1;
        p->calling = true;
        break;
    case I8080_HALT:
        charge(p, cycle->t);
        p->current = HALTED;
        break;
    default: break;
    }
}

void profile_attach(profile *p, machine *m) {
    if (p) {
        p->m = m;
        p->current = machine_cpu(m)->halted ? HALTED : -1;
        p->since = machine_t_states(m);
        p->follows = -1;
        p->calling = false;
        p->timed = true;
        machine_observe(m, observe, p);
    }
}

void profile_attach_untimed(profile *p, machine *m) {
    profile_attach(p, m);
    if (p) {
        p->timed = false;
    }
}

void profile_detach(profile *p) {
    if (p && p->m) {
        arrive(p, &(i8080_cycle){.t = machine_t_states(p->m), .address = machine_cpu(p->m)->pc});
        machine_unobserve(p->m, observe, p);
        p->m = NULL;
    }
}

const instruction_counts *profile_at(const profile *p, uint16_t address) {
    return &p->slots[address];
}

int64_t profile_halted(const profile *p) {
    return p->slots[HALTED].t_states;
}

uint64_t profile_take_path(profile *p) {
    uint64_t path = 0;
    for (uint64_t address = 0; address < HALTED; address++) {
        if (p->slots[address].runs) {
            path = random_scramble(path + address + 1);
            p->slots[address] = (instruction_counts){0};
        }
    }
    return path;
}

void profile_export(profile *p, FILE *out) {
    for (int slot = 0; slot < SLOT_COUNT; slot++) {
        instruction_counts *counts = &p->slots[slot];
        if (counts->runs || counts->t_states || counts->calls) {
            fwrite(&(exported_slot){slot, *counts}, sizeof(exported_slot), 1, out);
            *counts = (instruction_counts){0};
        }
    }
}

void profile_import(profile *p, const uint8_t *data, size_t size) {
    exported_slot from;
    for (size_t at = 0; at + sizeof from <= size; at += sizeof from) {
        memcpy(&from, data + at, sizeof from);
        instruction_counts *counts = &p->slots[from.slot];
        counts->runs += from.counts.runs;
        counts->timed_runs += from.counts.timed_runs;
        counts->t_states += from.counts.t_states;
        counts->jumps += from.counts.jumps;
        counts->calls += from.counts.calls;
    }
}
