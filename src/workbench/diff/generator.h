/* Makes trials, knowing no command of any terminal.
 *
 * A survey first tries each switch value, each key, and each word: a byte, or ESC and a byte. Words
 * that run the same instructions form a class. Later trials take each class alike, so that a
 * command comes up as often as all the codes that do nothing. */
#pragma once

#include "workbench/diff/trial.h"

enum { WORD_COUNT = 256 + 128 };

/* What the survey learnt of a word. */
typedef struct word_finding {
    uint64_t path;  /* a checksum of the instructions that it ran */
    bool addresses; /* the two bytes after it place the cursor */
    bool row_first;
} word_finding;

typedef struct generator {
    const board_description *board;
    boot_setup usual;
    uint64_t seed;
    word_finding words[WORD_COUNT];
} generator;

typedef enum trial_stage {
    STAGE_POWER_ON,
    STAGE_SWITCHES,
    STAGE_WORDS, /* trial N is of word N, and its last two steps differ in the bytes after it */
    STAGE_KEYS,
    STAGE_EDGES,
    STAGE_FAULTS,
    STAGE_RANDOM,
    STAGE_COUNT
} trial_stage;

/* How many trials a stage of the survey has. That of STAGE_EDGES follows from the findings. */
int generator_count(const generator *g, trial_stage stage);
void generator_make(const generator *g, trial_stage stage, int index, trial *out);
