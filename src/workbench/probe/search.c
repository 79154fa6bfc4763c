#include "workbench/probe/search.h"

#include "workbench/probe/chips.h"

#include <string.h>

enum { MAX_ROUNDS = 24, LONGEST_WAIT = 6000000 };

/* A start that polls through a long delay looks like firmware at rest. */
static bool wait_longer(sandbox *box, wiring *guess) {
    if (talk_judge(box, guess).works) {
        return false;
    }
    sandbox_boot(box, guess);
    int coverage = box->now.coverage;
    wiring patient = *guess;
    patient.longest_wait = LONGEST_WAIT;
    sandbox_boot(box, &patient);
    if (box->now.coverage <= coverage || box->now.longest_calm <= guess->longest_wait) {
        return false;
    }
    guess->longest_wait = (int)box->now.longest_calm;
    return true;
}

/* A terminal that is switched off line does not poll its receiver, so no flip there shows it. */
static bool assume_receiver(sandbox *box, wiring *guess) {
    if (guess->usart.control == NOWHERE || guess->channels[LINE].present) {
        return false;
    }
    wiring other = *guess;
    other.channels[LINE] = (channel){.present = true,
                                     .ready = {guess->usart.control, STATUS_RXRDY, POLLED},
                                     .data = guess->usart.data};
    if (!levels_improve(box, &other, false) || !talk_judge(box, &other).replies[LINE].taken) {
        return false;
    }
    *guess = other;
    return true;
}

static bool take_a_step(sandbox *box, wiring *guess) {
    sandbox_boot(box, guess);
    return chips_find(&box->now.journal, guess) || channels_find(box, guess) ||
           levels_improve(box, guess, false) || channels_find_transmitter(box, guess) ||
           assume_receiver(box, guess) || levels_improve(box, guess, true) ||
           wait_longer(box, guess);
}

static verdict search_from(sandbox *box, wiring *guess) {
    for (int round = 0; round < MAX_ROUNDS && !sandbox_is_spent(box) && take_a_step(box, guess);) {
        round++;
    }
    return talk_judge(box, guess);
}

/* Whether a cell far from any RAM is written. If it is read too, it may be a variable, or a latch
 * and a buffer at one address. */
static bool has_lone_cells(const sandbox_state *state, const wiring *guess) {
    for (int at = 0; at < FIRST_PORT; at++) {
        if (state->marks[at] & MARK_WRITTEN && !sandbox_page_is_ram(state, at >> 8) &&
            !guess->device_pages[at >> 8]) {
            return true;
        }
    }
    return false;
}

/* Searches again from another premise, and keeps the result if it works and is `margin` better. */
static void search_again(sandbox *box, wiring premise, int margin, wiring *found, verdict *best) {
    verdict result = search_from(box, &premise);
    if (result.works && result.score > best->score + margin) {
        *found = premise;
        *best = result;
    }
}

static bool has_chips_in_memory(sandbox *box, wiring guess) {
    sandbox_boot(box, &guess);
    chips_find(&box->now.journal, &guess);
    return memchr(guess.device_pages, true, sizeof guess.device_pages) != NULL;
}

/* Firmware cannot do without its variables. So if it works while no lone cell reads back, they
 * are latches; and that is the likelier where chips are in memory too. */
verdict search_wiring(sandbox *box, uint16_t entry, wiring *found) {
    const wiring unknown = wiring_unknown(entry);
    bool shares = has_chips_in_memory(box, unknown);
    *found = unknown;
    found->latches_share_addresses = shares;
    verdict best = search_from(box, found);
    wiring premise = unknown;
    bool is_whole = best.replies[LINE].pitch > 0 && best.replies[KEYS].sent;
    if (!(shares && is_whole) && has_lone_cells(&box->now, found)) {
        premise.latches_share_addresses = !shares;
        search_again(box, premise, shares ? SCORE_MATTERS : -SCORE_MATTERS / 5, found, &best);
    }
    if (!best.works) {
        premise = unknown;
        premise.open_bus = 0;
        search_again(box, premise, 0, found, &best);
    }
    return best;
}
