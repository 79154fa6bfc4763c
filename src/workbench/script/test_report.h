/* The results of a run: TAP as they come, and JUnit XML and pictures on request. */
#pragma once

#include "workbench/script/suite.h"

typedef struct test_tally {
    int verdicts[TEST_SKIPPED + 1];
    double seconds;
} test_tally;

/* Begin with `tap` and `pictures` set, and all else zero. */
typedef struct test_report {
    FILE *tap;
    const char *pictures; /* the folder for the pictures of failures, or NULL */
    int planned;
    struct report_part {
        test_tally tally;
        FILE *cases; /* its <testcase> elements */
        char *text;
        size_t size;
    } parts[2]; /* documented, and inferred */
} test_report;

bool test_report_begin(test_report *report, int planned, failure *why);

/* A suite_reporter, whose context is the report. */
void test_report_add(void *context, int number, const suite_test *test, const test_result *result);

/* Writes the summary, and returns the sum of both parts. */
test_tally test_report_end(test_report *report);

bool test_report_save_junit(test_report *report, const char *path, failure *why);
void test_report_free(test_report *report);
