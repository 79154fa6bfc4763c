#include "desktop/window_state.h"

static void set_switches(window *w, uint16_t switches) {
    machine_input(session_machine(w->session), INPUT_SWITCHES, switches);
    w->scene.rear.switches = switches;
}

static void switch_power(window *w) {
    bool on = w->scene.rear.powered = !w->scene.rear.powered;
    typist_cancel_paste(session_typist(w->session));
    session_pause(w->session, !on);
    if (on) {
        machine_input(session_machine(w->session), INPUT_POWER_CYCLE, 0);
    }
}

static void save(window *w) {
    settings *look = &w->scene.look;
    const char *path = w->request->settings_path;
    look->values[SETTING_FULL_SCREEN] =
        (SDL_GetWindowFlags(w->display.window) & SDL_WINDOW_FULLSCREEN) != 0;
    if (!look->values[SETTING_FULL_SCREEN]) {
        SDL_GetWindowSize(w->display.window, &look->width, &look->height);
    }
    settings_keep_switches(look, w->scene.rear.board, w->scene.rear.switches);
    failure why;
    if (!path) {
        session_tell(w->session, "Not saved: neither XDG_CONFIG_HOME nor HOME is set.");
    } else if (settings_save(path, look, &why)) {
        session_tell(w->session, "Saved in %s", path);
    } else {
        session_tell(w->session, "Not saved: %s", why.message);
    }
}

void window_step(window *w, int control, int steps) {
    setting which = rear_panel_setting(control);
    if (control < CONTROL_POWER) {
        set_switches(w, rear_panel_stepped(&w->scene.rear, control, steps));
    } else if (which != SETTING_COUNT) {
        settings_step(&w->scene.look, which, steps);
        w->must_arrange = true;
    }
    display_mark(&w->display, w->scene.drawer_part.area);
}

void window_operate(window *w, int control) {
    if (control < CONTROL_POWER) {
        set_switches(w, w->scene.rear.switches ^ (uint16_t)(1 << control));
    } else if (control == CONTROL_POWER) {
        switch_power(w);
    } else if (control == CONTROL_RESET) {
        machine_input(session_machine(w->session), INPUT_RESET, 0);
    } else if (control == CONTROL_SAVE) {
        save(w);
    } else {
        window_step(w, control, 1);
    }
    display_mark(&w->display, w->scene.drawer_part.area);
}

static void move_focus(window *w, int by) {
    w->scene.rear.focus = (w->scene.rear.focus + by + CONTROL_COUNT) % CONTROL_COUNT;
    display_mark(&w->display, w->scene.drawer_part.area);
}

void window_panel_key(window *w, const SDL_KeyboardEvent *event) {
    int focus = w->scene.rear.focus;
    switch (event->keysym.sym) {
    case SDLK_LEFT: move_focus(w, -1); break;
    case SDLK_RIGHT: move_focus(w, 1); break;
    case SDLK_TAB: move_focus(w, event->keysym.mod & KMOD_SHIFT ? -1 : 1); break;
    /* Speeds are listed from the fastest, so Up goes back through a switch's values. */
    case SDLK_UP: window_step(w, focus, focus < CONTROL_POWER ? -1 : 1); break;
    case SDLK_DOWN: window_step(w, focus, focus < CONTROL_POWER ? 1 : -1); break;
    case SDLK_ESCAPE: window_act(w, ACTION_REAR_PANEL); break;
    case SDLK_SPACE:
    case SDLK_RETURN:
    case SDLK_KP_ENTER:
        if (!event->repeat) {
            window_operate(w, focus);
        }
        break;
    default: break;
    }
}
