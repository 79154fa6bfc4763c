/* The keys of the keyboard and the codes that its encoder gives them (manual, table 2.3). */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* A key that makes a code is numbered by the code that it makes alone: 'a', '1', '_', 0x1B. The
 * numbers are stored in recordings and snapshots, and never change. */
enum {
    KEY_BACKSPACE = 0x08, /* on the Robotron keyboard only */
    KEY_TAB = 0x09,
    KEY_LINE_FEED = 0x0A,
    KEY_RETURN = 0x0D,
    KEY_ESCAPE = 0x1B,
    KEY_DELETE = 0x7F,
    KEY_START = 0x86,
    KEY_ERASE_TO_END = 0x90,
    KEY_RIGHT = 0x94,
    KEY_ERASE_LINE = 0x96,
    KEY_ERASE = 0x98,
    KEY_DOWN = 0x9C,
    KEY_HOME = 0x9D,
    KEY_UP = 0x9E,
    KEY_LEFT = 0x9F,
    KEY_PAD_0 = 0xB0, /* to 0xB9, on the Robotron keyboard only */
    KEY_LEFT_SHIFT = 0xF0,
    KEY_RIGHT_SHIFT,
    KEY_CONTROL,
    KEY_CAP_LOCK, /* SHIFT LOCK on the Robotron keyboard */
    KEY_REPEAT,
    KEY_BREAK,
};

/* A key with the modifiers to hold around it. */
typedef struct key_stroke {
    uint8_t key;
    bool shift, control;
} key_stroke;

/* `layout` is KEYBOARD_STANDARD or KEYBOARD_ROBOTRON. */
bool key_exists(int layout, int key);

/* The code on the cable for a key that makes one. */
uint8_t key_code(key_stroke stroke, bool cap_lock);

/* The stroke that puts `code` on the cable with CAP LOCK off: any of the 128, or a function key. */
key_stroke key_stroke_for(uint8_t code);
