/* How one test went. */
#pragma once

#include "formats/png_file.h"

#include <stdio.h>

typedef enum test_verdict { TEST_PASSED, TEST_FAILED, TEST_SKIPPED } test_verdict;

/* As a test fills it in. All text is safe to show: see rig/quoting.h. */
typedef struct outcome {
    test_verdict verdict;
    double seconds;      /* emulated */
    FILE *report;        /* why it failed or was skipped: a line, and then any details */
    FILE *remarks;       /* what it printed */
    png_picture picture; /* of a failure, where there is video */
    char *texts[2];
    size_t sizes[2];
} outcome;

/* As the reports read it. It points into the bytes that it was unpacked from. */
typedef struct test_result {
    test_verdict verdict;
    double seconds;
    const char *report, *remarks;
    png_picture picture;
} test_result;

/* The outcome must not move while it is open. */
bool outcome_open(outcome *o);

/* Marks it failed, with a picture of the screen unless it has a picture already. `m` may be NULL.
 */
void outcome_fail(outcome *o, const machine *m);

/* Writes it for outcome_unpack() in another process, and releases it. */
void outcome_pack(outcome *o, FILE *out);

/* Returns how many bytes it took. */
size_t outcome_unpack(uint8_t *data, test_result *result);
