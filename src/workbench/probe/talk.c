#include "workbench/probe/talk.h"

#include <stdlib.h>
#include <string.h>

enum {
    LINES = 4,
    BLANKS = 8,
    MAX_SHOWN = 32,
    FLOOD_STEPS = 1500,
    MAX_STORES = 256,
    NARROWEST_ROW = 16,
    WIDEST_PITCH = 1024
};

typedef struct listener {
    const sandbox *box;
    place source;
    uint8_t given;
    uint16_t read_by;
    bool sent_break;
    int count;
    bus_access stores[MAX_STORES]; /* of the marker that was given last */
    bool is_fresh[FIRST_PORT]; /* written since the talk began: a memory test leaves markers too */
} listener;

static bool is_marker(uint8_t code) {
    return (code & 0x7F) == MARKER || (code & 0x7F) == OTHER_MARKER;
}

static void listen(void *context, const bus_access *access) {
    listener *heard = context;
    if (!access->is_write && access->at == heard->source) {
        heard->read_by = access->pc;
    }
    if (access->is_write && access->at < FIRST_PORT) {
        heard->is_fresh[access->at] = true;
    }
    if (!access->is_write || access->is_stack) {
        return;
    }
    heard->sent_break |= access->at == heard->box->wiring.usart.control &&
                         (access->value & (COMMAND_BREAK | COMMAND_RESET)) == COMMAND_BREAK;
    if (is_marker(access->value) && (access->value & 0x7F) == heard->given &&
        heard->count < MAX_STORES) {
        heard->stores[heard->count++] = *access;
    }
}

/* Whether this is the first store by an instruction that has stored both markers. */
static bool stored_both(const listener *heard, const bus_access *store) {
    bool both = false;
    for (const bus_access *other = heard->stores; other < heard->stores + heard->count; other++) {
        if (other->pc == store->pc && other < store) {
            return false;
        }
        both |= other->pc == store->pc && (other->value ^ store->value) & 0x7F;
    }
    return both;
}

/* By the same instruction; the store itself where it is the last. */
static const bus_access *next_store(const listener *heard, const bus_access *store) {
    for (const bus_access *other = store + 1; other < heard->stores + heard->count; other++) {
        if (other->pc == store->pc) {
            return other;
        }
    }
    return store;
}

static void follow_stores(const listener *heard, reply *result) {
    const usart_wiring *usart = &heard->box->wiring.usart;
    for (const bus_access *store = heard->stores; store < heard->stores + heard->count; store++) {
        if (store->at == usart->data && store->value & 0x80) {
            result->parities |= (store->value & 0x7F) == MARKER ? 1U : 2U;
        }
        if (!stored_both(heard, store)) {
            continue;
        }
        result->stores++;
        result->sent |= store->at == usart->data;
        result->echoed |= store->at == heard->source;
        bool is_latch = store->is_device && !(heard->box->now.marks[store->at] & MARK_READ_BACK);
        bool moves_on = store->at < FIRST_PORT && next_store(heard, store)->at == store->at + 1;
        if (moves_on && !(heard->box->now.marks[store->at] & MARK_READ_BACK)) {
            result->runs_from = store->at;
        } else if (is_latch && !moves_on && store->at != usart->data &&
                   store->at != heard->source) {
            result->copied_to = store->at;
        }
    }
}

/* A stack or a buffer may hold markers too, but no blanks after them. */
static bool is_before_blanks(const sandbox *box, int at) {
    const sandbox_state *now = &box->now;
    int run = 0;
    for (int cell = at + 1; cell < at + 2 * NARROWEST_ROW && cell < FIRST_PORT && run < BLANKS;
         cell++) {
        if (now->cells[cell] == now->cells[at]) {
            return false;
        }
        run = now->cells[cell] == now->cells[cell - 1] ? run + 1 : 0;
    }
    return run == BLANKS;
}

static int list_shown(const listener *heard, uint8_t marker, int cells[MAX_SHOWN]) {
    const sandbox *box = heard->box;
    int count = 0;
    for (int at = 0; at < FIRST_PORT && count < MAX_SHOWN; at++) {
        if (heard->is_fresh[at] && (box->now.cells[at] & 0x7F) == marker &&
            is_before_blanks(box, at)) {
            cells[count++] = at;
        }
    }
    return count;
}

/* Scrolling may have moved the markers since they were stored, but not far. */
static bool find_store(const listener *heard, int first, int pitch, uint8_t marker, reply *result) {
    int nearest = LINES * pitch;
    for (const bus_access *store = heard->stores; store < heard->stores + heard->count; store++) {
        int distance = abs(store->at - first);
        if ((store->value & 0x7F) == marker && distance < nearest && store->at < FIRST_PORT) {
            nearest = distance;
            result->shown_by = store->pc;
        }
    }
    result->pitch = nearest < LINES * pitch ? pitch : 0;
    result->marker = marker;
    return result->pitch > 0;
}

/* Three markers at even distances. */
static bool find_column(const listener *heard, uint8_t marker, reply *result) {
    int cells[MAX_SHOWN], count = list_shown(heard, marker, cells);
    for (int a = 0; a < count; a++) {
        for (int b = a + 1; b < count; b++) {
            for (int c = b + 1, pitch = cells[b] - cells[a]; c < count; c++) {
                if (pitch >= NARROWEST_ROW && pitch <= WIDEST_PITCH &&
                    cells[c] - cells[b] == pitch &&
                    find_store(heard, cells[a], pitch, marker, result)) {
                    return true;
                }
            }
        }
    }
    return false;
}

/* Firmware that ignores the supposed ready bit takes each character over and over. */
static bool is_flooded(sandbox *box, const listener *heard) {
    int before = heard->count, again = 0;
    for (int step = 0; step < FLOOD_STEPS && before > 0; step++) {
        sandbox_step(box);
    }
    for (int i = before; i < heard->count; i++) {
        again += heard->stores[i].pc == heard->stores[0].pc;
    }
    return again > 0 || heard->count == MAX_STORES;
}

static reply talk_with(sandbox *box, channel_name way, const char *line_end) {
    listener heard = {.box = box, .source = box->wiring.channels[way].data};
    reply result = {.copied_to = NOWHERE, .line_end = line_end};
    box->watcher = listen;
    box->context = &heard;
    const char line[] = {MARKER, OTHER_MARKER, line_end[0], line_end[1], 0};
    for (size_t i = 0, length = strlen(line); i < LINES * length; i++) {
        heard.given = (uint8_t)line[i % length];
        if (!sandbox_give(box, way, heard.given)) {
            result.stuck = result.taken && !box->now.crashed;
            break;
        }
        result.taken = true;
        if (i == 0 && is_flooded(box, &heard)) {
            heard.count = 0;
            result.taken = false;
            break;
        }
    }
    box->watcher = NULL;
    result.sent_break = heard.sent_break;
    result.read_by = heard.read_by;
    follow_stores(&heard, &result);
    if (result.stores > 0 && !find_column(&heard, MARKER, &result)) {
        find_column(&heard, OTHER_MARKER, &result);
    }
    return result;
}

/* A host ends a line with CR and LF. A person types CR, unless the keys go straight to a screen. */
reply talk(sandbox *box, channel_name way) {
    reply first = talk_with(box, way, way == LINE ? "\r\n" : "\r");
    if (way == LINE || first.pitch > 0 || first.stores == 0) {
        return first;
    }
    reply second = talk_with(box, way, "\r\n");
    return second.pitch > 0 ? second : first;
}

/* A terminal as it is usually set: no local echo, no parity, and one row for a line. */
static int score_habits(const reply *line, const reply *keys) {
    int score = -keys->pitch / 8 - line->pitch / 8;
    score -= line->pitch > 0 && keys->pitch > 0 && keys->sent ? 100 : 0;
    score -= 20 * __builtin_popcount(line->parities | keys->parities);
    return score - (line->sent_break || keys->sent_break ? 200 : 0);
}

static int toggling_bits(const wiring *guess) {
    int count = 0;
    for (int i = 0; i < guess->input_count; i++) {
        count += __builtin_popcount(guess->inputs[i].toggling);
    }
    return count;
}

/* Until something works, getting further into the code is progress. From then on, the wiring that
 * stirs up the least code is the one at rest. */
verdict talk_judge(sandbox *box, const wiring *guess) {
    verdict result = {0};
    int coverage = 0;
    bool crashed = false;
    for (int way = 0; way < CHANNEL_COUNT; way++) {
        result.replies[way].copied_to = NOWHERE;
        if (way == LINE || guess->channels[way].present) {
            sandbox_boot(box, guess);
        }
        if (guess->channels[way].present) {
            result.replies[way] = talk(box, (channel_name)way);
        }
        coverage += box->now.coverage;
        crashed |= box->now.crashed;
    }
    const reply *line = &result.replies[LINE], *keys = &result.replies[KEYS];
    bool line_works = line->pitch > 0 || line->sent;
    bool keys_work = keys->sent || keys->echoed || keys->pitch > 0;
    int feats = 2 * (line->pitch > 0 || keys->pitch > 0) + 2 * line_works + keys_work;
    result.works = feats > 0;
    bool line_is_stuck = line->taken && !line_works && (line->stores > 0 || line->stuck);
    if (!result.works || line_is_stuck) {
        result.score = 1000 * (line->stores + (result.works ? 0 : keys->stores)) + coverage -
                       toggling_bits(guess);
    } else {
        result.score =
            SCORE_MATTERS + 1000 * (score_habits(line, keys) - toggling_bits(guess)) - coverage;
    }
    result.score += 2 * SCORE_MATTERS * feats - (crashed ? 400000 : 0);
    return result;
}
