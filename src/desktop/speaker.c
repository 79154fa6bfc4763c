#include "desktop/speaker.h"

#include <math.h>

static const double loudness = 9000, ringing_out = 0.05 * SPEAKER_RATE;

/* A small loudspeaker passes from about 150 Hz to about 4 kHz. */
static const double cone_speed = 0.4, rest_speed = 0.02;

static void put_sample(speaker *s) {
    s->cone += (s->area - s->cone) * cone_speed;
    s->rest += (s->cone - s->rest) * rest_speed;
    s->area = 0;
    if (s->count < SPEAKER_ROOM) {
        s->samples[s->count++] = (int16_t)lround((s->cone - s->rest) * loudness);
    }
}

void speaker_run(speaker *s, double time) {
    double until = fmin(time * SPEAKER_RATE, s->last_edge + ringing_out);
    /* A sample is the mean of the level, so an edge between samples keeps its exact time. */
    while (s->sounding && s->time < until) {
        double sample_end = floor(s->time) + 1, end = fmin(sample_end, until);
        s->area += s->level ? end - s->time : 0;
        s->time = end;
        if (end == sample_end) {
            put_sample(s);
        }
    }
    s->sounding &= s->time < s->last_edge + ringing_out;
}

void speaker_edge(speaker *s, double time, bool level) {
    speaker_run(s, time);
    s->time = s->last_edge = time * SPEAKER_RATE;
    s->sounding = true;
    s->level = level;
}
