#include "workbench/rig/key_names.h"

#include "formats/text.h"

#include <stdio.h>
#include <string.h>

static const char *const own_names[256] = {
    [KEY_BACKSPACE] = "Backspace", [KEY_LEFT_SHIFT] = "Shift", [KEY_RIGHT_SHIFT] = "RightShift",
    [KEY_CONTROL] = "Ctrl",        [KEY_CAP_LOCK] = "CapLock", [KEY_REPEAT] = "Rep",
};

void key_name(uint8_t key, char name[KEY_TEXT_SIZE]) {
    char spelt[KEY_TEXT_SIZE];
    if (own_names[key]) {
        snprintf(name, KEY_TEXT_SIZE, "%s", own_names[key]);
    } else if (key >= KEY_PAD_0 && key <= KEY_PAD_0 + 9) {
        snprintf(name, KEY_TEXT_SIZE, "Pad%d", key - KEY_PAD_0);
    } else if ((key < ' ' || key >= KEY_DELETE) && key_text_spell(key, spelt)) {
        snprintf(name, KEY_TEXT_SIZE, "%.*s", (int)strlen(spelt) - 2, spelt + 1);
    } else {
        snprintf(name, KEY_TEXT_SIZE, "%c", key);
    }
}

bool key_from_name(int layout, const char *name, uint8_t *key, failure *why) {
    if (name[0] && !name[1]) {
        *key = (uint8_t)name[0];
        return (*key < 0x80 && key_exists(layout, *key)) ||
               failed(why, "no key makes \"%s\" alone: add \"Shift\" or \"Ctrl\", or use t:type()",
                      name);
    }
    suggestion guess = {.word = name};
    char names[256][KEY_TEXT_SIZE];
    for (int i = 0; i < 256; i++) {
        *key = (uint8_t)i;
        if (key_exists(KEYBOARD_STANDARD, i) || key_exists(KEYBOARD_ROBOTRON, i)) {
            key_name(*key, names[i]);
            if (strcasecmp(name, names[i]) == 0) {
                return key_exists(layout, i) || failed(why, "this keyboard has no %s key", name);
            }
            suggestion_offer(&guess, names[i]);
        }
    }
    return guess.best ? failed(why, "no key is named \"%s\": did you mean %s?", name, guess.best)
                      : failed(why, "no key is named \"%s\"", name);
}
