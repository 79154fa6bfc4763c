/* Keys written as text, as --keys takes them: "ls<Return><Wait:1.5><Ctrl-C>". */
#pragma once

#include "hosts/typist.h"

typedef struct key_step {
    bool is_wait;
    uint8_t code; /* as typist_type() takes it */
    double seconds;
} key_step;

/* Reads the step at `*text`, which is not at its end, and moves past it. */
bool key_text_next(const char **text, key_step *step, failure *why);

/* Checks all of `text`. `has_wait` may be NULL. */
bool key_text_check(const char *text, bool *has_wait, failure *why);

/* Queues all of `text`, or none of it if it has a mistake. */
bool key_text_type(typist *t, const char *text, failure *why);

enum { KEY_TEXT_SIZE = 16 };

/* Writes a code as key_text_next() reads it. False for one that no key makes. */
bool key_text_spell(uint8_t code, char text[KEY_TEXT_SIZE]);
