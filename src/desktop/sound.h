/* Plays a speaker. The audio device is open only around a sound, so silence costs nothing, and
 * where there is no device nothing is heard and nothing is said. */
#pragma once

#include "desktop/speaker.h"

/* Begin with all zero. */
typedef struct sound {
    speaker speaker;
    uint32_t device;
    uint64_t last_played, next_try; /* in SDL's milliseconds */
} sound;

/* Plays what the speaker has made up to this emulated time. Call it every frame. */
void sound_play(sound *s, double time);
void sound_close(sound *s);
