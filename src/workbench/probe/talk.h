/* A short conversation with the firmware, and a measure of how well it went. */
#pragma once

#include "workbench/probe/sandbox.h"

/* No monitor takes these for commands, and their parities differ. */
enum { MARKER = '%', OTHER_MARKER = '+' };

typedef struct reply {
    bool taken;        /* the firmware read the first character */
    uint16_t read_by;  /* with this instruction */
    bool stuck;        /* and then stopped reading */
    int stores;        /* the instructions that stored or put out both markers */
    bool sent;         /* they went to the 8251 */
    unsigned parities; /* bit 0: MARKER was sent with bit 7 set; bit 1: OTHER_MARKER was */
    bool echoed;       /* they went back to the place that they came from */
    bool sent_break;
    place copied_to; /* another device that got them, or NOWHERE */

    int runs_from; /* where they were put side by side and not read again, or 0 */

    /* Where lines of them stand in memory at even distances, as on a screen. */
    int pitch; /* 0 where they do not */

    uint16_t shown_by; /* the instruction that put them there */
    uint8_t marker;    /* the one that stays */
    const char *line_end;
} reply;

/* Goes on from the sandbox's present state. */
reply talk(sandbox *box, channel_name way);

/* Scores this far apart differ in what works, and not only in how. */
enum { SCORE_MATTERS = 500000 };

typedef struct verdict {
    reply replies[CHANNEL_COUNT];
    bool works; /* something that came in was shown or sent */
    int score;
} verdict;

/* Boots the guess and talks through each of its channels. */
verdict talk_judge(sandbox *box, const wiring *guess);
