/* Finds the tests of many scripts and recordings, and runs them in parallel. */
#pragma once

#include "workbench/script/script.h"

enum { SUITE_MAX_FILTERS = 32 };

typedef struct suite_settings {
    const char *filters[SUITE_MAX_FILTERS]; /* a test runs if its title has any of them */
    int filter_count;
    bool documented_only;
    bool bail;
    int workers;
} suite_settings;

typedef struct suite_test {
    const script_file *script;
    int index;
    char *title;      /* "file: name" */
    const char *name; /* points into `title` */
    bool inferred, shares_boot;
} suite_test;

typedef struct suite {
    const script_world *world;
    const suite_settings *settings;
    suite_test *tests; /* those chosen, the documented ones first */
    int count;
} suite;

/* Fails on a script that does not load, and where no test is chosen. Free it either way. */
bool suite_gather(suite *s, const script_list *scripts, failure *why);
void suite_free(suite *s);

/* Called for each test in order, however many run at once. */
typedef void suite_reporter(void *context, int number, const suite_test *test,
                            const test_result *result);

bool suite_run(suite *s, suite_reporter *report, void *context, failure *why);
