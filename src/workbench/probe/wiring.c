#include "workbench/probe/wiring.h"

#include <stdio.h>
#include <string.h>

wiring wiring_unknown(uint16_t entry) {
    const channel none = {.ready = {NOWHERE, 0, POLLED}, .data = NOWHERE};
    return (wiring){
        .entry = entry,
        .open_bus = 0xFF,
        .channels = {none, none},
        .usart = {.control = NOWHERE, .data = NOWHERE, .tx_vector = POLLED},
        .timer = {.control = NOWHERE},
        .tick = {.due = none.ready, .done = NOWHERE},
    };
}

const input *wiring_input(const wiring *guess, place at) {
    for (int i = 0; i < guess->input_count; i++) {
        if (guess->inputs[i].at == at) {
            return &guess->inputs[i];
        }
    }
    return NULL;
}

input *wiring_edit_input(wiring *guess, place at) {
    const input *known = wiring_input(guess, at);
    if (known) {
        return &guess->inputs[known - guess->inputs];
    }
    if (guess->input_count == MAX_INPUTS) {
        return NULL;
    }
    guess->inputs[guess->input_count] = (input){.at = at, .idle = guess->open_bus};
    return &guess->inputs[guess->input_count++];
}

bool wiring_runs_alike(const wiring *a, const wiring *b) {
    return a->entry == b->entry && a->open_bus == b->open_bus &&
           a->longest_wait == b->longest_wait &&
           a->latches_share_addresses == b->latches_share_addresses &&
           memcmp(a->device_pages, b->device_pages, sizeof a->device_pages) == 0 &&
           a->usart.tx_vector == b->usart.tx_vector && a->timer.control == b->timer.control &&
           a->tick.due.at == b->tick.due.at && a->tick.due.mask == b->tick.due.mask &&
           a->tick.due.vector == b->tick.due.vector && a->tick.done == b->tick.done;
}

bool wiring_rests_alike(const wiring *a, const wiring *b, place at) {
    for (int way = 0; way < CHANNEL_COUNT; way++) {
        const channel *one = &a->channels[way], *other = &b->channels[way];
        if ((one->data == at) != (other->data == at) ||
            (one->data == at &&
             (one->inverted != other->inverted || one->ready.mask != other->ready.mask))) {
            return false;
        }
    }
    const input *one = wiring_input(a, at), *other = wiring_input(b, at);
    return (one ? one->idle : a->open_bus) == (other ? other->idle : b->open_bus) &&
           (one ? one->toggling : 0) == (other ? other->toggling : 0);
}

place timer_counter_place(const timer_wiring *timer, int counter) {
    return timer->control - (3 - counter) * timer->step;
}

bool wiring_is_chip(const wiring *guess, place at) {
    for (int i = 0; guess->timer.control != NOWHERE && i <= 3; i++) {
        if (at == timer_counter_place(&guess->timer, i)) {
            return true;
        }
    }
    return at != NOWHERE && (at == guess->usart.control || at == guess->usart.data);
}

place_text place_name(place at) {
    place_text name;
    snprintf(name.text, sizeof name.text, at >= FIRST_PORT ? "port %02X" : "memory %04X",
             (unsigned)at & 0xFFFFU);
    return name;
}
