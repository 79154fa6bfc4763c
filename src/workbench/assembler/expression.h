/* Integer expressions, with C's operators and Intel's, for the assembler and the debugger. */
#pragma once

#include "board/failure.h"

#include <stdint.h>

typedef struct expression_scope {
    /* Gives the value of a name or of "$", or says why it has none. */
    bool (*look_up)(void *context, const char *name, int64_t *value, failure *why);
    /* Gives the value of [ADDRESS], unless NULL. */
    uint8_t (*peek)(void *context, uint16_t address);
    void *context;
    bool hex; /* plain numbers are hex, and decimal ones begin with # */
} expression_scope;

/* Evaluates all of `text`. */
bool expression_evaluate(const char *text, const expression_scope *scope, int64_t *value,
                         failure *why);

/* Whether a name is an operator, such as AND or HIGH. */
bool expression_is_operator(const char *name);
