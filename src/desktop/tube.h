/* The picture tube: dots in, light out. Light is added up linearly, and only where dots changed. */
#pragma once

#include "desktop/canvas.h"
#include "desktop/settings.h"

typedef struct tube tube;

/* For frames of `dots` by `lines`. NULL when memory is short. */
tube *tube_new(int dots, int lines);
void tube_free(tube *t);

/* Sets where the raster lies in the window, and its look. False when memory is short. */
bool tube_arrange(tube *t, SDL_Rect raster, const settings *look);

/* The pixels that tube_paint() covers: the raster, and room for its glow. */
SDL_Rect tube_area(const tube *t);

/* The colour of unlit glass. */
colour tube_dark(const tube *t);

/* Shows a frame, a byte a dot, `frames` after the one before. */
void tube_expose(tube *t, const uint8_t *dots, int frames);

/* Whether the next frame would look different even with the same dots. */
bool tube_is_fading(const tube *t);

/* Gives a band of pixels that must be painted again; false when none is left. */
bool tube_take_change(tube *t, SDL_Rect *band);

/* Call it once all changes are taken. */
void tube_paint(const tube *t, const canvas *c);
