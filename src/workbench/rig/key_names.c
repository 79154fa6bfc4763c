#include "workbench/rig/key_names.h"

#include "board/keys.h"
#include "formats/text.h"

#include <strings.h>

static const struct {
    const char *name;
    uint8_t key;
} names[] = {
    {"Return", KEY_RETURN},
    {"LF", KEY_LINE_FEED},
    {"Tab", KEY_TAB},
    {"Esc", KEY_ESCAPE},
    {"Del", KEY_DELETE},
    {"Backspace", KEY_BACKSPACE},
    {"Up", KEY_UP},
    {"Down", KEY_DOWN},
    {"Left", KEY_LEFT},
    {"Right", KEY_RIGHT},
    {"Home", KEY_HOME},
    {"EraseLine", KEY_ERASE_LINE},
    {"EraseToEnd", KEY_ERASE_TO_END},
    {"Start", KEY_START},
    {"Erase", KEY_ERASE},
    {"Break", KEY_BREAK},
    {"Shift", KEY_LEFT_SHIFT},
    {"RightShift", KEY_RIGHT_SHIFT},
    {"Ctrl", KEY_CONTROL},
    {"CapLock", KEY_CAP_LOCK},
    {"Rep", KEY_REPEAT},
    {"Pad0", KEY_PAD_0},
    {"Pad1", KEY_PAD_0 + 1},
    {"Pad2", KEY_PAD_0 + 2},
    {"Pad3", KEY_PAD_0 + 3},
    {"Pad4", KEY_PAD_0 + 4},
    {"Pad5", KEY_PAD_0 + 5},
    {"Pad6", KEY_PAD_0 + 6},
    {"Pad7", KEY_PAD_0 + 7},
    {"Pad8", KEY_PAD_0 + 8},
    {"Pad9", KEY_PAD_0 + 9},
};

enum { NAME_COUNT = sizeof names / sizeof *names };

bool key_from_name(int layout, const char *name, uint8_t *key, failure *why) {
    if (name[0] && !name[1]) {
        *key = (uint8_t)name[0];
        return (*key < 0x80 && key_exists(layout, *key)) ||
               failed(why, "no key makes \"%s\" alone: add \"Shift\" or \"Ctrl\", or use t:type()",
                      name);
    }
    suggestion guess = {.word = name};
    for (int i = 0; i < NAME_COUNT; i++) {
        if (strcasecmp(name, names[i].name) == 0) {
            *key = names[i].key;
            return key_exists(layout, *key) || failed(why, "this keyboard has no %s key", name);
        }
        suggestion_offer(&guess, names[i].name);
    }
    return guess.best ? failed(why, "no key is named \"%s\": did you mean %s?", name, guess.best)
                      : failed(why, "no key is named \"%s\"", name);
}

const char *key_name(uint8_t key) {
    for (int i = 0; i < NAME_COUNT; i++) {
        if (names[i].key == key) {
            return names[i].name;
        }
    }
    return NULL;
}
