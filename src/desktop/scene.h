/* All that the window shows, and where. It paints into plain pixels, and knows no display. */
#pragma once

#include "desktop/keyboard_panel.h"
#include "desktop/rear_panel.h"
#include "desktop/selection.h"
#include "desktop/status_line.h"
#include "desktop/tube.h"

/* What is pulled out under the tube. */
typedef enum drawer { DRAWER_NONE, DRAWER_REAR_PANEL, DRAWER_KEYBOARD } drawer;

/* A part of the window, and the units that its contents are drawn in. */
typedef struct scene_part {
    SDL_Rect area;
    float left, top, scale;
} scene_part;

typedef struct scene {
    settings look;
    screen_shape shape;
    tube *tube;
    drawer drawer;
    bool help_shown;
    rear_panel rear;
    keyboard_panel keyboard;
    status_line status;
    selection marked;

    /* Set by scene_arrange(). */
    SDL_Rect raster;
    scene_part monitor, drawer_part, status_part, help_part;
} scene;

/* Lays it out for a size in pixels, `density` of them to a point. False when memory is short. */
bool scene_arrange(scene *s, int width, int height, float density);

/* The size of window that has whole pixels for each scan line, and suits a display of this size. */
SDL_Point scene_natural_size(screen_shape shape, int display_width, int display_height);

/* Paints what lies inside the canvas's clip. The monitor is the tube in its case, alone. */
void scene_paint(const scene *s, const canvas *c);
void scene_paint_monitor(const scene *s, const canvas *c);

SDL_FPoint scene_point_in(const scene_part *part, SDL_Point pixel);

/* The cell nearest to a pixel, on a board with video. */
int scene_cell_at(const scene *s, SDL_Point pixel);
