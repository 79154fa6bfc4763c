#include "workbench/rig/boot.h"

#include "board/inspect.h"
#include "workbench/rig/workers.h"

#include <stdlib.h>
#include <string.h>

enum { CACHE_SIZE = 64 };

/* Firmware may finish its set-up after enabling the receiver, and a frame has to show it. */
static const double GRACE = 0.1;
static const double START_WITHOUT_USART = 1;

typedef struct kept_boot {
    boot_setup setup;
    checkpoint *state;
} kept_boot;

struct booter {
    machine_parts parts;
    boot_setup usual;
    bool prepared;
    checkpoint *after_usual, *before_switches;
    kept_boot cache[CACHE_SIZE];
    int next_slot;
};

boot_setup boot_setup_of(const machine_parts *parts) {
    boot_setup setup = {
        .switches = parts->switches,
        .seed = parts->seed,
        .keyboard = parts->board.keyboard,
        .decay = parts->decay,
        .fault_count = parts->fault_count,
    };
    memcpy(setup.faults, parts->faults, sizeof setup.faults);
    return setup;
}

booter *booter_new(const machine_parts *parts, double start, failure *why) {
    machine *trial = machine_new(parts, why);
    if (!trial) {
        return NULL;
    }
    machine_free(trial);
    booter *b = calloc(1, sizeof *b);
    if (!b) {
        failure_set(why, "not enough memory for a machine");
        return NULL;
    }
    b->parts = *parts;
    b->usual = boot_setup_of(parts);
    b->usual.start = start < 0 && !parts->board.usart.data.present ? START_WITHOUT_USART : start;
    return b;
}

void booter_free(booter *b) {
    if (!b) {
        return;
    }
    for (int i = 0; i < CACHE_SIZE; i++) {
        free(b->cache[i].state);
    }
    free(b->after_usual);
    free(b->before_switches);
    free(b);
}

boot_setup booter_usual(const booter *b) {
    return b->usual;
}

static bool same_but_for_switches(const boot_setup *a, const boot_setup *b) {
    bool same = a->start == b->start && a->seed == b->seed && a->keyboard == b->keyboard &&
                a->decay == b->decay && a->fault_count == b->fault_count;
    for (int i = 0; same && i < a->fault_count; i++) {
        const machine_fault *x = &a->faults[i], *y = &b->faults[i];
        same = x->kind == y->kind && x->address == y->address && x->bit == y->bit &&
               x->value == y->value;
    }
    return same;
}

static machine *power_on(booter *b, const boot_setup *setup, failure *why) {
    machine_parts *parts = &b->parts;
    parts->switches = setup->switches;
    parts->seed = setup->seed;
    parts->board.keyboard = setup->keyboard;
    parts->decay = setup->decay;
    parts->fault_count = setup->fault_count;
    memcpy(parts->faults, setup->faults, sizeof parts->faults);
    return machine_new(parts, why);
}

static void stop_machine(void *context, const machine_event *event) {
    (void)event;
    machine_stop(context);
}

/* Runs the boot on, for a second at most. Returns true once it is over. */
static bool advance(machine *m, double start) {
    workers_progress();
    ticks end = machine_ticks(m, start < 0 ? BOOT_PATIENCE : start);
    machine_listen(m, start < 0 ? EVENT_BIT(EVENT_READY) : 0, stop_machine, m);
    if (machine_now(m) < end) {
        machine_run(m, earlier(end, machine_now(m) + machine_tick_rate(m)));
    }
    machine_listen(m, 0, stop_machine, m);
    return machine_now(m) >= end || (start < 0 && machine_get_status(m).ready);
}

static void grant_grace(machine *m, double start) {
    if (start < 0 && machine_get_status(m).ready) {
        machine_run(m, machine_now(m) + machine_ticks(m, GRACE));
    }
}

/* ---- Finding the first read of a switch ---- */

typedef struct switch_watch {
    machine *m;
    const board_port *ports[BOARD_MAX_PORTS];
    int port_count;
    ticks first_read;
} switch_watch;

static bool reads_any(const board_tap *taps, int count, const bool *signals) {
    for (int i = 0; i < count; i++) {
        if (taps[i].signal != SIGNAL_NONE && signals[taps[i].signal]) {
            return true;
        }
    }
    return false;
}

static bool logic_reads_any(const board_logic *logic, const bool *signals) {
    return reads_any(logic->taps, logic->count, signals);
}

/* Returns false where a switch can change the machine's state without being read. */
static bool find_switch_ports(const board_description *board, switch_watch *watch) {
    bool switched[SIGNAL_COUNT] = {0}, acts_unread = false;
    for (int signal = SIGNAL_SWITCH; signal < SIGNAL_KEY_DATA; signal++) {
        switched[signal] = true;
    }
    for (int i = 0; i < board->wire_count; i++) {
        switched[board->wires[i].signal] = logic_reads_any(&board->wires[i].logic, switched);
    }
    for (int signal = SIGNAL_TIMER_GATE; signal <= SIGNAL_PRINTER_STROBE; signal++) {
        acts_unread |= switched[signal];
    }
    for (int i = 0; i < board->flipflop_count; i++) {
        acts_unread |= logic_reads_any(&board->flipflops[i].logic, switched);
    }
    for (int i = 0; i < board->interrupt_count; i++) {
        acts_unread |= logic_reads_any(&board->interrupts[i].when, switched);
    }
    for (int i = 0; i < board->port_count; i++) {
        if (!board->ports[i].is_output && reads_any(board->ports[i].bits, 8, switched)) {
            watch->ports[watch->port_count++] = &board->ports[i];
        }
    }
    return !acts_unread;
}

static void watch_for_switches(void *context, i8080_cycle *cycle, bool decoded) {
    (void)decoded;
    switch_watch *watch = context;
    bool is_port = cycle->status == I8080_INPUT;
    for (int i = 0; i < watch->port_count; i++) {
        const board_port *port = watch->ports[i];
        int lines = is_port ? port->mask & 0xFF : port->mask;
        if (port->at.is_port == is_port && ((cycle->address ^ port->at.address) & lines) == 0) {
            ticks now = cycle->t * machine_ticks_per_t_state(watch->m);
            watch->first_read = earlier(watch->first_read, now);
        }
    }
}

/* Moves a checkpoint up to a millisecond before `moment`: more than any instruction takes. */
static checkpoint *move_up(machine *m, checkpoint *early, ticks moment) {
    machine_rewind(m, early);
    ticks target = moment - machine_ticks(m, 0.001);
    if (machine_now(m) >= target) {
        return early;
    }
    free(early);
    machine_run(m, target);
    return machine_checkpoint(m);
}

void booter_prepare(booter *b, profile *counts) {
    failure ignored; /* booter_start() meets the same failure, and reports it */
    machine *m = b->prepared ? NULL : power_on(b, &b->usual, &ignored);
    b->prepared = true;
    if (!m) {
        return;
    }
    switch_watch watch = {.m = m, .first_read = NEVER};
    bool shareable = find_switch_ports(&b->parts.board, &watch);
    if (shareable && watch.port_count > 0) {
        machine_observe(m, watch_for_switches, &watch);
    }
    profile_attach_untimed(counts, m);
    checkpoint *unread = NULL;
    do {
        if (shareable && watch.first_read == NEVER) {
            free(unread);
            unread = machine_checkpoint(m);
        }
    } while (!advance(m, b->usual.start));
    ticks shared_end = earlier(watch.first_read, machine_now(m));
    machine_unobserve(m, watch_for_switches, &watch);
    grant_grace(m, b->usual.start);
    profile_detach(counts);
    b->after_usual = machine_checkpoint(m);
    b->before_switches = unread ? move_up(m, unread, shared_end) : NULL;
    machine_free(m);
}

/* ---- Starting ---- */

static const checkpoint *find_kept(const booter *b, const boot_setup *setup) {
    for (int i = 0; i < CACHE_SIZE; i++) {
        const kept_boot *kept = &b->cache[i];
        if (kept->state && kept->setup.switches == setup->switches &&
            same_but_for_switches(&kept->setup, setup)) {
            return kept->state;
        }
    }
    return NULL;
}

static void keep(booter *b, const boot_setup *setup, machine *m) {
    kept_boot *slot = &b->cache[b->next_slot];
    b->next_slot = (b->next_slot + 1) % CACHE_SIZE;
    free(slot->state);
    *slot = (kept_boot){*setup, machine_checkpoint(m)};
}

static void boot(booter *b, machine *m, const boot_setup *setup, profile *counts) {
    bool shares = same_but_for_switches(setup, &b->usual);
    if (shares) {
        booter_prepare(b, NULL);
    }
    /* What is in the cache depends on how the jobs fell, and counts must not. */
    const checkpoint *kept = shares && setup->switches == b->usual.switches ? b->after_usual
                             : counts                                       ? NULL
                                                                            : find_kept(b, setup);
    if (kept) {
        machine_rewind(m, kept);
        return;
    }
    if (shares && b->before_switches) {
        machine_rewind(m, b->before_switches);
        machine_input(m, INPUT_SWITCHES, setup->switches);
    }
    profile_attach_untimed(counts, m);
    while (!advance(m, setup->start)) {
    }
    grant_grace(m, setup->start);
    profile_detach(counts);
    keep(b, setup, m);
}

machine *booter_start(booter *b, const boot_setup *setup, profile *counts, bool *started,
                      failure *why) {
    machine *m = power_on(b, setup, why);
    if (m && setup->start != 0) {
        boot(b, m, setup, counts);
    }
    *started = m && (setup->start >= 0 || machine_get_status(m).ready);
    if (m && !*started) {
        failure_set(
            why,
            "the firmware did not get ready: in %d emulated seconds it never enabled the "
            "8251's receiver\nif it is for other wiring, try \"vdt40c probe\"; if it needs no "
            "8251, --start-at",
            BOOT_PATIENCE);
    }
    return m;
}
