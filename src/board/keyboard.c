/* The keyboard (manual, 2.2), and the 8212 that latches its cable on the logic board.
 *
 * A scanner stops at a key that is down and strobes its code. It moves on only when that key is let
 * go, which is the two-key rollover.
 */
#include "board/circuit.h"
#include "board/keys.h"

enum { STROBE_MICROSECONDS = 20 /* inferred */, REPEATS_A_SECOND = 10 };

static bool is_down(const keyboard_state *keyboard, int key) {
    return keyboard->down[key / 8] >> key % 8 & 1;
}

static void drive_latch(machine *m) {
    const i8212 *latch = &m->state.key_latch;
    drive_bits(m, SIGNAL_KEY_DATA, 8, latch->latch);
    drive(m, SIGNAL_KEY_STROBE, latch->stb);
    drive(m, SIGNAL_KEY_READY, i8212_int(latch));
}

static void time_repeat(machine *m) {
    keyboard_state *keyboard = &m->state.keyboard;
    bool repeats = keyboard->current && is_down(keyboard, KEY_REPEAT);
    keyboard->repeat_at = repeats ? m->state.now + m->rate / REPEATS_A_SECOND : NEVER;
}

static void strobe(machine *m) {
    keyboard_state *keyboard = &m->state.keyboard;
    bool shift_lock = keyboard->locked && board_of(m)->keyboard == KEYBOARD_ROBOTRON;
    key_stroke stroke = {
        .key = keyboard->current,
        .shift =
            shift_lock || is_down(keyboard, KEY_LEFT_SHIFT) || is_down(keyboard, KEY_RIGHT_SHIFT),
        .control = is_down(keyboard, KEY_CONTROL),
    };
    uint8_t code = key_code(stroke, keyboard->locked);
    i8212_set_input(&m->state.key_latch, code);
    i8212_set_stb(&m->state.key_latch, true);
    keyboard->strobe_end = m->state.now + microseconds(m, STROBE_MICROSECONDS);
    time_repeat(m);
    drive_latch(m);
    announce(m, EVENT_KEY, code);
}

static void scan(machine *m) {
    keyboard_state *keyboard = &m->state.keyboard;
    if (keyboard->current && is_down(keyboard, keyboard->current)) {
        return;
    }
    keyboard->current = 0;
    keyboard->repeat_at = NEVER;
    for (int key = 1; key < KEY_LEFT_SHIFT && !keyboard->current; key++) {
        if (is_down(keyboard, key)) {
            keyboard->current = (uint8_t)key;
            strobe(m);
        }
    }
}

void keyboard_press(machine *m, uint32_t key, bool down) {
    keyboard_state *keyboard = &m->state.keyboard;
    bool robotron = board_of(m)->keyboard == KEYBOARD_ROBOTRON;
    if (key > UINT8_MAX || !key_exists(board_of(m)->keyboard, (int)key) ||
        is_down(keyboard, (int)key) == down) {
        return;
    }
    keyboard->down[key / 8] ^= (uint8_t)(1U << key % 8);
    if (key == KEY_CAP_LOCK && down) {
        keyboard->locked = robotron || !keyboard->locked;
    } else if ((key == KEY_LEFT_SHIFT || key == KEY_RIGHT_SHIFT) && down && robotron) {
        keyboard->locked = false;
    } else if (key == KEY_REPEAT) {
        time_repeat(m);
    } else if (key == KEY_BREAK) {
        drive(m, SIGNAL_KEY_BREAK, down);
    }
    scan(m);
    schedule(m, PART_KEYBOARD);
}

void keyboard_take(machine *m) {
    i8212 *latch = &m->state.key_latch;
    if (latch->request) {
        announce(m, EVENT_KEY_TAKEN, latch->latch);
    }
    i8212_select(latch, true);
    i8212_select(latch, false);
    drive(m, SIGNAL_KEY_READY, false);
}

void keyboard_reset_latch(machine *m) {
    i8212_clear(&m->state.key_latch);
    drive_latch(m);
}

void keyboard_power_on(machine *m) {
    m->state.keyboard = (keyboard_state){.strobe_end = NEVER, .repeat_at = NEVER};
    m->state.key_latch = (i8212){0};
    drive(m, SIGNAL_KEY_BREAK, false);
}

ticks keyboard_due(const machine *m) {
    return earlier(m->state.keyboard.strobe_end, m->state.keyboard.repeat_at);
}

void keyboard_service(machine *m) {
    if (m->state.keyboard.strobe_end > m->state.now) {
        strobe(m);
        return;
    }
    m->state.keyboard.strobe_end = NEVER;
    i8212_set_stb(&m->state.key_latch, false);
    drive_latch(m);
}
