/* An 8080 with a ROM, and whatever else the firmware turns out to use.
 *
 * Memory is RAM wherever it is written. Ports, and memory that is read without having been
 * written, are inputs that answer as a wiring says. Devices take no time. So the wiring can change
 * in mid-run, and a guess costs milliseconds where a real board would have to start again. */
#pragma once

#include "chips/i8080.h"
#include "workbench/probe/wiring.h"

#include <stddef.h>

typedef struct rom_image {
    const uint8_t *bytes;
    int size, base;
} rom_image;

static inline bool rom_holds(const rom_image *rom, place at) {
    return at >= rom->base && at < rom->base + rom->size;
}

typedef struct bus_access {
    place at;
    uint16_t pc;
    uint8_t value;
    bool is_write, is_stack;
    bool is_device; /* a port, or a cell that is not known to be RAM */
} bus_access;

enum { JOURNAL_SIZE = 1024 };

/* The first few accesses to each device, in order. */
typedef struct journal {
    int count;
    bus_access entries[JOURNAL_SIZE];
} journal;

enum { MARK_WRITTEN = 1, MARK_READ_BACK = 2, MARK_INPUT = 4, MARK_EXECUTED = 8 };

/* Plain data: a copy is a checkpoint. */
typedef struct sandbox_state {
    i8080 cpu;
    uint8_t cells[PLACE_COUNT]; /* memory, then what was last written to each port */
    uint8_t marks[PLACE_COUNT]; /* MARK_ flags, and above them the count of journal entries */
    uint8_t page_use[PAGE_COUNT];
    journal journal;
    int coverage; /* instructions that have run, each counted once */
    bool crashed, reads_junk, writes_rom;
    bool waiting[CHANNEL_COUNT], tick_due;
    uint8_t codes[CHANNEL_COUNT];
    int forced_vector; /* an interrupt that is asked for until it is taken */
    int64_t next_tick;
    int64_t last_new_t;   /* when the firmware last did something new */
    int64_t longest_calm; /* the most instructions that have run before it did */
} sandbox_state;

typedef void sandbox_watcher(void *context, const bus_access *access);

/* A start that need not be run again for a wiring that answers its reads alike. */
typedef struct remembered_boot {
    int64_t used; /* when last; 0 for an empty slot */
    wiring wiring;
    sandbox_state state;
} remembered_boot;

enum { REMEMBERED_BOOTS = 4 };

typedef struct sandbox {
    rom_image rom;
    wiring wiring;
    sandbox_state now;
    sandbox_watcher *watcher; /* sees all but the reading of ROM; may be NULL */
    void *context;
    int64_t steps; /* ever run: the measure of effort, which is the same on any computer */

    int64_t allowance; /* the steps after which searches stop */

    /* The rest is private. */
    i8080_bus bus;
    sandbox_state prelude; /* the last state from reset that no wiring had a say in */
    int prelude_entry;
    remembered_boot boots[REMEMBERED_BOOTS];
    int64_t boot_count;
    bool consulted;
    uint32_t epoch, stamps[PLACE_COUNT];
    int64_t calm, polls, changes;
} sandbox;

/* Release with free(); NULL when memory is short. The ROM's bytes must outlive it. */
sandbox *sandbox_new(rom_image rom);

/* Runs from reset until the firmware is at rest. */
void sandbox_boot(sandbox *box, const wiring *guess);

/* One instruction, or the time in a halt until the next tick. */
void sandbox_step(sandbox *box);

/* Runs until the firmware does nothing new. */
void sandbox_settle(sandbox *box);

/* Offers a character and settles. Returns whether the firmware read it. */
bool sandbox_give(sandbox *box, channel_name way, uint8_t code);

/* Whether so much of the page was written, or by a stack, that it holds no device. */
bool sandbox_page_is_ram(const sandbox_state *state, int page);

bool sandbox_is_spent(const sandbox *box);
