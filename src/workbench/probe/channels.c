/* How characters and ticks come in. With the firmware at rest, each interrupt is raised and each
 * input bit flipped. What the firmware then reads is a candidate, which a conversation tests. */
#include "workbench/probe/chips.h"
#include "workbench/probe/search.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_TOUCHED = 12, POLLING_STEPS = 12000, HANDLER_STEPS = 20000, OUT = 0xD3, STA = 0x32 };

typedef struct trace {
    int read_count, write_count;
    bus_access reads[MAX_TOUCHED], writes[MAX_TOUCHED]; /* the first of each device */
    bool writes_ram, returned;
} trace;

typedef struct hunt {
    sandbox *box;
    const wiring *guess;
    sandbox_state rest;
    wiring best, with_tick;
    int best_score, best_vector, score_now;
    int tick_rank; /* 0 until one is found */
    bool found;
    bool lenient; /* a handler that only ends a halt need not keep the registers */
} hunt;

static bool lists(const bus_access *list, int count, place at) {
    for (int i = 0; i < count; i++) {
        if (list[i].at == at) {
            return true;
        }
    }
    return false;
}

static void record(void *context, const bus_access *access) {
    trace *seen = context;
    bus_access *list = access->is_write ? seen->writes : seen->reads;
    int *count = access->is_write ? &seen->write_count : &seen->read_count;
    seen->writes_ram |= access->is_write && !access->is_stack;
    if (access->is_device && *count < MAX_TOUCHED && !lists(list, *count, access->at)) {
        list[(*count)++] = *access;
    }
}

/* A handler comes back with interrupts on and the registers as they were. A subroutine at a
 * restart address does neither. */
static bool run_handler(sandbox *box, int vector, bool lenient, trace *seen) {
    sandbox_state *now = &box->now;
    i8080 before = now->cpu;
    now->forced_vector = vector;
    for (int step = 0; step < HANDLER_STEPS && now->forced_vector != POLLED; step++) {
        before = now->cpu;
        *seen = (trace){0};
        sandbox_step(box);
    }
    if (now->forced_vector != POLLED || now->cells[now->cpu.pc] == 0xFF) {
        *seen = (trace){0};
        return false;
    }
    const i8080 *cpu = &now->cpu;
    for (int step = 0; step < HANDLER_STEPS && !now->crashed; step++) {
        sandbox_step(box);
        if (cpu->pc == before.pc && cpu->sp == before.sp) {
            return (lenient && before.halted) ||
                   (cpu->inte && cpu->a == before.a && cpu->hl == before.hl &&
                    cpu->de == before.de && cpu->bc == before.bc);
        }
    }
    return false;
}

static trace run_trace(hunt *h, const wiring *guess, int vector) {
    sandbox *box = h->box;
    trace seen = {.returned = true};
    box->now = h->rest;
    box->wiring = *guess;
    box->watcher = record;
    box->context = &seen;
    if (vector == POLLED) {
        for (int step = 0; step < POLLING_STEPS && !box->now.crashed; step++) {
            sandbox_step(box);
        }
    } else {
        box->wiring.tick.present = box->now.tick_due = false;
        seen.returned = run_handler(box, vector, h->lenient, &seen);
    }
    box->watcher = NULL;
    return seen;
}

static bool rom_writes(const rom_image *rom, place at) {
    const uint8_t out[] = {OUT, (uint8_t)at}, sta[] = {STA, (uint8_t)at, (uint8_t)(at >> 8)};
    return at >= FIRST_PORT ? memmem(rom->bytes, (size_t)rom->size, out, sizeof out) != NULL
                            : memmem(rom->bytes, (size_t)rom->size, sta, sizeof sta) != NULL;
}

/* Whether the channel is an 8251's receiver, which then becomes the board's. One that another ROM
 * or a later command sets up shows only in its status: RxRDY is bit 1, and high. */
static bool is_receiver(const hunt *h, wiring *guess, const channel *way) {
    const journal *log = &h->rest.journal;
    usart_wiring usart = {way->ready.at, way->data, .seen_running = true, .tx_vector = POLLED};
    const input *status = wiring_input(guess, way->ready.at);
    bool like_rxrdy = status && way->ready.mask == STATUS_RXRDY && !(status->idle & STATUS_RXRDY);
    if (like_rxrdy && usart_is_set_up_at(log, way->ready.at, &usart)) {
        guess->usart = usart;
        return true;
    }
    if (way->data == guess->usart.data) {
        return true;
    }
    if (!like_rxrdy || guess->usart.control != NOWHERE || (way->ready.at ^ way->data) != 1 ||
        !(rom_writes(&h->box->rom, way->data) || rom_writes(&h->box->rom, way->ready.at)) ||
        acia_is_set_up_at(log, way->ready.at)) {
        return false;
    }
    guess->usart = usart;
    *wiring_edit_input(guess, usart.control) =
        (input){usart.control, STATUS_AT_REST, .fixed = 0xFF};
    return true;
}

static void claim(wiring *guess, alert event) {
    input *flags = event.at == NOWHERE ? NULL : wiring_edit_input(guess, event.at);
    if (flags) {
        flags->fixed |= event.mask;
        flags->toggling &= (uint8_t)~event.mask;
    }
}

/* The weaker the circumstances, the more the conversation must show. It may not get far while
 * other inputs are still at the wrong level. */
static bool proves(const reply *answer, const wiring *guess, channel_name name) {
    const channel *way = &guess->channels[name];
    if (way->ready.at == way->data) {
        return answer->sent || answer->echoed || answer->pitch > 0;
    }
    if (answer->stores > 0) {
        return true;
    }
    bool is_one_chip = __builtin_popcount((unsigned)(way->data ^ guess->usart.control)) == 1;
    return name == LINE ? answer->taken && is_one_chip : answer->stuck && way->ready.at != NOWHERE;
}

/* `quiet` is the guess with the ready bit at the level at which nothing is read. */
static void try_channel(hunt *h, const wiring *quiet, alert ready, const bus_access *read) {
    for (int inverted = 0; inverted <= 0xFF; inverted += 0xFF) {
        wiring guess = *quiet;
        channel way = {true, ready, read->at, (uint8_t)inverted};
        channel_name name = is_receiver(h, &guess, &way) ? LINE : KEYS;
        bool is_taken = quiet->channels[name].present || read->at == quiet->channels[LINE].data ||
                        read->at == quiet->channels[KEYS].data;
        bool on_other_chip = wiring_is_chip(&guess, read->at) || wiring_is_chip(&guess, ready.at);
        if (is_taken || (name == LINE && inverted) || (name == KEYS && on_other_chip) ||
            sandbox_is_spent(h->box)) {
            return;
        }
        guess.channels[name] = way;
        claim(&guess, ready);
        verdict result = talk_judge(h->box, &guess);
        const reply *answer = &result.replies[name];
        bool is_proven = proves(answer, &guess, name);
        /* A later vector must do more, not only the same by falling into the handler. */
        int margin = ready.vector == h->best_vector ? 0 : SCORE_MATTERS;
        bool does_harm = result.score < h->score_now - SCORE_MATTERS;
        if (is_proven && !does_harm && (!h->found || result.score > h->best_score + margin)) {
            h->best = guess;
            h->best_vector = ready.vector;
            h->best_score = result.score;
            h->found = true;
        }
    }
}

/* Of several handlers that might be the tick's, it is the one that clears something, and that has
 * the least to do with inputs. */
static void try_tick(hunt *h, const wiring *quiet, alert due, place done, const trace *handler) {
    int rank = 1 + (done != NOWHERE ? 2 * MAX_TOUCHED : MAX_TOUCHED) - handler->read_count;
    if (quiet->tick.present || rank <= h->tick_rank || wiring_is_chip(quiet, due.at) ||
        wiring_is_chip(quiet, done)) {
        return;
    }
    wiring guess = *quiet;
    guess.tick = (tick_wiring){true, due, done};
    claim(&guess, due);
    /* Its handler is more code, which costs a little of the score. */
    if (talk_judge(h->box, &guess).score > h->score_now - 5000) {
        h->with_tick = guess;
        h->tick_rank = rank;
    }
}

static bool is_latch(const hunt *h, const bus_access *write) {
    return write->at >= FIRST_PORT || (!(h->box->now.marks[write->at] & MARK_READ_BACK) &&
                                       !sandbox_page_is_ram(&h->box->now, write->at >> 8));
}

/* What the firmware does with the bit at one level, and not at the other. */
static void compare(hunt *h, const wiring *quiet, alert event, const trace *calm,
                    const trace *stirred) {
    bool reads_more = false;
    for (int i = 0; i < stirred->read_count; i++) {
        if (!lists(calm->reads, calm->read_count, stirred->reads[i].at)) {
            try_channel(h, quiet, event, &stirred->reads[i]);
            reads_more = true;
        }
    }
    for (int i = 0; i < stirred->write_count && stirred->writes_ram; i++) {
        place done = stirred->writes[i].at;
        bool is_new = !lists(calm->writes, calm->write_count, done);
        /* Outside a handler, a flag with its own reset is taken for a tick only beside that. */
        bool is_plausible = event.vector != POLLED || (done == event.at && !reads_more);
        if (is_new && is_plausible && is_latch(h, &stirred->writes[i])) {
            try_tick(h, quiet, event, done, stirred);
            break;
        }
    }
}

static void flip_bits(hunt *h, int vector, const trace *base, const bus_access *read) {
    for (int bit = 0; bit < 8; bit++) {
        wiring flipped = *h->guess, same = *h->guess;
        input *flags = wiring_edit_input(&flipped, read->at);
        alert event = {read->at, (uint8_t)(1 << bit), vector};
        if (!flags || !wiring_edit_input(&same, read->at) || flags->fixed & event.mask) {
            continue;
        }
        flags->idle ^= event.mask;
        trace other = run_trace(h, &flipped, vector);
        if (other.returned) {
            compare(h, &same, event, base, &other);
        }
        if (base->returned) {
            compare(h, &flipped, event, &other, base);
        }
        if (bit == 7 && base->returned && !wiring_is_chip(h->guess, read->at)) {
            try_channel(h, &same, event, read); /* a strobe beside seven data bits */
            try_channel(h, &flipped, event, read);
        }
    }
}

static bool vector_is_used(const wiring *guess, int vector) {
    return guess->channels[LINE].ready.vector == vector ||
           guess->channels[KEYS].ready.vector == vector;
}

static void try_vector(hunt *h, int vector) {
    trace base = run_trace(h, h->guess, vector);
    /* A handler that does not return may be waiting for its own cause. */
    for (int i = 0; i < base.read_count; i++) {
        flip_bits(h, vector, &base, &base.reads[i]);
    }
    if (!base.returned || vector == POLLED) {
        return;
    }
    place done = NOWHERE;
    for (int i = base.write_count - 1; i >= 0; i--) {
        done = is_latch(h, &base.writes[i]) ? base.writes[i].at : done;
    }
    const alert bare = {NOWHERE, 0, vector};
    for (int i = 0; i < base.read_count; i++) {
        try_channel(h, h->guess, bare, &base.reads[i]);
    }
    bool reads_a_channel = lists(base.reads, base.read_count, h->guess->usart.data) ||
                           lists(base.reads, base.read_count, h->guess->channels[KEYS].data);
    bool is_own_handler = !vector_is_used(h->guess, vector) || base.read_count > 0;
    if (base.writes_ram && !reads_a_channel && is_own_handler) {
        try_tick(h, h->guess, bare, done, &base);
    }
}

/* From the top: an empty restart slides into the next, and RST 7 needs no extra parts. */
static void try_restarts(hunt *h) {
    for (int vector = 7; vector > 0; vector--) {
        try_vector(h, vector);
    }
}

bool channels_find(sandbox *box, wiring *guess) {
    hunt *h = calloc(1, sizeof *h);
    if (!h) {
        return false;
    }
    h->box = box;
    h->guess = guess;
    h->score_now = talk_judge(box, guess).score;
    sandbox_boot(box, guess);
    h->rest = box->now;
    if (!h->rest.crashed) {
        try_vector(h, POLLED);
        try_restarts(h);
        h->lenient = h->rest.cpu.halted && !h->found && !h->tick_rank &&
                     !guess->channels[LINE].present && !guess->channels[KEYS].present;
        if (h->lenient) {
            try_restarts(h);
        }
    }
    /* Ticks may take the start further, to where a doubtful channel explains itself. */
    bool is_rival = h->found && h->with_tick.tick.due.vector == h->best_vector;
    bool takes_tick = h->tick_rank && !is_rival && (!h->found || h->best_score < SCORE_MATTERS);
    bool changed = h->found || takes_tick;
    *guess = takes_tick ? h->with_tick : h->found ? h->best : *guess;
    free(h);
    return changed;
}

bool channels_find_transmitter(sandbox *box, wiring *guess) {
    if (guess->usart.control == NOWHERE || guess->usart.tx_vector != POLLED) {
        return false;
    }
    verdict now = talk_judge(box, guess);
    for (int vector = 7; vector > 0 && !now.replies[LINE].sent && !now.replies[KEYS].sent;
         vector--) {
        wiring other = *guess;
        other.usart.tx_vector = vector;
        verdict then = talk_judge(box, &other);
        if (then.score > now.score && (then.replies[LINE].sent || then.replies[KEYS].sent)) {
            *guess = other;
            return true;
        }
    }
    return false;
}
