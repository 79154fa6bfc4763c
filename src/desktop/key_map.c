#include "desktop/key_map.h"

#include "board/keys.h"

enum { SHIFT = 1, CONTROL = 2, NO_CODE = -1 };

/* The first that matches counts. A binding also matches with more modifiers than it names. */
static const struct binding {
    SDL_Keycode key;
    int modifiers;
    key_action action;
    uint8_t code;
} bindings[] = {
    {SDLK_F1, 0, ACTION_HELP, 0},
    {SDLK_F2, 0, ACTION_REAR_PANEL, 0},
    {SDLK_F3, 0, ACTION_KEYBOARD, 0},
    {SDLK_F5, 0, ACTION_CODE, KEY_ERASE_LINE},
    {SDLK_F6, 0, ACTION_CODE, KEY_ERASE_TO_END},
    {SDLK_F7, 0, ACTION_CODE, KEY_ERASE},
    {SDLK_F8, 0, ACTION_CODE, KEY_START},
    {SDLK_PAGEDOWN, 0, ACTION_CODE, KEY_START},
    {SDLK_F9, 0, ACTION_BREAK, 0},
    {SDLK_PAUSE, 0, ACTION_BREAK, 0},
    {SDLK_F11, 0, ACTION_FULL_SCREEN, 0},
    {SDLK_F12, 0, ACTION_SCREENSHOT, 0},
    {SDLK_c, CONTROL | SHIFT, ACTION_COPY, 0},
    {SDLK_v, CONTROL | SHIFT, ACTION_PASTE, 0},
    {SDLK_q, CONTROL | SHIFT, ACTION_QUIT, 0},
    {SDLK_INSERT, SHIFT, ACTION_PASTE_SELECTION, 0},
    {SDLK_RETURN, SHIFT, ACTION_CODE, KEY_LINE_FEED},
    {SDLK_RETURN, 0, ACTION_CODE, KEY_RETURN},
    {SDLK_KP_ENTER, 0, ACTION_CODE, KEY_RETURN},
    {SDLK_TAB, 0, ACTION_CODE, KEY_TAB},
    {SDLK_ESCAPE, 0, ACTION_CODE, KEY_ESCAPE},
    {SDLK_DELETE, 0, ACTION_CODE, KEY_DELETE},
    {SDLK_UP, 0, ACTION_CODE, KEY_UP},
    {SDLK_DOWN, 0, ACTION_CODE, KEY_DOWN},
    {SDLK_LEFT, 0, ACTION_CODE, KEY_LEFT},
    {SDLK_RIGHT, 0, ACTION_CODE, KEY_RIGHT},
    {SDLK_HOME, 0, ACTION_CODE, KEY_HOME},
};

static SDL_Keycode without_num_lock(SDL_Keycode key) {
    switch (key) {
    case SDLK_KP_2: return SDLK_DOWN;
    case SDLK_KP_3: return SDLK_PAGEDOWN;
    case SDLK_KP_4: return SDLK_LEFT;
    case SDLK_KP_6: return SDLK_RIGHT;
    case SDLK_KP_7: return SDLK_HOME;
    case SDLK_KP_8: return SDLK_UP;
    case SDLK_KP_PERIOD: return SDLK_DELETE;
    default: return key;
    }
}

/* Where the layout has a letter or sign beyond ASCII, a key stands for what it is in the US. */
static SDL_Keycode plain_key(SDL_Keysym key) {
    if (key.sym > 0 && key.sym < 0x80) {
        return key.sym;
    }
    if (key.scancode >= SDL_SCANCODE_A && key.scancode <= SDL_SCANCODE_Z) {
        return 'a' + (int)(key.scancode - SDL_SCANCODE_A);
    }
    if (key.scancode >= SDL_SCANCODE_LEFTBRACKET && key.scancode <= SDL_SCANCODE_BACKSLASH) {
        return "[]\\"[key.scancode - SDL_SCANCODE_LEFTBRACKET];
    }
    return key.mod & KMOD_NUM ? key.sym : without_num_lock(key.sym);
}

/* The digits 2 to 8 give the codes that have no letter, as on a VT220. They go by position,
 * since many layouts need AltGr for the signs, and the French one Shift for the digits. */
static int control_code(SDL_Scancode position, SDL_Keycode key) {
    static const uint8_t digits[] = {0x00, 0x1B, 0x1C, 0x1D, 0x1E, 0x1F, 0x7F};
    if (position >= SDL_SCANCODE_2 && position <= SDL_SCANCODE_8) {
        return digits[position - SDL_SCANCODE_2];
    }
    if (key == ' ' || (key >= '@' && key <= '~')) {
        return key & 0x1F;
    }
    return key == '/' || key == '-' ? 0x1F : NO_CODE;
}

key_meaning key_map(SDL_Keysym key, bool backspace_is_bs) {
    /* Some systems report AltGr as Ctrl with Alt. */
    bool alt_gr = key.mod & KMOD_MODE || (key.mod & KMOD_CTRL && key.mod & KMOD_ALT);
    bool control = key.mod & KMOD_CTRL && !alt_gr, meta = key.mod & KMOD_LALT && !alt_gr;
    int held = (key.mod & KMOD_SHIFT ? SHIFT : 0) | (control ? CONTROL : 0);
    SDL_Keycode plain = plain_key(key);
    if (key.mod & KMOD_GUI || (meta && plain == SDLK_TAB)) {
        return (key_meaning){.mute_text = true};
    }
    for (const struct binding *b = bindings; b < bindings + SDL_arraysize(bindings); b++) {
        if (b->key == plain && (held & b->modifiers) == b->modifiers) {
            return (key_meaning){b->action, b->code, meta, true};
        }
    }
    if (plain == SDLK_BACKSPACE) {
        return (key_meaning){ACTION_CODE, backspace_is_bs != control ? 0x08 : 0x7F, meta, true};
    }
    int code = control ? control_code(key.scancode, plain) : NO_CODE;
    return code == NO_CODE ? (key_meaning){.meta = meta}
                           : (key_meaning){ACTION_CODE, (uint8_t)code, false, true};
}
