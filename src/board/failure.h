/* Why something could not be done: one line for a person, naming the cause. */
#pragma once

#include <stdbool.h>

typedef struct failure {
    char message[640];
} failure;

/* Sets the message, whose arguments may include the old one. */
void failure_set(failure *why, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* For `return failed(why, ...)`. A macro, so that analysers see that the result is false. */
#define failed(why, ...) (failure_set(why, __VA_ARGS__), failure_result())

static inline bool failure_result(void) {
    return false;
}
