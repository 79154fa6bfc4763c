#include "workbench/debugger/lookout.h"

#include "chips/i8228.h"
#include "workbench/cpu_text.h"
#include "workbench/debugger/values.h"
#include "workbench/opcodes.h"

bool interrupt_is_next(const i8080 *cpu) {
    return cpu->int_pin && cpu->inte && cpu->ei_end != cpu->t;
}

static bool is_touched_by(const breakpoint *b, const i8080_cycle *cycle) {
    i8228_strobe strobe = i8228_decode(cycle->status);
    bool is_port = b->kind == BREAK_PORT;
    uint16_t address = is_port ? cycle->address & 0xFF : cycle->address;
    return address >= b->first && address <= b->last &&
           ((b->on_read && strobe == (is_port ? I8228_IOR : I8228_MEMR)) ||
            (b->on_write && strobe == (is_port ? I8228_IOW : I8228_MEMW)));
}

static void see_cycle(void *context, i8080_cycle *cycle, bool decoded) {
    lookout *l = context;
    if (cycle_begins_instruction(cycle)) {
        l->last.count = 0;
        l->instruction_ran = true;
    }
    if (l->last.count < MAX_CYCLES) {
        l->last.decoded[l->last.count] = decoded;
        l->last.cycles[l->last.count++] = *cycle;
    }
    bool stops = l->stops_at_each;
    for (breakpoint *b = l->breakpoints; b < l->breakpoints + l->breakpoint_count; b++) {
        if (!b->touched && is_touched_by(b, cycle)) {
            b->touched = stops = true;
            b->touch = *cycle;
        }
    }
    if (stops) {
        machine_stop(l->m);
    }
}

static void hear_ready(void *context, const machine_event *event) {
    (void)event;
    machine_stop(((lookout *)context)->m);
}

void lookout_attach(lookout *l, machine *m) {
    l->m = m;
    l->last_look = machine_now(m);
    l->instruction_ran = false;
    l->hit = NULL;
    l->stops_at_each = l->goal.kind >= GOAL_STEPS && l->goal.kind <= GOAL_ADDRESS;
    bool watches_bus = false;
    for (breakpoint *b = l->breakpoints; b < l->breakpoints + l->breakpoint_count; b++) {
        b->touched = false;
        b->due = b->kind == BREAK_BEAM ? machine_beam_arrival(m, b->place) : NEVER;
        l->stops_at_each |= b->kind == BREAK_CODE;
        watches_bus |= b->on_read || b->on_write;
    }
    if (l->stops_at_each || watches_bus) {
        machine_observe(m, see_cycle, l);
    }
    machine_listen(m, EVENT_BIT(EVENT_READY), hear_ready, l);
}

void lookout_detach(lookout *l) {
    if (l->m) {
        machine_unobserve(l->m, see_cycle, l);
        machine_listen(l->m, 0, hear_ready, l);
    }
    l->m = NULL;
}

static bool is_about_to_run(const i8080 *cpu, uint16_t address) {
    return cpu->pc == address && !cpu->halted && !interrupt_is_next(cpu);
}

/* A condition that has no value stops the run too. */
static bool condition_holds(const lookout *l, const breakpoint *b) {
    value_scope scope = {l->m, l->map, b->on_read || b->on_write ? &b->touch : NULL};
    int64_t value;
    failure ignored;
    return !*b->condition || !value_of(scope, b->condition, &value, &ignored) || value != 0;
}

static bool is_hit(const lookout *l, breakpoint *b) {
    bool arrived = machine_now(l->m) >= b->due;
    bool reached = b->touched || arrived ||
                   (b->kind == BREAK_CODE && is_about_to_run(machine_cpu(l->m), b->first));
    b->touched = false;
    b->due = arrived ? machine_beam_arrival(l->m, b->place) : b->due;
    return reached && !l->goal.passes_breakpoints && condition_holds(l, b);
}

static bool is_at_or_above(uint16_t sp, uint16_t mark) {
    return (int16_t)(sp - mark) >= 0;
}

/* A call ends when the stack is back, not at its RET, since routines juggle return addresses. */
static bool reaches_goal_past_calls(goal *g, const instruction_record *ran, const i8080 *cpu) {
    opcode_flow flow = opcodes[ran->cycles[0].data].flow;
    uint8_t last_status = ran->cycles[ran->count - 1].status;
    bool returned =
        (flow == FLOW_RETURN || flow == FLOW_RETURN_IF) && last_status == I8080_STACK_READ;
    if (g->in_call) {
        g->in_call = !((returned || flow == FLOW_INDIRECT) && is_at_or_above(cpu->sp, g->outer_sp));
        if (g->in_call || g->in_interrupt) {
            return false;
        }
        /* It may have dropped its return address, and so returned for its caller too. */
        returned = cpu->sp != g->outer_sp;
    } else if ((flow == FLOW_CALL || flow == FLOW_CALL_IF) && last_status == I8080_STACK_WRITE) {
        g->in_call = true;
        g->in_interrupt = ran->cycles[0].status != I8080_FETCH;
        g->outer_sp = (uint16_t)(cpu->sp + 2);
        return false;
    }
    return g->kind == GOAL_OVER ? --g->steps == 0
                                : returned && !is_at_or_above(g->address, cpu->sp);
}

static bool reaches_goal(lookout *l) {
    goal *g = &l->goal;
    const i8080 *cpu = machine_cpu(l->m);
    switch (g->kind) {
    case GOAL_NONE: return false;
    case GOAL_STEPS: return l->instruction_ran && --g->steps == 0;
    case GOAL_ADDRESS: return is_about_to_run(cpu, g->address);
    case GOAL_TIME: return machine_now(l->m) >= g->time;
    case GOAL_READY: return machine_get_status(l->m).ready;
    default: return l->instruction_ran && reaches_goal_past_calls(g, &l->last, cpu);
    }
}

bool lookout_look(lookout *l) {
    if (machine_now(l->m) == l->last_look) {
        return false;
    }
    l->last_look = machine_now(l->m);
    l->hit = NULL;
    for (breakpoint *b = l->breakpoints; b < l->breakpoints + l->breakpoint_count; b++) {
        l->hit = is_hit(l, b) && !l->hit ? b : l->hit;
    }
    bool ends = reaches_goal(l) || l->hit;
    l->instruction_ran = false;
    return ends;
}

ticks lookout_due(const lookout *l) {
    ticks due = l->goal.kind == GOAL_TIME ? l->goal.time : NEVER;
    for (int i = 0; i < l->breakpoint_count; i++) {
        due = earlier(due, l->breakpoints[i].due);
    }
    return due;
}
