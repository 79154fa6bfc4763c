/* A machine from the inside, for the debugger, the tracers, the prober and snapshots.
 * Nothing here changes how a run goes, but for the functions that say so. */
#pragma once

#include "board/machine.h"
#include "chips/i8080.h"

/* Sees every machine cycle, once the board has answered it. `decoded` is false where nothing did.
 * An observer may change the data of a read. Observing slows the run; there is room for 8. */
typedef void bus_observer(void *context, i8080_cycle *cycle, bool decoded);

void machine_observe(machine *m, bus_observer *observer, void *context);
void machine_unobserve(machine *m, bus_observer *observer, void *context);

/* The registers, current between runs. Changing them changes the run. */
i8080 *machine_cpu(machine *m);
ticks machine_ticks_per_t_state(const machine *m);

/* Memory alone: a chip at the address is not touched. A poke changes RAM and ignores ROM. */
uint8_t machine_peek(const machine *m, uint16_t address);
void machine_poke(machine *m, uint16_t address, uint8_t value);

/* The level of one of board/signals.h. */
bool machine_signal(machine *m, int signal);

/* Counted from the top left dot of the picture, and on through blanking. */
typedef struct beam_position {
    int line, dot;
} beam_position;

beam_position machine_beam(const machine *m);

/* When the beam is next at `place`; NEVER without video. */
ticks machine_beam_arrival(const machine *m, beam_position place);

/* The state in memory: quick to take and to put back, into any machine of the same parts.
 * Listeners and observers are no part of it. Free it with free(); NULL when memory is short. */
typedef struct checkpoint checkpoint;

checkpoint *machine_checkpoint(machine *m);
void machine_rewind(machine *m, const checkpoint *saved);

/* A checksum of the whole state. */
uint64_t machine_state_hash(machine *m);
