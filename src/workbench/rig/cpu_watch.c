#include "workbench/rig/cpu_watch.h"

#include "board/inspect.h"

#include <string.h>

static void observe(void *context, i8080_cycle *cycle, bool decoded) {
    (void)decoded;
    cpu_watch *watch = context;
    if (watch->halted) {
        watch->halted_total += cycle->t - watch->halted_since;
    }
    watch->halted = cycle->status == I8080_HALT;
    watch->halted_since = cycle->t;
    bool writes = cycle->status == I8080_WRITE || cycle->status == I8080_STACK_WRITE;
    if (writes && watch->guarding &&
        !(watch->writable[cycle->address / 8] >> cycle->address % 8 & 1)) {
        rig_break(watch->bench,
                  "the instruction at %04X wrote to %04X, outside the expected ranges",
                  machine_cpu(watch->bench->m)->instruction, cycle->address);
    }
}

static void begin(cpu_watch *watch) {
    machine *m = watch->bench->m;
    if (!watch->observing) {
        watch->observing = true;
        watch->halted = machine_cpu(m)->halted;
        watch->halted_since = machine_t_states(m);
        machine_observe(m, observe, watch);
    }
}

int64_t cpu_watch_busy(cpu_watch *watch) {
    begin(watch);
    return (watch->halted ? watch->halted_since : machine_t_states(watch->bench->m)) -
           watch->halted_total;
}

void cpu_watch_guard(cpu_watch *watch) {
    begin(watch);
    watch->guarding = true;
    memset(watch->writable, 0, sizeof watch->writable);
}

void cpu_watch_allow(cpu_watch *watch, int first, int last) {
    for (int address = first; address <= last; address++) {
        watch->writable[address / 8] |= (uint8_t)(1 << address % 8);
    }
}
