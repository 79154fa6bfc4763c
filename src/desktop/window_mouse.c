#include "desktop/window_state.h"

#include <stdlib.h>

static SDL_Point pixel_at(const window *w, int x, int y) {
    return (SDL_Point){(int)((float)x * w->display.density), (int)((float)y * w->display.density)};
}

/* ---- Selecting ---- */

static void mark(window *w, selection marked) {
    if (marked.from != w->scene.marked.from || marked.to != w->scene.marked.to) {
        w->scene.marked = marked;
        display_mark(&w->display, w->scene.raster);
    }
}

void window_unmark(window *w) {
    mark(w, (selection){0});
    free(w->marked_text);
    w->marked_text = NULL;
}

void window_copy(window *w) {
    if (w->marked_text && w->marked_text[0]) {
        display_offer_text(w->marked_text);
    }
}

static void mark_up_to(window *w, SDL_Point pixel) {
    mark(w, selection_between(session_machine(w->session), w->drag_value,
                              scene_cell_at(&w->scene, pixel), w->drag_unit));
}

static void begin_selection(window *w, SDL_Point pixel, int clicks) {
    window_unmark(w);
    w->dragging = DRAG_SELECTION;
    w->drag_value = scene_cell_at(&w->scene, pixel);
    w->drag_unit = clicks > 2 ? SELECT_ROWS : clicks == 2 ? SELECT_WORDS : SELECT_CELLS;
    if (w->drag_unit != SELECT_CELLS) {
        mark_up_to(w, pixel);
    }
}

/* ---- The drawn keyboard ---- */

static void move_key(window *w, int key, bool down) {
    typist_key(session_typist(w->session), (uint8_t)key, down);
    w->scene.keyboard.down[key] = down;
    display_mark(&w->display, w->scene.drawer_part.area);
}

void window_release_keys(window *w) {
    for (int key = 0; key < (int)SDL_arraysize(w->scene.keyboard.down); key++) {
        if (w->scene.keyboard.down[key]) {
            move_key(w, key, false);
        }
    }
}

/* A mouse holds one key, so these stay down until the next key has been typed. */
static bool latches(int key) {
    return key == KEY_LEFT_SHIFT || key == KEY_RIGHT_SHIFT || key == KEY_CONTROL ||
           key == KEY_REPEAT;
}

static void click_keyboard(window *w, SDL_FPoint point) {
    int key = keyboard_panel_key_at(&w->scene.keyboard, point.x, point.y);
    if (key == KEYCAP_LEGENDS) {
        window_operate(w, CONTROL_LEGENDS);
    } else if (key != KEYCAP_NONE && w->scene.rear.powered) {
        move_key(w, key, !w->scene.keyboard.down[key]);
        w->dragging = latches(key) ? DRAG_NOTHING : DRAG_KEY;
        w->drag_value = key;
    }
}

/* ---- The rear panel ---- */

static void click_rear_panel(window *w, SDL_FPoint point, bool backwards) {
    bool on_label;
    int control = rear_panel_control_at(point.x, point.y, &on_label);
    if (control == CONTROL_NONE) {
        return;
    }
    w->scene.rear.focus = control;
    if (on_label || backwards) {
        window_step(w, control, backwards ? -1 : 1);
    } else if (control == CONTROL_BRIGHTNESS) {
        w->dragging = DRAG_KNOB;
        w->drag_value = w->scene.look.values[SETTING_BRIGHTNESS];
        display_mark(&w->display, w->scene.drawer_part.area);
    } else {
        window_operate(w, control);
    }
}

static void turn_knob(window *w, SDL_Point pixel) {
    int moved = pixel.x - w->drag_start.x + w->drag_start.y - pixel.y;
    int percent = w->drag_value + (int)((float)moved / w->scene.drawer_part.scale / 2);
    w->scene.look.values[SETTING_BRIGHTNESS] = SDL_clamp(percent, 0, 100);
    w->must_arrange = true;
}

void window_wheel(window *w, int steps) {
    int x, y;
    SDL_GetMouseState(&x, &y);
    SDL_FPoint point = scene_point_in(&w->scene.drawer_part, pixel_at(w, x, y));
    bool on_label;
    int control = rear_panel_control_at(point.x, point.y, &on_label);
    if (w->scene.drawer == DRAWER_REAR_PANEL && control != CONTROL_NONE && steps) {
        window_step(w, control, control < CONTROL_POWER ? -steps : steps);
    }
}

/* ---- Events ---- */

void window_mouse_down(window *w, const SDL_MouseButtonEvent *event) {
    const scene *s = &w->scene;
    SDL_Point pixel = pixel_at(w, event->x, event->y);
    bool left = event->button == SDL_BUTTON_LEFT;
    if (w->dragging != DRAG_NOTHING) {
        return;
    }
    w->drag_start = pixel;
    if (s->help_shown) {
        window_act(w, ACTION_HELP);
    } else if (event->button == SDL_BUTTON_MIDDLE) {
        window_act(w, ACTION_PASTE_SELECTION);
    } else if (s->drawer == DRAWER_REAR_PANEL && SDL_PointInRect(&pixel, &s->drawer_part.area)) {
        click_rear_panel(w, scene_point_in(&s->drawer_part, pixel), !left);
    } else if (left && SDL_PointInRect(&pixel, &s->drawer_part.area)) {
        click_keyboard(w, scene_point_in(&s->drawer_part, pixel));
    } else if (left && SDL_PointInRect(&pixel, &s->status_part.area)) {
        float width = (float)s->status_part.area.w / s->status_part.scale;
        window_act(
            w, status_line_action_at(&s->status, width, scene_point_in(&s->status_part, pixel).x));
    } else if (left && s->shape.rows && s->rear.powered) {
        begin_selection(w, pixel, event->clicks);
    }
}

void window_mouse_moved(window *w, const SDL_MouseMotionEvent *event) {
    SDL_Point pixel = pixel_at(w, event->x, event->y);
    /* A click that only gives the window the focus must not replace the clipboard. */
    int distance = abs(pixel.x - w->drag_start.x) + abs(pixel.y - w->drag_start.y);
    if (w->dragging == DRAG_SELECTION && (w->scene.marked.to || distance > 4)) {
        mark_up_to(w, pixel);
    } else if (w->dragging == DRAG_KNOB) {
        turn_knob(w, pixel);
    }
}

void window_mouse_up(window *w) {
    if (w->dragging == DRAG_SELECTION && w->scene.marked.to) {
        w->marked_text = selection_text(session_machine(w->session), w->scene.marked);
        window_copy(w);
    } else if (w->dragging == DRAG_KEY) {
        move_key(w, w->drag_value, false);
        window_release_keys(w);
    }
    w->dragging = DRAG_NOTHING;
}
