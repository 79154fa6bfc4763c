#include "workbench/script/suite.h"

#include "formats/text.h"
#include "workbench/growing.h"
#include "workbench/recording/recording.h"
#include "workbench/rig/workers.h"
#include "workbench/script/replay.h"

#include <limits.h>
#include <string.h>

/* ---- Gathering. A worker answers with a line of flags and name for each test, or a refusal. ----
 */

enum { FLAGS_BASE = '0', FLAG_INFERRED = 1, FLAG_SHARES_BOOT = 2, REFUSAL = '!' };

typedef struct gathering {
    suite *found;
    const script_list *scripts;
    int declared;
    failure *why;
    bool refused;
} gathering;

static void write_heading(void *context, const test_heading *heading) {
    int flags = heading->inferred * FLAG_INFERRED + heading->shares_boot * FLAG_SHARES_BOOT;
    fprintf(context, "%c%s\n", FLAGS_BASE + flags, heading->name);
}

static void list_script(void *context, int index, FILE *out) {
    const gathering *g = context;
    const script_file *script = &g->scripts->files[index];
    failure why;
    if (script->is_recording) {
        write_heading(out, &(test_heading){.name = "replays exactly"});
    }
    if (script->is_recording
            ? !recording_check(script->path, &why)
            : !script_list_tests(g->found->world, script, write_heading, out, &why)) {
        fprintf(out, "%c%s", REFUSAL, why.message);
    }
}

static bool is_chosen(const suite_settings *settings, const suite_test *test) {
    bool matches = settings->filter_count == 0;
    for (int i = 0; i < settings->filter_count; i++) {
        matches = matches || strstr(test->title, settings->filters[i]);
    }
    return matches && !(settings->documented_only && test->inferred);
}

static bool add_test(suite *s, const script_file *script, int index, const char *line, int length) {
    int flags = line[0] - FLAGS_BASE;
    suite_test test = {script, index, .inferred = flags & FLAG_INFERRED,
                       .shares_boot = flags & FLAG_SHARES_BOOT};
    char file[PATH_MAX];
    text_make_safe(script->name, file, sizeof file);
    suite_test *grown = grown_by_one(s->tests, s->count, sizeof test);
    s->tests = grown ? grown : s->tests;
    if (!grown || asprintf(&test.title, "%s: %.*s", file, length - 1, line + 1) < 0) {
        return false;
    }
    test.name = test.title + strlen(file) + 2;
    if (is_chosen(s->settings, &test)) {
        s->tests[s->count++] = test;
    } else {
        free(test.title);
    }
    return true;
}

static bool take_list(void *context, int index, const bytes *list, const char *death) {
    gathering *g = context;
    const script_file *script = &g->scripts->files[index];
    const char *line = (const char *)list->data;
    g->refused = true;
    if (death) {
        return failed(g->why, "%s: %s", script->path, death);
    }
    for (int number = 0; *line; number++, g->declared++) {
        size_t length = strcspn(line, "\n");
        if (*line == REFUSAL) {
            return failed(g->why, "%s", line + 1);
        }
        if (!add_test(g->found, script, number, line, (int)length)) {
            return failed(g->why, "not enough memory for the tests of %s", script->path);
        }
        line += length + 1;
    }
    g->refused = false;
    return true;
}

static int documented_first(const void *first, const void *second) {
    const suite_test *a = first, *b = second;
    return a->inferred != b->inferred ? a->inferred - b->inferred
           : a->script != b->script   ? (int)(a->script - b->script)
                                      : a->index - b->index;
}

bool suite_gather(suite *s, const script_list *scripts, failure *why) {
    gathering g = {.found = s, .scripts = scripts, .why = why};
    worker_plan plan = {scripts->count, s->settings->workers, list_script, take_list, &g};
    if (!workers_run(&plan, why) || g.refused) {
        return false;
    }
    if (g.declared == 0) {
        return failed(why, "no tests in %s: declare one with test(name, function(t) ... end)",
                      scripts->count == 1 ? scripts->files[0].path : "these scripts");
    }
    if (s->count == 0) {
        return failed(why, "none of the %d tests matches; --list shows their names", g.declared);
    }
    qsort(s->tests, (size_t)s->count, sizeof *s->tests, documented_first);
    return true;
}

void suite_free(suite *s) {
    for (int i = 0; i < s->count; i++) {
        free(s->tests[i].title);
    }
    free(s->tests);
}

/* ---- Running ---- */

typedef struct running {
    const suite *chosen;
    script_world world; /* the workers': with counts of their own, which each result empties */
    suite_reporter *report;
    void *context;
} running;

static void run_test(void *context, int index, FILE *out) {
    const running *run = context;
    const suite_test *test = &run->chosen->tests[index];
    outcome result;
    if (!outcome_open(&result)) {
        abort();
    }
    if (test->script->is_recording) {
        replay_recording(&run->world, test->script->path, &result);
    } else {
        script_run_test(&run->world, test->script, test->index, test->name, &result);
    }
    outcome_pack(&result, out);
    if (run->world.counts) {
        profile_export(run->world.counts, out);
    }
}

static bool take_result(void *context, int index, const bytes *packed, const char *death) {
    const running *run = context;
    const suite *s = run->chosen;
    test_result result = {TEST_FAILED, .report = death, .remarks = ""};
    if (!death) {
        size_t used = outcome_unpack(packed->data, &result);
        profile_import(s->world->counts, packed->data + used, packed->size - used);
    }
    run->report(run->context, index + 1, &s->tests[index], &result);
    return result.verdict != TEST_FAILED || !s->settings->bail;
}

bool suite_run(suite *s, suite_reporter *report, void *context, failure *why) {
    running run = {s, *s->world, report, context};
    run.world.counts = s->world->counts ? profile_new() : NULL;
    if (s->world->counts && !run.world.counts) {
        return failed(why, "not enough memory for a profile");
    }
    for (int i = 0; i < s->count; i++) {
        if (s->tests[i].shares_boot) {
            booter_prepare(s->world->boots, s->world->counts);
        }
    }
    /* Two tests may name one expected file. */
    int workers = s->world->update ? 1 : s->settings->workers;
    bool ok = workers_run(&(worker_plan){s->count, workers, run_test, take_result, &run}, why);
    profile_free(run.world.counts);
    return ok;
}
