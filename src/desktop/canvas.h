/* Smooth shapes on pixels. Everything in the window is painted in software, so that it looks the
 * same with any video driver and only what changed need be painted again. */
#pragma once

#include <SDL_rect.h>
#include <stdbool.h>
#include <stdint.h>

/* 0xTTRRGGBB, where TT is transparency: a plain 0xRRGGBB is opaque. */
typedef uint32_t colour;

typedef struct box {
    float x, y, w, h;
} box;

/* Shapes are given in units: `scale` pixels each, from the pixel at (`left`, `top`). */
typedef struct canvas {
    uint32_t *pixels;
    int stride;
    SDL_Rect clip;
    float left, top, scale;
} canvas;

box box_of_rect(SDL_Rect rect);
box box_grown(box b, float by);
bool box_contains(box b, float x, float y);

/* The pixels that a box touches inside the clip. False where there are none. */
bool canvas_pixels_of(const canvas *c, box b, SDL_Rect *pixels);

/* `cover` is the part of the pixel that the shape takes, from 0 to 1. */
void canvas_blend(const canvas *c, int x, int y, colour ink, float cover);

/* A box with round corners, in one colour or shaded from top to bottom. */
void canvas_box(const canvas *c, box b, float radius, colour fill);
void canvas_shaded_box(const canvas *c, box b, float radius, colour top, colour bottom);

void canvas_disc(const canvas *c, float x, float y, float radius, colour top, colour bottom);

typedef struct stroke {
    float x0, y0, x1, y1;
} stroke;

/* Lines with round ends, painted as one shape so that they do not add up where they meet. */
void canvas_strokes(const canvas *c, const stroke *strokes, int count, float width, colour ink);
