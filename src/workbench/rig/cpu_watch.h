/* What a script can learn from the CPU's bus. Nothing else in a script depends on the 8080. */
#pragma once

#include "workbench/rig/rig.h"

/* Begin with all zero but `bench`. The bus is observed from the first use on. */
typedef struct cpu_watch {
    rig *bench;
    bool observing, halted, guarding;
    int64_t halted_since, halted_total;
    uint8_t writable[0x10000 / 8];
} cpu_watch;

/* A count of the T-states in which the CPU was not halted. Only its differences mean anything. */
int64_t cpu_watch_busy(cpu_watch *watch);

/* From now on a write to memory breaks the rig, unless cpu_watch_allow() has since covered it. */
void cpu_watch_guard(cpu_watch *watch);
void cpu_watch_allow(cpu_watch *watch, int first, int last);
