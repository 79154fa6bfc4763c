/* The levels of input bits whose meaning is unknown: a hill climb on the conversation's score. */
#include "workbench/probe/search.h"

static int add_inputs(const sandbox *box, const wiring *guess, place *found, int count) {
    /* Ports first, since unset variables may look like inputs too. */
    for (place at = PLACE_COUNT - 1; at >= 0; at--) {
        if (!(box->now.marks[at] & MARK_INPUT) ||
            (at < FIRST_PORT && sandbox_page_is_ram(&box->now, at >> 8))) {
            continue;
        }
        bool is_new =
            count < MAX_INPUTS && !wiring_is_chip(guess, at) && at != guess->channels[KEYS].data;
        for (int i = 0; i < count; i++) {
            is_new &= found[i] != at;
        }
        if (is_new) {
            found[count++] = at;
        }
    }
    return count;
}

int levels_list_inputs(sandbox *box, const wiring *guess, place found[MAX_INPUTS]) {
    int count = 0;
    for (int way = 0; way < CHANNEL_COUNT; way++) {
        sandbox_boot(box, guess);
        if (guess->channels[way].present) {
            talk(box, (channel_name)way);
            sandbox_give(box, (channel_name)way, way == KEYS ? 0x9E : '\a');
        }
        count = add_inputs(box, guess, found, count);
    }
    return count;
}

typedef struct climb {
    sandbox *box;
    wiring *guess;
    int score;
} climb;

/* Keeps the change if it helps. */
static bool try_change(climb *c, place at, uint8_t flipped, uint8_t toggled) {
    wiring other = *c->guess;
    input *bits = wiring_edit_input(&other, at);
    if (!bits || sandbox_is_spent(c->box)) {
        return false;
    }
    bits->idle ^= flipped & (uint8_t)~bits->fixed;
    bits->toggling ^= toggled;
    int gain = talk_judge(c->box, &other).score - c->score;
    if (gain > 0) {
        *c->guess = other;
        c->score += gain;
    }
    return gain > 0;
}

static void climb_bit(climb *c, place at, uint8_t mask, bool may_toggle) {
    const input *known = wiring_input(c->guess, at);
    if (known && known->fixed & mask) {
        return;
    }
    if (!known || !(known->toggling & mask)) {
        try_change(c, at, may_toggle ? 0 : mask, may_toggle ? mask : 0);
    } else if (!try_change(c, at, 0, mask)) {
        try_change(c, at, mask, mask);
    }
}

bool levels_improve(sandbox *box, wiring *guess, bool may_toggle) {
    place inputs[MAX_INPUTS];
    int count = levels_list_inputs(box, guess, inputs);
    climb c = {box, guess, talk_judge(box, guess).score};
    const int before = c.score;
    for (int i = 0; i < count; i++) {
        for (int bit = 0; bit < 8; bit++) {
            climb_bit(&c, inputs[i], (uint8_t)(1 << bit), may_toggle);
        }
        try_change(&c, inputs[i], 0xFF, 0); /* several bits may each block the way */
    }
    return c.score > before;
}
