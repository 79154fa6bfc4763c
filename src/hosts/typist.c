#include "hosts/typist.h"

#include "formats/text.h"
#include "hosts/ascii.h"
#include "hosts/queue.h"

#include <stdlib.h>
#include <string.h>

static const double QUICKEST_STROKE = 0.004; /* seconds, like all of these */
static const double LONGEST_PRESS = 0.05;
static const double BREAK_PRESS = 0.06;
static const double SLOWEST_FIRMWARE = 0.1; /* at reading a key */
static const double SHORT_HOLD = 1;         /* after which a person's keys go in regardless */
static const double SECOND_LOOK = 0.005;

/* A paste pauses when this much of it waits for a host that does not read. */
enum { UNSENT_LIMIT = 256 };

typedef enum action_kind { ACTION_STROKE, ACTION_WAIT, ACTION_DOWN, ACTION_UP } action_kind;

typedef struct action {
    uint8_t kind;
    key_stroke stroke;
    double seconds; /* until the next may begin; 0 for a stroke at the line's pace */
} action;

struct typist {
    machine *m;
    const bridge_status *line;
    double period;
    queue actions, paste;
    paste_style style;
    bool after_return; /* a paste's LF after CR is the same line end */
    size_t stand_ins;
    key_stroke pressed;
    ticks last_press, release_at, free_at, keys_at, paste_at;
    bool is_down[256]; /* by typist_key() */
};

typist *typist_new(machine *m, const bridge *line, failure *why) {
    typist *t = calloc(1, sizeof *t);
    if (!t) {
        failure_set(why, "not enough memory for the keyboard");
        return NULL;
    }
    t->line = bridge_get_status(line);
    typist_attach(t, m);
    return t;
}

void typist_free(typist *t) {
    if (t) {
        typist_attach(t, NULL);
        free(t);
    }
}

void typist_attach(typist *t, machine *m) {
    queue_free(&t->actions);
    queue_free(&t->paste);
    *t = (typist){.m = m, .line = t->line, .period = t->period, .release_at = NEVER};
}

/* ---- Queueing ---- */

void typist_set_rate(typist *t, double keys_a_second) {
    t->period = keys_a_second > 0 ? 1 / keys_a_second : 0;
}

static bool add(typist *t, action next) {
    return t->actions.size / sizeof next < TYPIST_QUEUE_LIMIT &&
           queue_add(&t->actions, &next, sizeof next);
}

bool typist_stroke(typist *t, key_stroke stroke) {
    return add(t, (action){ACTION_STROKE, stroke, t->period});
}

bool typist_type(typist *t, uint8_t code) {
    return typist_stroke(t, code == KEY_BREAK ? (key_stroke){.key = code} : key_stroke_for(code));
}

bool typist_wait(typist *t, double seconds) {
    return add(t, (action){.kind = ACTION_WAIT, .seconds = seconds});
}

bool typist_key(typist *t, uint8_t key, bool down) {
    double seconds = down && key == KEY_BREAK ? BREAK_PRESS : QUICKEST_STROKE / 2;
    return add(t, (action){down ? ACTION_DOWN : ACTION_UP, {.key = key}, seconds});
}

static size_t spell_for_paste(typist *t, ascii_speller *speller, uint32_t point, char *codes) {
    bool repeats_line_end = point == '\n' && t->after_return;
    t->after_return = point == '\r';
    if (point >= 0x80) {
        size_t count;
        if (ascii_spell_keys(speller, point, codes, &count)) {
            return count;
        }
        t->stand_ins++;
        codes[0] = TYPIST_STAND_IN;
        return 1;
    }
    codes[0] = (char)(point == '\n' ? '\r' : point);
    bool is_control = (point < ' ' || point == 0x7F) && codes[0] != '\r' && codes[0] != '\t';
    return !repeats_line_end && (!is_control || t->style.keep_controls);
}

bool typist_paste(typist *t, const char *text, size_t size, paste_style style) {
    if (size > TYPIST_QUEUE_LIMIT || t->paste.size + size > TYPIST_QUEUE_LIMIT) {
        return false;
    }
    t->style = style;
    t->after_return = false;
    t->stand_ins = 0;
    ascii_speller speller = {0};
    bool ok = true;
    for (size_t at = 0; ok && at < size;) {
        char character[5] = {0}, codes[ASCII_SPELLING_SIZE];
        memcpy(character, text + at, size - at < 4 ? size - at : 4);
        const char *end = character;
        size_t count = spell_for_paste(t, &speller, text_take_utf8(&end), codes);
        at += (size_t)(end - character);
        ok = queue_add(&t->paste, codes, count);
    }
    ascii_speller_free(&speller);
    return ok;
}

void typist_cancel_paste(typist *t) {
    queue_free(&t->paste);
}

/* ---- Pressing ---- */

static void move_key(typist *t, bool wanted, uint8_t key, input_kind way) {
    if (wanted && !t->is_down[key]) {
        machine_input(t->m, way, key);
    }
}

static void release(typist *t) {
    move_key(t, true, t->pressed.key, INPUT_KEY_UP);
    move_key(t, t->pressed.control, KEY_CONTROL, INPUT_KEY_UP);
    move_key(t, t->pressed.shift, KEY_LEFT_SHIFT, INPUT_KEY_UP);
    t->release_at = NEVER;
}

/* A little slower than the line. A function key may send two characters. */
static ticks line_pace(const typist *t, key_stroke stroke) {
    ticks characters = stroke.key & 0x80 ? 2 : 1;
    return later(machine_ticks(t->m, QUICKEST_STROKE), characters * t->line->send_time * 9 / 8);
}

static void press(typist *t, key_stroke stroke, ticks start, ticks period) {
    move_key(t, stroke.shift, KEY_LEFT_SHIFT, INPUT_KEY_DOWN);
    move_key(t, stroke.control, KEY_CONTROL, INPUT_KEY_DOWN);
    move_key(t, true, stroke.key, INPUT_KEY_DOWN);
    ticks length = earlier(period / 2, machine_ticks(t->m, LONGEST_PRESS));
    if (stroke.key == KEY_BREAK) {
        length = machine_ticks(t->m, BREAK_PRESS);
        period = later(period, length * 3 / 2);
    }
    t->pressed = stroke;
    t->last_press = start;
    t->release_at = start + length;
    t->free_at = start + period;
}

static bool firmware_lags(const typist *t, ticks now) {
    return now < t->free_at + machine_ticks(t->m, SLOWEST_FIRMWARE) &&
           machine_get_status(t->m).key_waiting;
}

/* A firmware keeps few keys while it holds the host. But the hold may be waiting for a key. */
static bool should_wait(const typist *t, action next, ticks now) {
    if (next.kind != ACTION_STROKE || next.seconds > 0) {
        return false;
    }
    bool is_local = next.stroke.key == KEY_START || next.stroke.key == KEY_ERASE;
    return firmware_lags(t, now) || (t->line->held && !is_local &&
                                     now < t->line->held_since + machine_ticks(t->m, SHORT_HOLD));
}

static void act(typist *t, ticks now) {
    action next = *(const action *)queue_front(&t->actions);
    ticks second_look = machine_ticks(t->m, SECOND_LOOK);
    if (should_wait(t, next, now)) {
        t->keys_at = now + second_look;
        return;
    }
    queue_drop(&t->actions, sizeof next);
    /* Runs end between instructions; counting from when it was due keeps that from adding up. */
    ticks start = now - t->free_at < second_look / 50 ? t->free_at : now;
    ticks period = machine_ticks(t->m, next.seconds);
    if (next.kind == ACTION_STROKE) {
        press(t, next.stroke, start, period > 0 ? period : line_pace(t, next.stroke));
        return;
    }
    if (next.kind != ACTION_WAIT) {
        bool down = next.kind == ACTION_DOWN;
        machine_input(t->m, down ? INPUT_KEY_DOWN : INPUT_KEY_UP, next.stroke.key);
        t->is_down[next.stroke.key] = down;
        t->last_press = start;
    }
    t->free_at = earlier(start + period, NEVER - 1);
}

static void paste_next(typist *t, ticks now) {
    const bridge_status *line = t->line;
    if (line->held || line->host_said_xoff || line->unsent > UNSENT_LIMIT || !line->open ||
        firmware_lags(t, now)) {
        t->paste_at = now + machine_ticks(t->m, line->open && !line->held ? SECOND_LOOK : 0.02);
        return;
    }
    uint8_t code = 0;
    queue_take(&t->paste, &code, 1);
    key_stroke stroke = key_stroke_for(code);
    press(t, stroke, now, line_pace(t, stroke));
    double delay = t->style.character_delay + (code == '\r' ? t->style.line_delay : 0);
    t->paste_at = t->free_at + machine_ticks(t->m, delay);
}

static ticks next_due(const typist *t) {
    if (t->release_at != NEVER) {
        return t->release_at;
    }
    if (t->actions.size > 0) {
        return later(t->free_at, t->keys_at);
    }
    return t->paste.size > 0 ? later(t->free_at, t->paste_at) : NEVER;
}

ticks typist_serve(typist *t) {
    ticks due = next_due(t);
    if (due == NEVER) {
        return NEVER;
    }
    for (ticks now = machine_now(t->m); due <= now; due = next_due(t)) {
        if (t->release_at != NEVER) {
            release(t);
        } else if (t->actions.size > 0) {
            act(t, now);
        } else {
            paste_next(t, now);
        }
    }
    return due;
}

typist_status typist_get_status(const typist *t) {
    ticks due = next_due(t);
    bool held = t->line->held || t->line->host_said_xoff;
    return (typist_status){.paste_is_held = held && t->paste.size > 0 && t->actions.size == 0 &&
                                            machine_now(t->m) >= t->free_at,
                           .busy = due != NEVER || machine_now(t->m) < t->free_at,
                           .paste_left = t->paste.size,
                           .stand_ins = t->stand_ins,
                           .last_press = t->last_press,
                           .free_at = t->free_at,
                           .due = due};
}
