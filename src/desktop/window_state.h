/* What the files behind window.h share. */
#pragma once

#include "desktop/display.h"
#include "desktop/sound.h"
#include "desktop/window.h"

typedef enum dragging { DRAG_NOTHING, DRAG_SELECTION, DRAG_KNOB, DRAG_KEY } dragging;

typedef struct window {
    const window_request *request;
    session *session;
    display display;
    scene scene;
    sound sound;
    bool must_arrange;

    uint8_t *dots;
    int64_t frames_shown;
    uint64_t hash_shown;
    ticks last_frame;
    double drawn_at; /* by host_clock() */

    key_meaning last_key; /* says what to do with the text event that follows it */
    bool last_key_repeats;
    ticks echo_awaited; /* when a key was typed whose echo has not come yet, or NEVER */

    dragging dragging;
    SDL_Point drag_start;
    int drag_value; /* the anchor cell, the knob's first setting, or the key */
    selection_unit drag_unit;
    char *marked_text;
} window;

/* ---- window.c ---- */

void window_load(window *w, const char *path);

/* ---- window_keys.c ---- */

void window_key_down(window *w, const SDL_KeyboardEvent *event);
void window_text(window *w, const char *text);
void window_act(window *w, key_action action);

/* ---- window_mouse.c ---- */

void window_mouse_down(window *w, const SDL_MouseButtonEvent *event);
void window_mouse_moved(window *w, const SDL_MouseMotionEvent *event);
void window_mouse_up(window *w);
void window_wheel(window *w, int steps);
void window_copy(window *w);
void window_unmark(window *w);

/* Lets go of all that is held on the drawn keyboard. */
void window_release_keys(window *w);

/* ---- window_controls.c ---- */

void window_operate(window *w, int control);
void window_step(window *w, int control, int steps);
void window_panel_key(window *w, const SDL_KeyboardEvent *event);
