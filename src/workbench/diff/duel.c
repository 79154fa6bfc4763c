#include "workbench/diff/duel.h"

#include "workbench/rig/workers.h"

#include <stdlib.h>
#include <string.h>

/* Across a frame, and with time for the slowest command between two bytes. */
static const trial_pace paces[] = {{0, 0}, {0.0031, 0.06}, {0.0067, 0}, {0.0133, 0}};

enum { PACE_COUNT = sizeof paces / sizeof *paces, LONGEST_TRIAL = 90, MOST_ATTEMPTS = 4000 };

/* The parts were tried when the booters were made, so only memory can be short. */
static void start(subject *s, booter *boots, const trial *input) {
    failure why;
    if (!subject_start(s, boots, &input->setup, &why)) {
        abort();
    }
}

static bool run_side_by_side(duel *d, trial *input) {
    subject *a = &d->subjects[0], *b = &d->subjects[1];
    for (int i = 0; i < 2; i++) {
        start(&d->subjects[i], d->boots[i], input);
    }
    ticks end = machine_now(a->m) + machine_ticks(a->m, LONGEST_TRIAL);
    bool differ = false;
    for (int at = 0; at < input->count && !a->seen.restless && machine_now(a->m) < end;) {
        int first = at;
        at = trial_step_end(input, first);
        if (input->moves[first].kind == MOVE_PAUSE) {
            continue;
        }
        subject_step(a, input, first, paces[0]);
        subject_step(b, input, first, paces[0]);
        for (int i = 0; first == 0 && i < 2; i++) {
            profile_attach(d->counts[i], d->subjects[i].m);
        }
        d->steps++;
        d->rows_seen[0] = d->rows_seen[1];
        d->rows_seen[1] = a->seen.row;
        differ = aspect_between(input, &a->seen, &b->seen) != NULL;
        input->count = differ ? at : input->count;
    }
    for (int i = 0; i < 2; i++) {
        profile_detach(d->counts[i]);
        subject_free(&d->subjects[i]);
    }
    return differ;
}

static void run_alone(subject *s, booter *boots, const trial *input, trial_pace pace) {
    start(s, boots, input);
    for (int at = 0; at < input->count; at = trial_step_end(input, at)) {
        if (input->moves[at].kind != MOVE_PAUSE) {
            subject_step(s, input, at, pace);
        }
    }
    subject_free(s);
}

/* True where nothing that one ROM does at any pace is what the other does at any. */
static bool differs_at_every_pace(const duel *d, const trial *input) {
    subject(*runs)[2] = calloc(PACE_COUNT, sizeof *runs);
    if (!runs) {
        abort();
    }
    bool differs = true;
    memcpy(runs[0], d->subjects, sizeof d->subjects);
    for (int pace = 1; differs && pace < PACE_COUNT; pace++) {
        run_alone(&runs[pace][0], d->boots[0], input, paces[pace]);
        run_alone(&runs[pace][1], d->boots[1], input, paces[pace]);
        for (int other = 0; differs && other <= pace; other++) {
            differs = aspect_between(input, &runs[pace][0].seen, &runs[other][1].seen) &&
                      aspect_between(input, &runs[other][0].seen, &runs[pace][1].seen);
        }
    }
    free(runs);
    return differs;
}

duel_verdict duel_run(duel *d, trial *input) {
    workers_progress();
    if (!run_side_by_side(d, input)) {
        return DUEL_SAME;
    }
    bool has_no_input = input->count == 1 && input->moves[0].kind == MOVE_WAIT;
    return has_no_input || differs_at_every_pace(d, input) ? DUEL_DIFFERENT : DUEL_TIMING;
}

/* ---- Shrinking ---- */

typedef struct shrinker {
    duel *d;
    trial *best, candidate;
    int attempts;
} shrinker;

static trial *propose(shrinker *s) {
    s->candidate = *s->best;
    return &s->candidate;
}

static bool accept(shrinker *s) {
    if (s->attempts++ >= MOST_ATTEMPTS || duel_run(s->d, &s->candidate) != DUEL_DIFFERENT) {
        return false;
    }
    *s->best = s->candidate;
    return true;
}

static bool try_without(shrinker *s, int first, int length) {
    trial *smaller = propose(s);
    memmove(smaller->moves + first, smaller->moves + first + length,
            (size_t)(smaller->count - first - length) * sizeof(move));
    smaller->count -= length;
    return smaller->count > 0 && accept(s);
}

/* A command of up to four bytes may stand anywhere, so short cuts are tried at every place. */
static bool drop_moves(shrinker *s) {
    bool shrank = false;
    for (int length = s->best->count - 1; length > 0;
         length = length > 8 ? length / 2 : length - 1) {
        for (int first = 0; first + length <= s->best->count;) {
            bool dropped = try_without(s, first, length);
            first += dropped ? 0 : length > 4 ? length : 1;
            shrank |= dropped;
        }
    }
    return shrank;
}

static bool restore_switches(shrinker *s) {
    bool shrank = false;
    for (int bit = 1; bit <= 0x8000; bit <<= 1) {
        if ((s->best->setup.switches ^ booter_usual(s->d->boots[0]).switches) & bit) {
            propose(s)->setup.switches ^= (uint16_t)bit;
            shrank |= accept(s);
        }
    }
    return shrank;
}

/* Tries each flip with fewer switches, and with them in place from power-on. */
static bool simplify_flips(shrinker *s) {
    bool shrank = false;
    for (int i = 0; i < s->best->count; i++) {
        for (int bit = 1; s->best->moves[i].kind == MOVE_FLIP && bit <= 0x8000; bit <<= 1) {
            for (int early = 0; early < 2 && i < s->best->count && s->best->moves[i].value & bit;
                 early++) {
                trial *fewer = propose(s);
                fewer->moves[i].value ^= (uint16_t)bit;
                fewer->setup.switches ^= (uint16_t)(early * bit);
                shrank |= accept(s);
            }
        }
    }
    return shrank;
}

static bool drop_keys(shrinker *s) {
    bool shrank = false;
    for (int i = 0; i < s->best->count; i++) {
        if (s->best->moves[i].kind == MOVE_HOLD) {
            propose(s)->moves[i].kind = MOVE_PRESS;
            shrank |= accept(s);
        }
        for (int key = s->best->moves[i].key_count - 1; key >= 0; key--) {
            move *fewer = &propose(s)->moves[i];
            fewer->key_count--;
            memmove(fewer->keys + key, fewer->keys + key + 1, (size_t)(fewer->key_count - key));
            shrank |= fewer->key_count > 0 && accept(s);
        }
    }
    return shrank;
}

/* For the reader's sake: a byte loses its parity bit, and becomes "x" where any will do. */
static void simplify_bytes(shrinker *s) {
    for (int i = 0; i < s->best->count; i++) {
        move original = s->best->moves[i];
        const uint16_t plainer[] = {'x', original.value & 0x7F};
        bool done = original.kind != MOVE_BYTE && original.kind != MOVE_DAMAGED;
        for (int choice = 0; !done && choice < 2; choice++) {
            propose(s)->moves[i].value = plainer[choice];
            done = plainer[choice] == original.value || accept(s);
        }
    }
}

void duel_shrink(duel *d, trial *input) {
    shrinker *s = calloc(1, sizeof *s);
    for (bool shrank = s != NULL; shrank;) {
        s->d = d;
        s->best = input;
        shrank = restore_switches(s);
        shrank |= drop_moves(s);
        shrank |= simplify_flips(s);
        shrank |= drop_keys(s);
        simplify_bytes(s);
    }
    free(s);
    duel_run(d, input);
}
