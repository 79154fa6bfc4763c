#include "board/keys.h"

#include "board/description.h"

#include <string.h>

static bool is_letter(int key) {
    return key >= 'a' && key <= 'z';
}

static bool is_one_of(int key, const char *keys) {
    return key > 0 && key < 0x100 && strchr(keys, key);
}

/* The keyboard is bit-paired: SHIFT flips bit 4 of these keys, */
static bool is_figure(int key) {
    return is_one_of(key, "123456789:;,-./");
}

/* and bit 5 of these and the letters, of which CTRL leaves the low five bits. */
static bool is_symbol(int key) {
    return is_one_of(key, "@[\\]^_");
}

static bool is_pad(int key) {
    return key >= KEY_PAD_0 && key <= KEY_PAD_0 + 9;
}

bool key_exists(int layout, int key) {
    if (is_pad(key) || key == KEY_BACKSPACE) {
        return layout == KEYBOARD_ROBOTRON;
    }
    return is_letter(key) || is_figure(key) || is_symbol(key) ||
           is_one_of(key, "0 \t\n\r\x1B\x7F\x86\x90\x94\x96\x98\x9C\x9D\x9E\x9F") ||
           (key >= KEY_LEFT_SHIFT && key <= KEY_BREAK);
}

uint8_t key_code(key_stroke stroke, bool cap_lock) {
    uint8_t key = stroke.key;
    if (is_letter(key) || is_symbol(key)) {
        bool flips = stroke.shift || (cap_lock && is_letter(key));
        return stroke.control ? key & 0x1F : flips ? key ^ 0x20 : key;
    }
    if (is_figure(key) && stroke.shift && !stroke.control) {
        return key ^ 0x10;
    }
    return is_pad(key) ? key & 0x7F : key;
}

key_stroke key_stroke_for(uint8_t code) {
    if (code >= 0x80 || key_exists(KEYBOARD_STANDARD, code)) {
        return (key_stroke){.key = code};
    }
    if (code < 0x20) {
        return (key_stroke){.key = code | (is_letter(code | 0x60) ? 0x60 : 0x40), .control = true};
    }
    return (key_stroke){.key = code ^ (code < 0x40 ? 0x10 : 0x20), .shift = true};
}
