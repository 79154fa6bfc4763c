/* The terminal's own keyboard, drawn: the keys of the manual's table 2.3 and chapter 8, with the
 * legends of its annex A. */
#pragma once

#include "desktop/canvas.h"

enum { KEYBOARD_PANEL_WIDTH = 1120, KEYBOARD_PANEL_HEIGHT = 270 };

/* Beside the keys of board/keys.h: nothing, and the button that changes the legends. */
enum { KEYCAP_NONE = -1, KEYCAP_LEGENDS = -2 };

typedef struct keyboard_panel {
    int layout;  /* KEYBOARD_STANDARD or KEYBOARD_ROBOTRON */
    int legends; /* LEGENDS_ORIGINAL, LEGENDS_A or LEGENDS_B */
    bool cap_lock;
    bool down[256];
} keyboard_panel;

void keyboard_panel_paint(const canvas *c, const keyboard_panel *panel);
int keyboard_panel_key_at(const keyboard_panel *panel, float x, float y);
