#include "workbench/diff/diff.h"

#include "formats/text.h"
#include "workbench/diff/duel.h"
#include "workbench/diff/generator.h"
#include "workbench/diff/trial_script.h"
#include "workbench/rig/comparison.h"
#include "workbench/rig/quoting.h"
#include "workbench/rig/workers.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

typedef struct search {
    const diff_request *request;
    diff_result *result;
    duel sides;
    profile *counts[2];
    generator trials;
    trial_stage stage;
    trial current;
    int total;
    int found; /* the stage's first trial that shows a difference, or -1 */
    bool any_ready;
    const char *death;
    char names[2][PATH_MAX];
} search;

/* From a worker. */
typedef struct trial_news {
    duel_verdict verdict;
    int steps;
    bool ready;
    word_finding word;
} trial_news;

static void try_one(void *context, int index, FILE *out) {
    search *s = context;
    duel *d = &s->sides;
    for (int i = 0; i < 2; i++) {
        d->counts[i] = s->stage == STAGE_WORDS ? s->counts[i] : NULL;
    }
    d->steps = 0;
    generator_make(&s->trials, s->stage, index, &s->current);
    trial_news news = {.verdict = duel_run(d, &s->current)};
    news.steps = d->steps;
    news.ready = d->subjects[0].seen.ready;
    if (s->stage == STAGE_WORDS) {
        news.word.path = 3 * profile_take_path(d->counts[0]) + profile_take_path(d->counts[1]);
        news.word.addresses = abs(d->rows_seen[1] - d->rows_seen[0]) > 2;
        news.word.row_first = d->rows_seen[1] > d->rows_seen[0];
    }
    fwrite(&news, sizeof news, 1, out);
}

static bool take_news(void *context, int index, const bytes *packed, const char *death) {
    search *s = context;
    diff_result *result = s->result;
    s->death = death;
    if (death) {
        return false;
    }
    trial_news news;
    memcpy(&news, packed->data, sizeof news);
    if (s->stage == STAGE_WORDS) {
        s->trials.words[index] = news.word;
    }
    s->any_ready |= news.ready;
    s->found = news.verdict == DUEL_DIFFERENT ? index : -1;
    result->trials++;
    result->steps += news.steps;
    result->timing_trials += news.verdict == DUEL_TIMING;
    if (s->request->progress) {
        s->request->progress("comparing", s->found < 0 ? result->trials : s->total, s->total);
    }
    return s->found < 0;
}

static int trials_in(const search *s, trial_stage stage) {
    return stage == STAGE_RANDOM ? s->request->random_trials : generator_count(&s->trials, stage);
}

static bool explore(search *s, failure *why) {
    for (s->stage = 0; s->stage < STAGE_COUNT; s->stage++) {
        s->total = 0;
        for (trial_stage stage = 0; stage < STAGE_COUNT; stage++) {
            s->total += trials_in(s, stage);
        }
        worker_plan plan = {trials_in(s, s->stage), s->request->workers, try_one, take_news, s};
        if (!workers_run(&plan, why) || s->death) {
            return s->death && failed(why, "a trial could not be finished: %s", s->death);
        }
        if (s->found >= 0) {
            generator_make(&s->trials, s->stage, s->found, &s->current);
            return true;
        }
        if (!s->any_ready && s->trials.usual.start < 0) {
            return failed(why,
                          "neither ROM enabled the 8251's receiver in %d emulated seconds; name "
                          "their --board, or compare them from --start-at SECONDS",
                          BOOT_PATIENCE);
        }
        booter_prepare(s->sides.boots[0], NULL);
        booter_prepare(s->sides.boots[1], NULL);
    }
    return true;
}

/* ---- Telling of a difference ---- */

static const sight *seen_by(const search *s, int side) {
    return &s->sides.subjects[side].seen;
}

static const aspect *difference(const search *s) {
    return aspect_between(&s->current, seen_by(s, 0), seen_by(s, 1));
}

/* Writes the steps, or what one side is expected to show, with `indent` before each line. */
static void write_indented(FILE *out, const search *s, const sight *seen, const char *indent) {
    char *text = NULL;
    size_t size;
    FILE *lines = open_memstream(&text, &size);
    if (!lines) {
        return;
    }
    if (seen) {
        difference(s)->expect(lines, seen);
    } else {
        trial_write_steps(lines, &s->current, s->trials.board);
    }
    fclose(lines);
    quote_lines(out, indent, text);
    free(text);
}

static void write_script(FILE *out, const search *s) {
    bool endless = seen_by(s, 0)->restless;
    fprintf(out, "test(\"the same in %s\", ", difference(s)->name);
    trial_write_options(out, &s->current, s->trials.board);
    fputs("function(t)\n", out);
    write_indented(out, s, NULL, "  ");
    write_indented(out, s, seen_by(s, endless), "  ");
    fputs("end)\n", out);
}

static void write_script_file(FILE *out, const search *s) {
    bool endless = seen_by(s, 0)->restless;
    fprintf(out, "-- From vdt40c diff: %s passes this, and %s does not.\n", s->names[endless],
            s->names[!endless]);
    write_script(out, s);
}

static void write_explanation(FILE *out, const search *s) {
    const sight *a = seen_by(s, 0), *b = seen_by(s, 1);
    fprintf(out, "%s and %s differ in %s (found in trial %d).\n\n", s->names[0], s->names[1],
            difference(s)->name, s->result->trials);
    write_script(out, s);
    fputc('\n', out);
    if (strcmp(a->screen, b->screen) != 0) {
        screens_show(out, s->names[0], a->screen, s->names[1], b->screen);
    } else {
        fprintf(out, "%s would pass this instead:\n", s->names[!a->restless]);
        write_indented(out, s, a->restless ? a : b, "  ");
    }
}

static char *printed(void (*write)(FILE *out, const search *s), const search *s) {
    char *text = NULL;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    if (out) {
        write(out, s);
        fclose(out);
    }
    return text;
}

static bool tell(search *s, failure *why) {
    if (duel_run(&s->sides, &s->current) != DUEL_DIFFERENT) {
        return failed(why, "a difference did not come again when its trial was repeated");
    }
    if (s->current.setup.start != 0 || s->current.count > 1) {
        duel_shrink(&s->sides, &s->current);
    }
    s->result->explanation = printed(write_explanation, s);
    s->result->script = printed(write_script_file, s);
    return (s->result->explanation && s->result->script) || failed(why, "not enough memory");
}

static bool prepare(search *s, failure *why) {
    const diff_request *request = s->request;
    for (int i = 0; i < 2; i++) {
        text_make_safe(request->names[i], s->names[i], sizeof s->names[i]);
        s->counts[i] = profile_new();
        s->sides.boots[i] = booter_new(request->parts[i], request->start, why);
        if (!s->sides.boots[i] || !s->counts[i]) {
            return s->sides.boots[i] && failed(why, "not enough memory");
        }
    }
    s->trials.board = &request->parts[0]->board;
    s->trials.usual = booter_usual(s->sides.boots[0]);
    s->trials.seed = request->parts[0]->seed;
    return true;
}

bool diff_roms(const diff_request *request, diff_result *result, failure *why) {
    *result = (diff_result){0};
    search *s = calloc(1, sizeof *s);
    if (!s) {
        return failed(why, "not enough memory");
    }
    s->request = request;
    s->result = result;
    s->found = -1;
    bool ok = prepare(s, why) && explore(s, why) && (s->found < 0 || tell(s, why));
    for (int i = 0; i < 2; i++) {
        booter_free(s->sides.boots[i]);
        profile_free(s->counts[i]);
    }
    free(s);
    return ok;
}
