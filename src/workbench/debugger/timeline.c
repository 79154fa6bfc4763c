#include "workbench/debugger/timeline.h"

#include "workbench/growing.h"

#include <string.h>

enum { MAX_MARKS = 240 };
static const double MARK_SECONDS = 0.5;

typedef struct logged_input {
    ticks time;
    input_kind kind;
    uint32_t value;
} logged_input;

typedef struct mark {
    checkpoint *state;
    ticks time;
    int inputs_given;
} mark;

/* How far a machine has come through the record. */
typedef struct position {
    int marks_passed, inputs_given;
} position;

struct timeline {
    machine *real, *stand_in;
    position of_real, of_stand_in;
    ticks real_time; /* where the real machine was last seen */
    ticks present;
    bool lost; /* memory ran short, and the record has a hole */
    int mark_count, input_count;
    mark marks[MAX_MARKS];
    logged_input *inputs;
};

static bool is_reset(input_kind kind) {
    return kind == INPUT_RESET || kind == INPUT_POWER_CYCLE;
}

static void forget_future(timeline *t) {
    while (t->mark_count > t->of_real.marks_passed) {
        free(t->marks[--t->mark_count].state);
    }
    t->input_count = t->of_real.inputs_given;
    t->present = t->real_time = machine_now(t->real);
}

static void forget_oldest(timeline *t) {
    free(t->marks[0].state);
    memmove(t->marks, t->marks + 1, (size_t)--t->mark_count * sizeof *t->marks);
    int dropped = t->marks[0].inputs_given;
    t->input_count -= dropped;
    if (dropped > 0) {
        memmove(t->inputs, t->inputs + dropped, (size_t)t->input_count * sizeof *t->inputs);
    }
    for (int i = 0; i < t->mark_count; i++) {
        t->marks[i].inputs_given -= dropped;
    }
}

void timeline_branch(timeline *t) {
    forget_future(t);
    if (t->mark_count > 0 && t->marks[t->mark_count - 1].time == t->present) {
        free(t->marks[--t->mark_count].state);
    }
    if (t->mark_count == MAX_MARKS) {
        forget_oldest(t);
    }
    checkpoint *state = machine_checkpoint(t->real);
    t->lost |= !state;
    if (state) {
        t->marks[t->mark_count++] = (mark){state, t->present, t->input_count};
    }
    t->of_real = (position){t->mark_count, t->input_count};
}

void timeline_restart(timeline *t) {
    t->of_real = (position){0};
    t->lost = false;
    timeline_branch(t);
}

static void hear_input(void *context, const machine_event *event) {
    timeline *t = context;
    forget_future(t);
    logged_input *inputs = grown_by_one(t->inputs, t->input_count, sizeof *inputs);
    t->lost |= !inputs;
    if (inputs) {
        t->inputs = inputs;
        inputs[t->input_count++] = (logged_input){t->present, event->detail, event->value};
        t->of_real.inputs_given++;
    }
}

timeline *timeline_new(machine *m, failure *why) {
    timeline *t = calloc(1, sizeof *t);
    if (t) {
        t->real = m;
        t->stand_in = machine_new(machine_get_parts(m), why);
        machine_listen(m, EVENT_BIT(EVENT_INPUT), hear_input, t);
        timeline_restart(t);
    }
    if (!t || !t->stand_in || t->lost) {
        timeline_free(t);
        failure_set(why, "not enough memory for the debugger");
        return NULL;
    }
    return t;
}

void timeline_free(timeline *t) {
    if (t) {
        machine_listen(t->real, 0, hear_input, t);
        t->of_real = (position){0};
        forget_future(t);
        machine_free(t->stand_in);
        free(t->inputs);
        free(t);
    }
}

ticks timeline_keep(timeline *t) {
    ticks now = machine_now(t->real), interval = machine_ticks(t->real, MARK_SECONDS);
    if (t->lost) {
        timeline_restart(t);
    } else if (now != t->real_time) {
        forget_future(t);
    }
    if (t->lost || timeline_shows_past(t)) {
        return NEVER;
    }
    if (now >= t->marks[t->mark_count - 1].time + interval) {
        timeline_branch(t);
    }
    return t->marks[t->mark_count - 1].time + interval;
}

bool timeline_shows_past(const timeline *t) {
    return t->real_time < t->present || t->of_real.inputs_given < t->input_count;
}

ticks timeline_present(const timeline *t) {
    return t->present;
}

static int count_marks_before(const timeline *t, ticks time) {
    int count = t->mark_count;
    while (count > 0 && t->marks[count - 1].time >= time) {
        count--;
    }
    return count;
}

ticks timeline_checkpoint_before(const timeline *t, ticks time) {
    int count = count_marks_before(t, time);
    return count > 0 ? t->marks[count - 1].time : -1;
}

machine *timeline_stand_in(const timeline *t) {
    return t->stand_in;
}

static const mark *next_mark(const timeline *t) {
    int passed = t->of_stand_in.marks_passed;
    return passed < t->mark_count ? &t->marks[passed] : NULL;
}

static const logged_input *next_input(const timeline *t) {
    int given = t->of_stand_in.inputs_given;
    return given < t->input_count ? &t->inputs[given] : NULL;
}

/* A checkpoint may hold changes by hand, so it is loaded even where the replay has reached it. */
static void pass_mark(timeline *t) {
    const mark *passed = &t->marks[t->of_stand_in.marks_passed++];
    machine_rewind(t->stand_in, passed->state);
    t->of_stand_in.inputs_given = passed->inputs_given;
}

/* A reset takes time, so a stop is before it. */
static void do_what_is_due(timeline *t, bool with_resets) {
    for (ticks now = machine_now(t->stand_in);;) {
        const logged_input *input = next_input(t);
        if (next_mark(t) && next_mark(t)->time <= now) {
            pass_mark(t);
        } else if (input && input->time <= now && (with_resets || !is_reset(input->kind))) {
            t->of_stand_in.inputs_given++;
            machine_input(t->stand_in, input->kind, input->value);
        } else {
            return;
        }
    }
}

bool timeline_replay(timeline *t, ticks until, timeline_watcher *watcher, void *context) {
    for (;;) {
        ticks now = machine_now(t->stand_in), due = watcher ? watcher(context) : NEVER;
        bool ends = due == TIMELINE_STOP || now >= until;
        do_what_is_due(t, !ends);
        if (ends) {
            return due == TIMELINE_STOP;
        }
        if (machine_now(t->stand_in) == now) {
            due = earlier(due, next_mark(t) ? next_mark(t)->time : NEVER);
            due = earlier(due, next_input(t) ? next_input(t)->time : NEVER);
            machine_run(t->stand_in, earlier(due, until));
        }
    }
}

void timeline_seek(timeline *t, ticks time) {
    t->of_stand_in.marks_passed = (int)later(count_marks_before(t, time + 1) - 1, 0);
    if (next_mark(t)) {
        pass_mark(t);
        timeline_replay(t, time, NULL, NULL);
    }
}

void timeline_show(timeline *t) {
    checkpoint *state = machine_checkpoint(t->stand_in);
    if (state) {
        machine_rewind(t->real, state);
        t->of_real = t->of_stand_in;
        t->real_time = machine_now(t->real);
    }
    free(state);
}
