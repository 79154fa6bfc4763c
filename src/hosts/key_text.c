#include "hosts/key_text.h"

#include "formats/text.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_NAME = 40, LONGEST_WAIT = 86400 };

/* Of two names for a code, the first is the one that is written. */
static const struct {
    const char *name;
    uint8_t code;
} named_keys[] = {
    {"Return", KEY_RETURN},
    {"LF", KEY_LINE_FEED},
    {"Tab", KEY_TAB},
    {"Esc", KEY_ESCAPE},
    {"Del", KEY_DELETE},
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
    {"lt", '<'},
    {"Enter", KEY_RETURN},
    {"Escape", KEY_ESCAPE},
    {"Delete", KEY_DELETE},
    {"Ctrl-Space", 0},
};

enum { NAMED_KEY_COUNT = sizeof named_keys / sizeof *named_keys };

static bool read_wait(const char *number, key_step *step, failure *why) {
    char *end;
    step->is_wait = true;
    step->seconds = strtod(number, &end);
    bool valid = end != number && !*end && step->seconds >= 0 && step->seconds <= LONGEST_WAIT;
    return valid || failed(why, "<Wait:%s> needs seconds from 0 to %d, as in <Wait:1.5>", number,
                           LONGEST_WAIT);
}

static bool read_control(const char *key, key_step *step, failure *why) {
    int letter = toupper((unsigned char)key[0]);
    if (letter < '@' || letter > '_' || key[1]) {
        return failed(why, "<Ctrl-%s> is no key: Ctrl goes with a letter or one of @ [ \\ ] ^ _",
                      key);
    }
    step->code = letter & 0x1F;
    return true;
}

static bool read_name(const char *name, key_step *step, failure *why) {
    suggestion guess = {.word = name};
    for (size_t i = 0; i < NAMED_KEY_COUNT; i++) {
        if (strcasecmp(name, named_keys[i].name) == 0) {
            step->code = named_keys[i].code;
            return true;
        }
        suggestion_offer(&guess, named_keys[i].name);
    }
    if (strncasecmp(name, "Wait", 4) == 0 && (name[4] == ':' || !name[4])) {
        return read_wait(name + 4 + (name[4] == ':'), step, why);
    }
    if (strncasecmp(name, "Ctrl-", 5) == 0 || strncasecmp(name, "Ctrl+", 5) == 0) {
        return read_control(name + 5, step, why);
    }
    if (guess.best) {
        return failed(why, "<%s> is no key; did you mean <%s>?", name, guess.best);
    }
    return failed(why, "<%s> is no key; a plain < is written <lt>", name);
}

bool key_text_next(const char **text, key_step *step, failure *why) {
    const char *at = *text;
    *step = (key_step){.code = (uint8_t)*at};
    if (step->code >= 0x80) {
        text_take_utf8(text);
        return failed(why, "the keyboard has no key for \"%.*s\"", (int)(*text - at), at);
    }
    if (*at != '<') {
        ++*text;
        return true;
    }
    size_t length = strcspn(at + 1, "<>");
    if (at[1 + length] != '>' || length > LONGEST_NAME) {
        return failed(why, "\"%.12s\" begins no key's name; a plain < is written <lt>", at);
    }
    char name[LONGEST_NAME + 1];
    snprintf(name, sizeof name, "%.*s", (int)length, at + 1);
    *text = at + length + 2;
    return read_name(name, step, why);
}

bool key_text_check(const char *text, bool *has_wait, failure *why) {
    bool waits = false;
    for (key_step step; *text; waits |= step.is_wait) {
        if (!key_text_next(&text, &step, why)) {
            return false;
        }
    }
    if (has_wait) {
        *has_wait = waits;
    }
    return true;
}

bool key_text_type(typist *t, const char *text, failure *why) {
    if (!key_text_check(text, NULL, why)) {
        return false;
    }
    for (key_step step; *text && key_text_next(&text, &step, why);) {
        if (!(step.is_wait ? typist_wait(t, step.seconds) : typist_type(t, step.code))) {
            return failed(why, "more than %d keys are waiting to be typed", TYPIST_QUEUE_LIMIT);
        }
    }
    return true;
}

bool key_text_spell(uint8_t code, char text[KEY_TEXT_SIZE]) {
    for (size_t i = 0; code != 0 && i < NAMED_KEY_COUNT; i++) {
        if (named_keys[i].code == code) {
            snprintf(text, KEY_TEXT_SIZE, "<%s>", named_keys[i].name);
            return true;
        }
    }
    if (code < ' ') {
        snprintf(text, KEY_TEXT_SIZE, "<Ctrl-%c>", code + '@');
    } else {
        snprintf(text, KEY_TEXT_SIZE, "%c", code < 0x80 ? code : '\0');
    }
    return code < 0x80;
}
