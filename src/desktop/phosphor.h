/* The coating of the tube: what colour an amount of light is, and how long it lasts. */
#pragma once

#include "desktop/canvas.h"
#include "desktop/settings.h"

/* The middle of a scan line is brighter than its dots are on average, by up to about twice. */
enum { PHOSPHOR_STEPS_A_DOT = 2048, PHOSPHOR_STEPS = 2 * PHOSPHOR_STEPS_A_DOT };

typedef struct phosphor {
    colour colours[PHOSPHOR_STEPS];
    float persistence; /* the part of a dot's light that is left a frame later */
} phosphor;

/* `scan_line_depth` is from 0 for none to 1. */
void phosphor_prepare(phosphor *p, const settings *look, double scan_line_depth);
