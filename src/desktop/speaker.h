/* The loudspeaker: edges of a logic level in, samples of sound out. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { SPEAKER_RATE = 48000, SPEAKER_ROOM = SPEAKER_RATE };

/* Begin with all zero. Times are in seconds, and never go back. */
typedef struct speaker {
    bool sounding, level;
    double time, last_edge; /* in samples */
    double area;            /* under the level, so far in this sample */
    double cone, rest;      /* two filters: the cone is heavy, and does not stay pushed out */
    size_t count;           /* take the samples, and set this to 0; past the room they are lost */
    int16_t samples[SPEAKER_ROOM];
} speaker;

void speaker_edge(speaker *s, double time, bool level);

/* Makes the samples up to `time`. Soon after the last edge it falls silent and makes no more. */
void speaker_run(speaker *s, double time);
