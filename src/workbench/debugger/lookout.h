/* Decides where a run stops. It works alike on the real machine and on a replay. */
#pragma once

#include "board/inspect.h"
#include "workbench/source_map.h"

enum { MAX_BREAKPOINTS = 64, CONDITION_SIZE = 200, MAX_CYCLES = 5 };

typedef struct breakpoint {
    int number;
    enum { BREAK_CODE, BREAK_MEMORY, BREAK_PORT, BREAK_BEAM } kind;
    uint16_t first, last;
    bool on_read, on_write;
    beam_position place;
    char condition[CONDITION_SIZE]; /* or empty */

    ticks due;         /* the beam's next arrival */
    bool touched;      /* by the instruction in progress, */
    i8080_cycle touch; /* in this cycle */
} breakpoint;

typedef struct goal {
    enum {
        GOAL_NONE, /* only a breakpoint ends the run */
        GOAL_STEPS,
        GOAL_OVER, /* steps, of which a call is one and an interrupt none */
        GOAL_RETURN,
        GOAL_ADDRESS,
        GOAL_TIME,
        GOAL_READY,
    } kind;
    bool passes_breakpoints;
    long steps;
    uint16_t address; /* GOAL_RETURN: SP at the start */
    ticks time;
    bool in_call, in_interrupt;
    uint16_t outer_sp; /* as it will be after that call */
} goal;

/* The machine cycles of one instruction. */
typedef struct instruction_record {
    int count;
    i8080_cycle cycles[MAX_CYCLES];
    bool decoded[MAX_CYCLES];
} instruction_record;

typedef struct lookout {
    const source_map *map;
    int breakpoint_count;
    breakpoint breakpoints[MAX_BREAKPOINTS];
    goal goal;

    machine *m; /* NULL between runs */
    bool stops_at_each, instruction_ran;
    ticks last_look;
    instruction_record last;
    const breakpoint *hit; /* why it stopped; NULL for the goal */
} lookout;

void lookout_attach(lookout *l, machine *m);
void lookout_detach(lookout *l);

/* To be called whenever the machine stops. Returns whether the run ends here. */
bool lookout_look(lookout *l);

/* When it must look again at the latest. */
ticks lookout_due(const lookout *l);

/* Whether the CPU's next cycle is an acknowledge and not a fetch. */
bool interrupt_is_next(const i8080 *cpu);
