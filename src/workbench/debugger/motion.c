/* The commands that move the machine through time. */
#include "workbench/debugger/state.h"

#include <stdlib.h>

enum { MAX_STEPS = 1000000000, MAX_CYCLE_STEPS = 1000 };
static const double LONGEST_RUN = 86400;

void motion_stop(debugger *d) {
    lookout_detach(&d->lookout);
    d->running = false;
    d->stopped = machine_now(d->m);
    session_pause(d->session, true);
}

static void show_stand_in(debugger *d) {
    timeline_show(d->timeline);
    d->stopped = machine_now(d->m);
}

static void travel_to(debugger *d, ticks time) {
    timeline_seek(d->timeline, time);
    show_stand_in(d);
}

static bool is_dead(const i8080 *cpu) {
    return cpu->halted && !cpu->inte;
}

/* ---- Forwards ---- */

static ticks watch_replay(void *context) {
    lookout *l = context;
    return lookout_look(l) ? TIMELINE_STOP : lookout_due(l);
}

static bool replay_reaches_stop(debugger *d) {
    timeline_seek(d->timeline, machine_now(d->m));
    lookout_attach(&d->lookout, timeline_stand_in(d->timeline));
    ticks present = timeline_present(d->timeline);
    bool stopped = timeline_replay(d->timeline, present, watch_replay, &d->lookout);
    lookout_detach(&d->lookout);
    show_stand_in(d);
    return stopped;
}

/* Returns whether it is there already. Else the session runs, and motion_direct() ends that. */
static bool head_for(debugger *d, goal target) {
    d->lookout.goal = target;
    d->started = machine_now(d->m);
    d->cycles_shown = 0;
    if (timeline_shows_past(d->timeline) && replay_reaches_stop(d)) {
        return true;
    }
    lookout_attach(&d->lookout, d->m);
    d->running = true;
    session_pause(d->session, false);
    return false;
}

static void take_instruction_apart(debugger *d) {
    d->instruction = d->lookout.last;
    d->instruction_end = machine_now(d->m);
}

/* The CPU cannot stop inside an instruction, so its cycles are shown after the event. */
static void show_wanted_cycles(debugger *d, bool has_instruction) {
    for (; d->cycles_wanted > 0; has_instruction = d->cycles_shown > 0) {
        if (!has_instruction) {
            if (!head_for(d, (goal){.kind = GOAL_STEPS, .steps = 1, .passes_breakpoints = true})) {
                return;
            }
            take_instruction_apart(d);
        }
        while (d->cycles_wanted > 0 && d->cycles_shown < d->instruction.count) {
            show_cycle(d, d->cycles_shown++);
            d->cycles_wanted--;
        }
        d->cycles_shown %= d->instruction.count;
        ticks shown = d->cycles_shown > 0 ? d->started : d->instruction_end;
        if (shown != machine_now(d->m)) {
            travel_to(d, shown);
        }
    }
    if (d->cycles_shown == 0) {
        show_position(d);
    }
}

static void show_stop(debugger *d) {
    show_hit(d);
    show_position(d);
}

ticks motion_direct(void *context) {
    debugger *d = context;
    ticks due = timeline_keep(d->timeline);
    if (!d->running) {
        return due;
    }
    bool arrived = lookout_look(&d->lookout);
    if (arrived && d->cycles_wanted > 0) {
        motion_stop(d);
        take_instruction_apart(d);
        d->has_cycles_to_show = true;
    } else if (arrived) {
        motion_stop(d);
        show_stop(d);
    } else if (is_dead(machine_cpu(d->m)) && d->lookout.goal.kind != GOAL_TIME) {
        debugger_interrupt(d, "The CPU has halted with interrupts off.");
    } else {
        send_what_waits(d);
        due = earlier(due, lookout_due(&d->lookout));
    }
    return due;
}

/* Not from motion_direct(), after which the host is still served and must find the present. */
void motion_resume_cycles(debugger *d) {
    if (d->has_cycles_to_show) {
        d->has_cycles_to_show = false;
        show_wanted_cycles(d, true);
    }
}

static bool go(debugger *d, goal target, const char *words, failure *why) {
    if (!nothing_follows(words, why)) {
        return false;
    }
    if (head_for(d, target)) {
        show_stop(d);
    }
    return true;
}

bool do_step(debugger *d, char *words, failure *why) {
    goal target = {.kind = GOAL_STEPS, .steps = 1};
    return take_count(&words, 1, MAX_STEPS, &target.steps, why) && go(d, target, words, why);
}

bool do_next(debugger *d, char *words, failure *why) {
    goal target = {.kind = GOAL_OVER, .steps = 1};
    return take_count(&words, 1, MAX_STEPS, &target.steps, why) && go(d, target, words, why);
}

bool do_finish(debugger *d, char *words, failure *why) {
    return go(d, (goal){.kind = GOAL_RETURN, .address = machine_cpu(d->m)->sp}, words, why);
}

bool do_continue(debugger *d, char *words, failure *why) {
    return go(d, (goal){.kind = GOAL_NONE}, words, why);
}

bool do_run(debugger *d, char *words, failure *why) {
    if (!*words) {
        return do_continue(d, words, why);
    }
    char *end;
    double seconds = strtod(words, &end);
    if (*end || !(seconds > 0 && seconds <= LONGEST_RUN)) {
        return failed(why, "expected seconds above 0 and up to %g, not \"%s\"", LONGEST_RUN, words);
    }
    ticks time = machine_now(d->m) + later(machine_ticks(d->m, seconds), 1);
    return go(d, (goal){.kind = GOAL_TIME, .time = time}, end, why);
}

bool do_until(debugger *d, char *words, failure *why) {
    goal target = {.kind = GOAL_ADDRESS};
    return take_address(d, &words, &target.address, why) && go(d, target, words, why);
}

bool do_ready(debugger *d, char *words, failure *why) {
    if (!*words && machine_get_status(d->m).ready) {
        show_position(d);
        return true;
    }
    return go(d, (goal){.kind = GOAL_READY}, words, why);
}

bool do_cycle(debugger *d, char *words, failure *why) {
    long count = 1;
    if (!take_count(&words, 1, MAX_CYCLE_STEPS, &count, why) || !nothing_follows(words, why)) {
        return false;
    }
    d->cycles_wanted = count;
    show_wanted_cycles(d, d->cycles_shown > 0);
    return true;
}

/* ---- Backwards ---- */

typedef struct search {
    lookout *lookout;
    ticks before;
    long found, wanted; /* it stops at the stop with that number */
} search;

static ticks watch_search(void *context) {
    search *s = context;
    lookout *l = s->lookout;
    l->goal.steps = 1;
    bool stops = lookout_look(l) && machine_now(l->m) < s->before;
    return stops && ++s->found == s->wanted ? TIMELINE_STOP : lookout_due(l);
}

/* Counts the stops after one checkpoint, up to and with the next. */
static long search_stretch(debugger *d, ticks from, ticks to, long wanted) {
    search s = {&d->lookout, machine_now(d->m), 0, wanted};
    timeline_seek(d->timeline, from);
    lookout_attach(&d->lookout, timeline_stand_in(d->timeline));
    timeline_replay(d->timeline, to, watch_search, &s);
    lookout_detach(&d->lookout);
    return s.found;
}

static void go_back(debugger *d, goal stops, long count) {
    d->lookout.goal = stops;
    ticks to = machine_now(d->m);
    for (ticks from; (from = timeline_checkpoint_before(d->timeline, to)) >= 0; to = from) {
        long found = search_stretch(d, from, to, 0);
        if (found >= count) {
            search_stretch(d, from, to, found - count + 1);
            show_stand_in(d);
            show_stop(d);
            return;
        }
        count -= found;
    }
    travel_to(d, to);
    fputs("This is as far back as the history goes.\n", d->out);
    show_position(d);
}

bool do_back(debugger *d, char *words, failure *why) {
    long count = 1;
    if (!take_count(&words, 1, MAX_STEPS, &count, why) || !nothing_follows(words, why)) {
        return false;
    }
    count -= d->cycles_shown > 0;
    d->cycles_shown = 0;
    if (count > 0) {
        go_back(d, (goal){.kind = GOAL_STEPS, .passes_breakpoints = true}, count);
    } else {
        show_position(d);
    }
    return true;
}

bool do_reverse(debugger *d, char *words, failure *why) {
    if (!nothing_follows(words, why)) {
        return false;
    }
    d->cycles_shown = 0;
    go_back(d, (goal){.kind = GOAL_NONE}, 1);
    return true;
}
