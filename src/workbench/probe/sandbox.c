#include "workbench/probe/sandbox.h"

#include "chips/ticks.h"

#include <stdlib.h>
#include <string.h>

enum {
    RAM_PAGE_USE = 20, /* no board has so many latches in a page */
    JOURNAL_UNIT = 16,
    TICK_T_STATES = 40960,
    TOGGLE_T_STATES = 331,
    PRELUDE_INTERVAL = 8192,

    RST_0 = 0xC7,
    RST_7 = 0xFF,
};

/* How many instructions may pass with nothing new before the firmware counts as at rest. */
typedef struct patience {
    int64_t polling, interruptible, in_all;
    int ticks; /* or so many ticks in a halt */
} patience;

static const patience after_a_character = {1500, 4000, 400000, 3};
static const patience after_reset = {40000, 200000, 16000000, 200};

bool sandbox_page_is_ram(const sandbox_state *state, int page) {
    return state->page_use[page] >= RAM_PAGE_USE;
}

bool sandbox_is_spent(const sandbox *box) {
    return box->steps > box->allowance;
}

static void note(sandbox *box, const bus_access *access) {
    sandbox_state *now = &box->now;
    uint8_t *marks = &now->marks[access->at];
    bool repeats_a_read = !access->is_write && *marks >= 4 * JOURNAL_UNIT;
    if (access->is_device && !repeats_a_read && *marks < 15 * JOURNAL_UNIT &&
        now->journal.count < JOURNAL_SIZE) {
        *marks += JOURNAL_UNIT;
        now->journal.entries[now->journal.count++] = *access;
    }
    if (box->watcher) {
        box->watcher(box->context, access);
    }
}

static void make_ram(sandbox_state *now, int page) {
    now->page_use[page] = RAM_PAGE_USE;
    int kept = 0;
    for (int i = 0; i < now->journal.count; i++) {
        if (now->journal.entries[i].at >> 8 != page) {
            now->journal.entries[kept++] = now->journal.entries[i];
        }
    }
    now->journal.count = kept;
}

static void touch(sandbox *box, place at) {
    if (box->stamps[at] != box->epoch) {
        box->stamps[at] = box->epoch;
        box->now.last_new_t = box->now.cpu.t;
        box->now.longest_calm = later(box->now.longest_calm, box->calm);
        box->calm = box->polls = 0;
    }
}

static void write_place(sandbox *box, bus_access access) {
    sandbox_state *now = &box->now;
    int page = access.at >> 8;
    bool in_rom = rom_holds(&box->rom, access.at);
    if (access.at < FIRST_PORT && !in_rom && !sandbox_page_is_ram(now, page) &&
        !box->wiring.device_pages[page]) {
        if (!(now->marks[access.at] & MARK_WRITTEN)) {
            now->page_use[page]++;
        }
        if (access.is_stack || sandbox_page_is_ram(now, page)) {
            make_ram(now, page);
        }
    }
    access.is_device = access.at >= FIRST_PORT || (!in_rom && !sandbox_page_is_ram(now, page));
    now->writes_rom |= in_rom;
    if (!in_rom) {
        box->changes += now->cells[access.at] != access.value;
        now->cells[access.at] = access.value;
        now->marks[access.at] |= MARK_WRITTEN;
    }
    now->tick_due &= access.at != box->wiring.tick.done;
    touch(box, access.at);
    note(box, &access);
}

static uint8_t alert_bits(const alert *event, bool active, place at) {
    return active && event->at == at ? event->mask : 0;
}

static uint8_t read_input(sandbox *box, place at) {
    sandbox_state *now = &box->now;
    const wiring *guess = &box->wiring;
    const input *known = wiring_input(guess, at);
    uint8_t value = known ? known->idle : guess->open_bus;
    if (known && known->toggling) {
        value ^= now->cpu.t / TOGGLE_T_STATES % 2 ? known->toggling : 0;
        box->changes++;
    }
    value ^= alert_bits(&guess->tick.due, now->tick_due, at);
    for (int way = 0; way < CHANNEL_COUNT; way++) {
        const channel *source = &guess->channels[way];
        value ^= alert_bits(&source->ready, now->waiting[way], at);
        if (source->data == at) {
            uint8_t flag = alert_bits(&source->ready, true, at);
            value = (uint8_t)((value & flag) | ((now->codes[way] ^ source->inverted) & ~flag));
            box->changes += now->waiting[way];
            now->waiting[way] = false;
        }
    }
    if (at != guess->usart.control && at != guess->usart.data && wiring_is_chip(guess, at)) {
        value = (uint8_t)(-now->cpu.t / 2); /* a counter */
        box->changes++;
    }
    now->marks[at] |= MARK_INPUT;
    box->polls++;
    return value;
}

static bool reads_back(const sandbox *box, int page) {
    bool near_ram = false;
    for (int other = page & ~3; other <= (page | 3); other++) {
        near_ram |= sandbox_page_is_ram(&box->now, other);
    }
    return !box->wiring.device_pages[page] && (near_ram || !box->wiring.latches_share_addresses);
}

static uint8_t read_place(sandbox *box, bus_access access) {
    sandbox_state *now = &box->now;
    int page = access.at >> 8;
    bool written = now->marks[access.at] & MARK_WRITTEN;
    access.value = now->cells[access.at];
    if (rom_holds(&box->rom, access.at)) {
        return access.value;
    }
    bool is_ram = access.at < FIRST_PORT && sandbox_page_is_ram(now, page);
    box->consulted |= !is_ram;
    if (is_ram || (access.at < FIRST_PORT && written && reads_back(box, page))) {
        now->marks[access.at] |= written ? MARK_READ_BACK : 0;
        now->reads_junk |= !written;
    } else {
        access.is_device = true;
        access.value = read_input(box, access.at);
    }
    note(box, &access);
    return access.value;
}

static int requested_vector(const sandbox *box) {
    const sandbox_state *now = &box->now;
    const wiring *guess = &box->wiring;
    if (now->forced_vector != POLLED) {
        return now->forced_vector;
    }
    for (int way = 0; way < CHANNEL_COUNT; way++) {
        if (now->waiting[way] && guess->channels[way].ready.vector != POLLED) {
            return guess->channels[way].ready.vector;
        }
    }
    if (now->tick_due && guess->tick.due.vector != POLLED) {
        return guess->tick.due.vector;
    }
    bool may_send =
        guess->usart.tx_vector != POLLED && now->cells[guess->usart.control] & COMMAND_TXEN;
    return may_send ? guess->usart.tx_vector : POLLED;
}

static uint8_t acknowledge(sandbox *box) {
    int vector = requested_vector(box);
    const tick_wiring *tick = &box->wiring.tick;
    box->now.forced_vector = POLLED;
    box->now.tick_due &= tick->done != NOWHERE || tick->due.vector != vector;
    return (uint8_t)(RST_0 | (vector & 7) << 3);
}

static void bus_cycle(void *context, i8080_cycle *cycle) {
    sandbox *box = context;
    bus_access access = {.at = cycle->address, .pc = box->now.cpu.instruction};
    access.is_stack = cycle->status == I8080_STACK_READ || cycle->status == I8080_STACK_WRITE;
    if (cycle->status == I8080_INPUT || cycle->status == I8080_OUTPUT) {
        access.at = FIRST_PORT + (cycle->address & 0xFF);
    }
    cycle->waits = 0;
    switch (cycle->status) {
    case I8080_HALT: break;
    case I8080_ACKNOWLEDGE:
    case I8080_ACKNOWLEDGE_HALTED: cycle->data = acknowledge(box); break;
    case I8080_WRITE:
    case I8080_STACK_WRITE:
    case I8080_OUTPUT:
        access.is_write = true;
        access.value = cycle->data;
        write_place(box, access);
        break;
    default: cycle->data = read_place(box, access);
    }
}

static void enter(sandbox *box, uint16_t pc) {
    sandbox_state *now = &box->now;
    bool is_code = rom_holds(&box->rom, pc) || now->marks[pc] & MARK_WRITTEN;
    now->crashed |= !is_code || (pc == 7 * 8 && now->cells[pc] == RST_7);
    now->coverage += !(now->marks[pc] & MARK_EXECUTED);
    now->marks[pc] |= MARK_EXECUTED;
    touch(box, pc);
}

void sandbox_step(sandbox *box) {
    sandbox_state *now = &box->now;
    box->steps++;
    box->calm++;
    if (box->wiring.tick.present && now->cpu.t >= now->next_tick) {
        now->tick_due = true;
        now->next_tick = now->cpu.t + TICK_T_STATES;
    }
    now->cpu.int_pin = now->cpu.inte && requested_vector(box) != POLLED;
    box->consulted |= now->cpu.inte;
    if (now->cpu.halted && !now->cpu.int_pin) {
        now->cpu.t = now->next_tick > now->cpu.t ? now->next_tick : now->cpu.t;
        return;
    }
    if (!now->cpu.halted) {
        enter(box, now->cpu.pc);
    }
    if (!now->crashed) {
        i8080_run(&now->cpu, &box->bus, now->cpu.t + 1);
    }
}

static bool same_registers(const i8080 *a, const i8080 *b) {
    return a->pc == b->pc && a->hl == b->hl && a->de == b->de && a->bc == b->bc && a->a == b->a &&
           a->f == b->f && a->sp == b->sp && a->inte == b->inte && a->halted == b->halted;
}

static bool has_waited_enough(const sandbox *box, const patience *limit, int naps) {
    const sandbox_state *now = &box->now;
    if (now->waiting[LINE] || now->waiting[KEYS]) {
        return box->calm > 25 * limit->interruptible;
    }
    return naps > limit->ticks || (box->polls >= 8 && box->calm > limit->polling) ||
           (now->cpu.inte && box->calm > limit->interruptible);
}

static void settle(sandbox *box, const patience *limit, bool keeps_prelude) {
    sandbox_state *now = &box->now;
    box->epoch++;
    box->calm = box->polls = 0;
    /* Brent's way to find a loop that changes nothing. */
    i8080 before = now->cpu;
    int64_t earlier_changes = -1;
    int naps = 0;
    for (int64_t step = 1; step <= limit->in_all && !now->crashed; step++) {
        bool was_asleep = now->cpu.halted && requested_vector(box) == POLLED;
        sandbox_step(box);
        naps = box->calm == 0 ? 0 : naps + was_asleep;
        bool may_tick = box->wiring.tick.present && (now->cpu.inte || !now->cpu.halted);
        if ((!may_tick && box->changes == earlier_changes && same_registers(&now->cpu, &before)) ||
            has_waited_enough(box, limit, naps)) {
            return;
        }
        if ((step & (step - 1)) == 0 || step % PRELUDE_INTERVAL == 0) {
            before = now->cpu;
            earlier_changes = box->changes;
        }
        if (keeps_prelude && !box->consulted && step % PRELUDE_INTERVAL == 0) {
            box->prelude = *now;
        }
    }
}

void sandbox_settle(sandbox *box) {
    settle(box, &after_a_character, false);
}

bool sandbox_give(sandbox *box, channel_name way, uint8_t code) {
    box->now.waiting[way] = true;
    box->now.codes[way] = code;
    sandbox_settle(box);
    bool taken = !box->now.waiting[way];
    box->now.waiting[way] = false;
    return taken;
}

static void power_on(sandbox *box, uint16_t entry) {
    sandbox_state *state = &box->prelude;
    memset(state, 0, sizeof *state);
    memset(state->cells, 0xFF, FIRST_PORT);
    memcpy(state->cells + box->rom.base, box->rom.bytes, (size_t)box->rom.size);
    i8080_reset(&state->cpu);
    state->cpu.pc = entry;
    state->forced_vector = POLLED;
    box->prelude_entry = entry;
}

static void run_from_reset(sandbox *box, const wiring *guess) {
    if (box->prelude_entry != guess->entry) {
        power_on(box, guess->entry);
    }
    box->now = box->prelude;
    box->now.tick_due = false;
    box->now.next_tick = 0;
    box->consulted = false;
    box->now.longest_calm = 0;
    patience limit = after_reset;
    limit.polling += guess->longest_wait;
    limit.interruptible += guess->longest_wait;
    limit.ticks += guess->longest_wait / 100;
    settle(box, &limit, true);
}

static bool starts_alike(const remembered_boot *boot, const wiring *guess) {
    if (!boot->used || !wiring_runs_alike(&boot->wiring, guess)) {
        return false;
    }
    for (place at = 0; at < PLACE_COUNT; at++) {
        if (boot->state.marks[at] & MARK_INPUT && !wiring_rests_alike(&boot->wiring, guess, at)) {
            return false;
        }
    }
    return true;
}

void sandbox_boot(sandbox *box, const wiring *guess) {
    box->wiring = *guess;
    remembered_boot *oldest = box->boots;
    for (remembered_boot *boot = box->boots; boot < box->boots + REMEMBERED_BOOTS; boot++) {
        if (starts_alike(boot, guess)) {
            boot->used = ++box->boot_count;
            box->now = boot->state;
            return;
        }
        oldest = boot->used < oldest->used ? boot : oldest;
    }
    run_from_reset(box, guess);
    oldest->used = ++box->boot_count;
    oldest->wiring = *guess;
    oldest->state = box->now;
}

sandbox *sandbox_new(rom_image rom) {
    sandbox *box = calloc(1, sizeof *box);
    if (!box) {
        return NULL;
    }
    box->rom = rom;
    box->prelude_entry = -1;
    box->bus.cycle = bus_cycle;
    box->bus.context = box;
    for (int page = 0; page < PAGE_COUNT; page++) {
        if (rom_holds(&rom, page << 8) && rom_holds(&rom, page << 8 | 0xFF)) {
            box->bus.ready.read[page] = box->now.cells + (page << 8);
        }
    }
    return box;
}
