/* How the light of a row of dots, or of a column of lines, falls on the window's pixels.
 * Every dot gives the same light in all, wherever it lies between pixels, so none looks uneven. */
#pragma once

#include <stdbool.h>

/* In dots: the spot is a bar of `width`, blurred by a normal curve. */
typedef struct beam_spot {
    double width, blur;
} beam_spot;

typedef struct beam_axis {
    int pixels, taps;
    int *first;     /* for each pixel, the first of the `taps` dots that light it */
    float *weights; /* `taps` for each pixel; with every dot lit, a pixel gets 1 on average */
} beam_axis;

/* Dot `d` is centred `origin + (d + 0.5) * pitch` pixels from the edge of the first pixel. */
bool beam_axis_make(beam_axis *axis, int dots, int pixels, double origin, double pitch,
                    beam_spot spot);
void beam_axis_free(beam_axis *axis);

/* The pixels that dots `from` to before `to` can light. */
void beam_axis_reach(const beam_axis *axis, int from, int to, int *first_pixel, int *pixel_count);
