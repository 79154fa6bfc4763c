#include "workbench/probe/chips.h"

enum { FACTOR_BITS = 0x03, STOP_BITS = 0xC0, SINGLE_SYNC = 0x80, SEVEN_OR_EIGHT_BITS = 0x08 };

/* `expected` counts down to the commands: the mode word is -1, and sync characters 2 and 1. */
static bool follow_set_up(const journal *log, place at, int expected, usart_wiring *usart) {
    bool asynchronous = false, found = false;
    uint8_t mode = 0;
    for (const bus_access *entry = log->entries; entry < log->entries + log->count; entry++) {
        uint8_t word = entry->value;
        if (entry->at != at || !entry->is_write) {
            continue;
        }
        if (expected < 0) {
            mode = word;
            asynchronous = word & FACTOR_BITS && word & STOP_BITS && word & SEVEN_OR_EIGHT_BITS;
            expected = word & FACTOR_BITS ? 0 : word & SINGLE_SYNC ? 1 : 2;
        } else if (expected > 0) {
            expected--;
        } else if (word & COMMAND_RESET) {
            expected = -1;
        } else if (asynchronous && word & (COMMAND_TXEN | COMMAND_RXE) &&
                   !(word & (COMMAND_HUNT | COMMAND_BREAK))) {
            found = true;
            asynchronous = false;
            usart->mode = mode;
            usart->command = word;
            usart->set_up_by = entry->pc;
        }
    }
    return found;
}

bool usart_is_set_up_at(const journal *log, place at, usart_wiring *usart) {
    if (!follow_set_up(log, at, -1, usart) && !follow_set_up(log, at, 0, usart)) {
        return false;
    }
    usart->control = at;
    usart->set_up = true;
    return true;
}

bool acia_is_set_up_at(const journal *log, place at) {
    bool was_reset = false;
    for (const bus_access *entry = log->entries; entry < log->entries + log->count; entry++) {
        if (entry->at == at && entry->is_write) {
            if ((entry->value & 3) != 3) {
                return was_reset;
            }
            was_reset = true;
        }
    }
    return false;
}

static int bytes_to_load(uint8_t control_word) {
    return (control_word >> 4 & 1) + (control_word >> 5 & 1);
}

static int from_bcd(int count) {
    return (count >> 12) * 1000 + (count >> 8 & 15) * 100 + (count >> 4 & 15) * 10 + (count & 15);
}

counter_setting timer_setting(const journal *log, const timer_wiring *timer, int counter) {
    counter_setting setting = {-1, 0};
    uint8_t word = 0;
    int loaded = 0, count = 0;
    for (const bus_access *entry = log->entries; entry < log->entries + log->count; entry++) {
        if (entry->is_write && entry->at == timer->control && entry->value >> 6 == counter &&
            bytes_to_load(entry->value) > 0) {
            word = entry->value;
            setting.mode = word & 4 ? word >> 1 & 3 : word >> 1 & 7;
            loaded = count = 0;
        } else if (entry->is_write && word && entry->at == timer_counter_place(timer, counter)) {
            count |= entry->value << (loaded > 0 || !(word & 0x10) ? 8 : 0);
            if (++loaded == bytes_to_load(word)) {
                setting.count = word & 1 ? from_bcd(count) : count;
                setting.count = setting.count ? setting.count : word & 1 ? 10000 : 65536;
                loaded = count = 0;
            }
        }
    }
    return setting;
}

/* An 8255's mode word reads as a word for counter 2, and its port C as that counter. So counter 2
 * alone must be given a rate, in binary, that is more than a bit pattern. */
static int timer_score(const journal *log, const timer_wiring *timer) {
    for (const bus_access *entry = log->entries; entry < log->entries + log->count; entry++) {
        if (entry->at == timer->control && (!entry->is_write || entry->value >> 6 == 3)) {
            return 0;
        }
    }
    int score = 0;
    for (int counter = 0; counter < 3; counter++) {
        counter_setting setting = timer_setting(log, timer, counter);
        bool makes_a_rate = (setting.mode == 2 || setting.mode == 3) && setting.count > 1;
        score += makes_a_rate ? 2 : setting.count > 0;
    }
    return score;
}

static bool is_first_write(const journal *log, const bus_access *entry) {
    for (const bus_access *earlier = log->entries; earlier < entry; earlier++) {
        if (earlier->at == entry->at && earlier->is_write) {
            return false;
        }
    }
    return entry->is_write;
}

static bool find_timer(const journal *log, wiring *guess) {
    int best = 1;
    for (const bus_access *entry = log->entries; entry < log->entries + log->count; entry++) {
        usart_wiring usart;
        if (!is_first_write(log, entry) || usart_is_set_up_at(log, entry->at, &usart)) {
            continue;
        }
        for (int step = 1; step <= (entry->at < FIRST_PORT ? 0x400 : 0x40); step *= 2) {
            /* Its two address lines are both high for the control word, or both inverted. */
            int lines = entry->at & 3 * step;
            timer_wiring timer = {entry->at, lines ? step : -step, entry->pc};
            int score = lines == 0 || lines == 3 * step || step == 1 ? timer_score(log, &timer) : 0;
            score -= lines != 3 * step || step > 4;
            if (score > best && timer_counter_place(&timer, 0) >= (entry->at & FIRST_PORT)) {
                best = score;
                guess->timer = timer;
            }
        }
    }
    return guess->timer.control != NOWHERE;
}

static void claim_page(wiring *guess, place at) {
    if (at < FIRST_PORT) {
        guess->device_pages[at >> 8] = true;
    }
}

bool chips_find(const journal *log, wiring *guess) {
    bool found = guess->timer.control == NOWHERE && find_timer(log, guess);
    for (int i = 0; found && i <= 3; i++) {
        claim_page(guess, timer_counter_place(&guess->timer, i));
    }
    for (const bus_access *entry = log->entries; entry < log->entries + log->count; entry++) {
        usart_wiring usart = {.data = entry->at ^ 1, .seen_running = true, .tx_vector = POLLED};
        const input *known = wiring_input(guess, entry->at);
        if (!entry->is_write || (known && known->fixed) || wiring_is_chip(guess, entry->at) ||
            !usart_is_set_up_at(log, entry->at, &usart)) {
            continue;
        }
        input *status = wiring_edit_input(guess, entry->at);
        if (status) {
            *status = (input){entry->at, STATUS_AT_REST, .fixed = (uint8_t)~STATUS_RXRDY};
            guess->usart = guess->usart.control == NOWHERE ? usart : guess->usart;
            claim_page(guess, entry->at);
            found = true;
        }
    }
    if (wiring_is_chip(guess, guess->channels[KEYS].data)) {
        guess->channels[KEYS] = wiring_unknown(0).channels[KEYS];
    }
    return found;
}

int usart_clock_factor(const usart_wiring *usart) {
    static const int factors[] = {16, 1, 16, 64};
    return factors[usart->mode & 3];
}
