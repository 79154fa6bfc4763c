/* What the keys of today's keyboards mean. Printable characters come from text events, so that
 * every layout works; this maps the rest. */
#pragma once

#include <SDL_keyboard.h>
#include <stdbool.h>
#include <stdint.h>

typedef enum key_action {
    ACTION_NONE, /* leave it to the text event */
    ACTION_CODE, /* put `code` on the keyboard's cable */
    ACTION_BREAK,
    ACTION_HELP,
    ACTION_REAR_PANEL,
    ACTION_KEYBOARD,
    ACTION_FULL_SCREEN,
    ACTION_SCREENSHOT,
    ACTION_COPY,
    ACTION_PASTE,
    ACTION_PASTE_SELECTION,
    ACTION_QUIT,
} key_action;

typedef struct key_meaning {
    key_action action;
    uint8_t code;
    bool meta;      /* the code or the text is to follow an ESC */
    bool mute_text; /* a text event for this key is not to be typed */
} key_meaning;

key_meaning key_map(SDL_Keysym key, bool backspace_is_bs);
