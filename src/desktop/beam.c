#include "desktop/beam.h"

#include <math.h>
#include <stdlib.h>

/* A blurred edge, integrated from far to its left up to `x`. */
static double edge_integral(double x, double blur) {
    double z = x / blur;
    return x * erfc(-z / M_SQRT2) / 2 + blur * exp(-z * z / 2) / sqrt(2 * M_PI);
}

static double light_up_to(double x, beam_spot spot) {
    double half = spot.width / 2;
    return (edge_integral(x + half, spot.blur) - edge_integral(x - half, spot.blur)) / spot.width;
}

bool beam_axis_make(beam_axis *axis, int dots, int pixels, double origin, double pitch,
                    beam_spot spot) {
    double reach = spot.width / 2 + 3 * spot.blur;
    int taps = (int)fmin(ceil(2 * reach + 1 / pitch), dots);
    *axis = (beam_axis){pixels, taps, calloc((size_t)pixels, sizeof *axis->first),
                        calloc((size_t)pixels * (size_t)taps, sizeof *axis->weights)};
    if (!axis->first || !axis->weights) {
        return false;
    }
    for (int pixel = 0; pixel < pixels; pixel++) {
        double edge = (pixel - origin) / pitch - 0.5;
        int first = (int)fmin(fmax(ceil(edge - reach), 0), dots - taps);
        axis->first[pixel] = first;
        for (int tap = 0; tap < taps; tap++) {
            double x = edge - (first + tap);
            double weight = (light_up_to(x + 1 / pitch, spot) - light_up_to(x, spot)) * pitch;
            axis->weights[pixel * taps + tap] = weight > 0.002 ? (float)weight : 0;
        }
    }
    return true;
}

void beam_axis_free(beam_axis *axis) {
    free(axis->first);
    free(axis->weights);
    *axis = (beam_axis){0};
}

void beam_axis_reach(const beam_axis *axis, int from, int to, int *first_pixel, int *pixel_count) {
    int pixel = 0;
    while (pixel < axis->pixels && axis->first[pixel] + axis->taps <= from) {
        pixel++;
    }
    *first_pixel = pixel;
    while (pixel < axis->pixels && axis->first[pixel] < to) {
        pixel++;
    }
    *pixel_count = pixel - *first_pixel;
}
