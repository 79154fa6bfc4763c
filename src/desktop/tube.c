#include "desktop/tube.h"

#include "desktop/beam.h"
#include "desktop/phosphor.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The glow reaches this far, so the grid of light has this margin round the raster. */
enum { GLOW_DOTS = 6, GLOW_LINES = 4 };

/* Rows are worked on in whole blocks, which compilers turn into vector instructions. */
enum { BLOCK = 8 };

static const float glow_strength = 0.08F, faded = 0.004F;

typedef struct span {
    int from, to;
} span;

typedef struct tube_line {
    bool fading;
    span stale; /* the dots whose light must be worked out again */
} tube_line;

struct tube {
    int dots, lines;
    int grid_width, grid_height; /* with the margins */
    uint8_t *shown;
    tube_line *state;
    float *charge; /* the light of each dot of the grid */
    float *halo;   /* that, spread along its line */
    float *rows;   /* charge and glow of each line, at the window's pixels */
    float *sum;    /* one row of either kind */
    int row_stride;
    float glow_across[2 * GLOW_DOTS + 1], glow_down[2 * GLOW_LINES + 1];
    SDL_Rect raster, area;
    bool plain;
    beam_axis across, down;
    phosphor coating;
};

static int whole_blocks(int count) {
    return (count + BLOCK - 1) / BLOCK * BLOCK;
}

/* With a block to spare, since work may begin in mid-block. */
static float *new_floats(int count) {
    return calloc((size_t)count + 2 * (size_t)BLOCK, sizeof(float));
}

static void add_scaled(float *restrict to, const float *restrict from, float weight, int count) {
    for (int at = 0; weight > 0 && at < count; at += BLOCK) {
        for (int i = 0; i < BLOCK; i++) {
            to[at + i] += weight * from[at + i];
        }
    }
}

static void make_bell_curve(float *weights, int radius, float total) {
    float sum = 0;
    for (int i = -radius; i <= radius; i++) {
        float x = (float)i / (float)radius;
        sum += weights[i + radius] = expf(-3.5F * x * x);
    }
    for (int i = 0; i <= 2 * radius; i++) {
        weights[i] *= total / sum;
    }
}

tube *tube_new(int dots, int lines) {
    tube *t = calloc(1, sizeof *t);
    if (!t) {
        return NULL;
    }
    t->dots = dots;
    t->lines = lines;
    t->grid_width = whole_blocks(dots + 2 * GLOW_DOTS);
    t->grid_height = lines + 2 * GLOW_LINES;
    t->shown = calloc((size_t)dots, (size_t)lines);
    t->state = calloc((size_t)t->grid_height, sizeof *t->state);
    t->charge = new_floats(t->grid_width * t->grid_height);
    t->halo = new_floats(t->grid_width * t->grid_height);
    if (!t->shown || !t->state || !t->charge || !t->halo) {
        tube_free(t);
        return NULL;
    }
    make_bell_curve(t->glow_across, GLOW_DOTS, 1);
    make_bell_curve(t->glow_down, GLOW_LINES, glow_strength);
    return t;
}

static void free_arrangement(tube *t) {
    beam_axis_free(&t->across);
    beam_axis_free(&t->down);
    free(t->rows);
    free(t->sum);
    t->rows = t->sum = NULL;
}

void tube_free(tube *t) {
    if (t) {
        free_arrangement(t);
        free(t->shown);
        free(t->state);
        free(t->charge);
        free(t->halo);
        free(t);
    }
}

/* Scan lines would beat against the pixels where a line is a few pixels and a fraction high, so
 * there the gaps between them close up. */
static double scan_line_depth(double pitch) {
    return pitch >= 2 && pitch == floor(pitch) ? 1 : fmin(fmax((pitch - 2.6) / 2, 0), 1);
}

static bool make_axes(tube *t, double depth) {
    double across = (double)t->raster.w / t->dots, down = (double)t->raster.h / t->lines;
    beam_spot dot = {1, t->plain ? 0.001 : 0.1};
    beam_spot line = {1 - 0.42 * depth, t->plain ? 0.001 : 0.13};
    /* A line centred between two pixels would light both alike, and leave no gap. */
    double centring = depth == 1 && fmod(down, 2) == 0 ? 0.5 : 0;
    return beam_axis_make(&t->across, t->grid_width, t->area.w,
                          t->raster.x - t->area.x - GLOW_DOTS * across, across, dot) &&
           beam_axis_make(&t->down, t->grid_height, t->area.h,
                          t->raster.y - t->area.y - GLOW_LINES * down - centring, down, line);
}

bool tube_arrange(tube *t, SDL_Rect raster, const settings *look) {
    free_arrangement(t);
    /* Coarse dots must not push the glow off the glass. */
    int margin_x = SDL_min(GLOW_DOTS * raster.w / t->dots, raster.h / 60);
    int margin_y = SDL_min(GLOW_LINES * raster.h / t->lines, raster.h / 60);
    t->raster = raster;
    t->area = (SDL_Rect){raster.x - margin_x, raster.y - margin_y, raster.w + 2 * margin_x,
                         raster.h + 2 * margin_y};
    t->plain = look->values[SETTING_PICTURE] == PICTURE_PLAIN;
    double depth = t->plain ? 0 : scan_line_depth((double)raster.h / t->lines);
    phosphor_prepare(&t->coating, look, depth);
    t->row_stride = whole_blocks(t->area.w);
    t->rows = new_floats(t->row_stride * t->grid_height);
    t->sum = new_floats(SDL_max(t->row_stride, t->grid_width));
    for (int y = 0; y < t->grid_height; y++) {
        t->state[y].stale = (span){0, t->grid_width};
    }
    return t->rows && t->sum && make_axes(t, depth);
}

SDL_Rect tube_area(const tube *t) {
    return t->area;
}

colour tube_dark(const tube *t) {
    return t->coating.colours[0];
}

static span joined(span a, span b) {
    return a.from < a.to ? (span){SDL_min(a.from, b.from), SDL_max(a.to, b.to)} : b;
}

/* `y` is a line of the grid. Returns the dots of the grid that changed. */
static span expose_line(tube *t, int y, const uint8_t *dots, float remaining) {
    float *charge = t->charge + y * t->grid_width;
    span changed = {0};
    bool fading = false;
    for (int x = GLOW_DOTS; x < GLOW_DOTS + t->dots; x++) {
        float left = charge[x] * remaining;
        float now = dots[x - GLOW_DOTS] ? 1 : left > faded ? left : 0;
        if (now != charge[x]) {
            changed = (span){changed.to ? changed.from : x, x + 1};
            fading |= now > 0 && now < 1;
            charge[x] = now;
        }
    }
    t->state[y].fading = fading;
    return changed;
}

static void spread_halo(tube *t, int y) {
    float *halo = t->halo + y * t->grid_width;
    const float *charge = t->charge + y * t->grid_width;
    memset(halo, 0, (size_t)t->grid_width * sizeof *halo);
    /* Past either end of a line lies the dark margin of its neighbour. */
    for (int i = -GLOW_DOTS; i <= GLOW_DOTS; i++) {
        add_scaled(halo, charge + i, t->glow_across[i + GLOW_DOTS], t->grid_width);
    }
}

void tube_expose(tube *t, const uint8_t *dots, int frames) {
    float remaining = powf(t->coating.persistence, (float)frames);
    for (int line = 0; line < t->lines; line++, dots += t->dots) {
        uint8_t *shown = t->shown + line * t->dots;
        int y = line + GLOW_LINES;
        if (!t->state[y].fading && memcmp(shown, dots, (size_t)t->dots) == 0) {
            continue;
        }
        memcpy(shown, dots, (size_t)t->dots);
        span changed = expose_line(t, y, dots, remaining);
        spread_halo(t, y);
        span glowing = {changed.from - GLOW_DOTS, changed.to + GLOW_DOTS};
        for (int near = y - GLOW_LINES; changed.to && near <= y + GLOW_LINES; near++) {
            t->state[near].stale = joined(t->state[near].stale, glowing);
        }
    }
}

bool tube_is_fading(const tube *t) {
    for (int y = 0; y < t->grid_height; y++) {
        if (t->state[y].fading) {
            return true;
        }
    }
    return false;
}

static void work_out_row(tube *t, int y, int first_pixel, int pixel_count) {
    memcpy(t->sum, t->charge + y * t->grid_width, (size_t)t->grid_width * sizeof *t->sum);
    for (int i = -GLOW_LINES; !t->plain && i <= GLOW_LINES; i++) {
        if (y + i >= 0 && y + i < t->grid_height) {
            add_scaled(t->sum, t->halo + (y + i) * t->grid_width, t->glow_down[i + GLOW_LINES],
                       t->grid_width);
        }
    }
    float *row = t->rows + y * t->row_stride;
    for (int x = first_pixel; x < first_pixel + pixel_count; x++) {
        const float *weights = t->across.weights + x * t->across.taps;
        const float *dots = t->sum + t->across.first[x];
        float light = 0;
        for (int tap = 0; tap < t->across.taps; tap++) {
            light += weights[tap] * dots[tap];
        }
        row[x] = light;
    }
}

bool tube_take_change(tube *t, SDL_Rect *band) {
    span lines = {0}, dots = {0};
    while (lines.from < t->grid_height && !t->state[lines.from].stale.to) {
        lines.from++;
    }
    for (lines.to = lines.from; lines.to < t->grid_height && t->state[lines.to].stale.to;
         lines.to++) {
        dots = joined(dots, t->state[lines.to].stale);
        t->state[lines.to].stale = (span){0};
    }
    beam_axis_reach(&t->across, dots.from, dots.to, &band->x, &band->w);
    beam_axis_reach(&t->down, lines.from, lines.to, &band->y, &band->h);
    for (int y = lines.from; y < lines.to; y++) {
        work_out_row(t, y, band->x, band->w);
    }
    band->x += t->area.x;
    band->y += t->area.y;
    return lines.from < lines.to;
}

void tube_paint(const tube *t, const canvas *c) {
    SDL_Rect part;
    if (!SDL_IntersectRect(&t->area, &c->clip, &part)) {
        return;
    }
    for (int y = part.y; y < part.y + part.h; y++) {
        int row = y - t->area.y;
        const float *lines = t->rows + t->down.first[row] * t->row_stride + part.x - t->area.x;
        memset(t->sum, 0, (size_t)whole_blocks(part.w) * sizeof *t->sum);
        for (int tap = 0; tap < t->down.taps; tap++) {
            add_scaled(t->sum, lines + tap * t->row_stride,
                       t->down.weights[row * t->down.taps + tap] * PHOSPHOR_STEPS_A_DOT, part.w);
        }
        uint32_t *pixels = c->pixels + y * c->stride + part.x;
        for (int x = 0; x < part.w; x++) {
            pixels[x] = t->coating.colours[SDL_min((int)t->sum[x], PHOSPHOR_STEPS - 1)];
        }
    }
}
