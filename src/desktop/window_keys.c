#include "desktop/screenshot.h"
#include "desktop/window_state.h"
#include "formats/text.h"
#include "hosts/ascii.h"

#include <string.h>

static void type_code(window *w, uint8_t code, bool meta) {
    typist *fingers = session_typist(w->session);
    if (!w->scene.rear.powered) {
        return;
    }
    if (meta) {
        typist_type(fingers, KEY_ESCAPE);
    }
    typist_type(fingers, code);
    window_unmark(w);
    if (!w->last_key_repeats) {
        w->echo_awaited = machine_now(session_machine(w->session));
    }
}

/* A letter with an accent is typed without it, as its users did on such terminals. */
static void type_beyond_ascii(window *w, uint32_t point) {
    ascii_speller speller = {0};
    char letters[ASCII_SPELLING_SIZE];
    size_t count;
    bool has_keys = ascii_spell_keys(&speller, point, letters, &count);
    ascii_speller_free(&speller);
    if (!has_keys || count == 0) {
        session_tell(w->session, "The terminal has no key for that: it knows only ASCII.");
        return;
    }
    for (size_t i = 0; i < count; i++) {
        type_code(w, (uint8_t)letters[i], false);
    }
}

void window_text(window *w, const char *text) {
    if (w->last_key.mute_text || w->scene.drawer == DRAWER_REAR_PANEL) {
        return;
    }
    while (*text) {
        uint32_t point = text_take_utf8(&text);
        if (point < 0x80) {
            type_code(w, (uint8_t)point, w->last_key.meta);
        } else {
            type_beyond_ascii(w, point);
        }
    }
}

static void paste(window *w, char *text) {
    failure why;
    /* An XOFF in the host's earlier output may have been noise, and would hold a new paste. */
    if (typist_get_status(session_typist(w->session)).paste_left == 0) {
        bridge_forget_host_xoff(session_bridge(w->session));
    }
    if (text && w->scene.rear.powered &&
        !session_paste(w->session, text, strlen(text), w->request->paste, &why)) {
        session_tell(w->session, "Nothing was pasted: %s", why.message);
    }
    SDL_free(text);
}

static void toggle_drawer(window *w, drawer kind) {
    window_mouse_up(w);
    window_release_keys(w);
    w->scene.drawer = w->scene.drawer == kind ? DRAWER_NONE : kind;
    w->scene.help_shown = false;
    w->must_arrange = true;
}

static void toggle_full_screen(window *w) {
    bool was_full = SDL_GetWindowFlags(w->display.window) & SDL_WINDOW_FULLSCREEN;
    SDL_SetWindowFullscreen(w->display.window, was_full ? 0 : SDL_WINDOW_FULLSCREEN_DESKTOP);
    w->must_arrange = true;
}

static void take_screenshot(window *w) {
    char name[64];
    failure why;
    if (screenshot_save(&w->scene, name, sizeof name, &why)) {
        session_tell(w->session, "Saved %s in the folder where vdt40c was started.", name);
    } else {
        session_tell(w->session, "No screenshot: %s", why.message);
    }
}

void window_act(window *w, key_action action) {
    switch (action) {
    case ACTION_HELP:
        w->scene.help_shown = !w->scene.help_shown;
        display_mark(&w->display, w->scene.help_part.area);
        break;
    case ACTION_BREAK: type_code(w, KEY_BREAK, false); break;
    case ACTION_REAR_PANEL: toggle_drawer(w, DRAWER_REAR_PANEL); break;
    case ACTION_KEYBOARD: toggle_drawer(w, DRAWER_KEYBOARD); break;
    case ACTION_FULL_SCREEN: toggle_full_screen(w); break;
    case ACTION_SCREENSHOT: take_screenshot(w); break;
    case ACTION_COPY: window_copy(w); break;
    case ACTION_PASTE: paste(w, SDL_GetClipboardText()); break;
    case ACTION_PASTE_SELECTION: paste(w, display_selection_text()); break;
    case ACTION_QUIT: session_quit(w->session); break;
    case ACTION_NONE:
    case ACTION_CODE: break;
    }
}

static bool is_modifier(SDL_Scancode key) {
    return (key >= SDL_SCANCODE_LCTRL && key <= SDL_SCANCODE_MODE) || key == SDL_SCANCODE_CAPSLOCK;
}

/* Repeats that a slow line cannot take are dropped, or they would outlast their key. */
static bool is_falling_behind(const window *w) {
    return machine_line_settings(session_machine(w->session)).tx_baud < 1000 &&
           typist_get_status(session_typist(w->session)).busy;
}

void window_key_down(window *w, const SDL_KeyboardEvent *event) {
    if (is_modifier(event->keysym.scancode)) {
        return;
    }
    key_meaning key =
        key_map(event->keysym, w->scene.look.values[SETTING_BACKSPACE] == BACKSPACE_BS);
    typist *fingers = session_typist(w->session);
    bool types = key.action == ACTION_NONE || key.action == ACTION_CODE;
    w->last_key = (key_meaning){.mute_text = true};
    w->last_key_repeats = event->repeat;
    if (!types) {
        window_act(w, event->repeat ? ACTION_NONE : key.action);
    } else if (w->scene.help_shown) {
        window_act(w, ACTION_HELP);
    } else if (w->scene.drawer == DRAWER_REAR_PANEL) {
        window_panel_key(w, event);
    } else if (typist_get_status(fingers).paste_left && event->keysym.sym == SDLK_ESCAPE) {
        typist_cancel_paste(fingers);
        session_tell(w->session, "The paste is stopped.");
    } else if (!event->repeat || !is_falling_behind(w)) {
        w->last_key = key;
        if (key.action == ACTION_CODE) {
            type_code(w, key.code, key.meta);
        }
    }
}
