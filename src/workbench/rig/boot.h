/* Machines that have been through their self-test, without running it again for each.
 *
 * A boot cannot depend on the switches before the CPU first reads one. So boots that differ only in
 * their switches share all that comes before that read, and are still exactly those of a machine
 * whose switches were in place at power-on. */
#pragma once

#include "workbench/profile/profile.h"

/* For `start`: once the firmware has enabled the receiver. */
#define BOOT_WHEN_READY (-1.0)

enum { BOOT_PATIENCE = 30 /* emulated seconds */ };

/* What may vary from one boot to the next. */
typedef struct boot_setup {
    double start; /* the seconds from power-on at which the machine is handed over */
    uint16_t switches;
    uint32_t seed;
    int keyboard;
    bool decay;
    int fault_count;
    machine_fault faults[MACHINE_MAX_FAULTS];
} boot_setup;

/* With a `start` of 0. */
boot_setup boot_setup_of(const machine_parts *parts);

typedef struct booter booter;

/* `start` is that of the usual setup, whose other fields are those of `parts`. NULL where no
 * machine can be built of them. */
booter *booter_new(const machine_parts *parts, double start, failure *why);
void booter_free(booter *b);

boot_setup booter_usual(const booter *b);

/* Makes the boot that others share, which is best done before forking. `counts` may be NULL. */
void booter_prepare(booter *b, profile *counts);

/* A new machine, or NULL. Where the firmware never got ready, the machine comes as it was left,
 * `*started` is false, and `why` says so. What is not shared is added to `counts`, if given. */
machine *booter_start(booter *b, const boot_setup *setup, profile *counts, bool *started,
                      failure *why);
