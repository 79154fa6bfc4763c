/* The built-in terminal on a host, with a printer as the witness of all that it receives. */
#pragma once

#include "hosts/live_hosts.h"
#include "hosts/queue.h"
#include "hosts/session.h"
#include "support/testing.h"

typedef struct rig {
    machine *m;
    session *s;
    queue sent, printed, messages;
    queue heard; /* by the far end, on `peer` */
    int peer;    /* a descriptor that rig_step() drains, or -1 */
} rig;

extern const host_settings usual_settings;

/* Fails the test with `why` if `h` is NULL. */
host *opened(host *h, const failure *why);

/* The terminal is past its self-test. `line` may be NULL. */
void rig_begin(rig *r, host *far_end, const bridge_settings *line);
void rig_end(rig *r);

void rig_run(rig *r, double seconds);
void rig_type(rig *r, const char *keys);
void rig_switch(rig *r, const char *name, const char *value);

/* For live hosts: runs a little, and gives the far end a little real time. Fails after `deadline`.
 */
void rig_step(rig *r, double deadline);

#define RIG_UNTIL(r, condition)                                                                    \
    for (double deadline = host_clock() + 60; !(condition);) {                                     \
        rig_step(r, deadline);                                                                     \
    }

bool rig_shows(const rig *r, const char *text);
bool queue_has(const queue *q, const char *text);
size_t queue_count(const queue *q, uint8_t byte);
void assert_queue_is(const queue *q, const void *data, size_t size);

#define assert_queue_text(q, literal) assert_queue_is(q, literal, sizeof(literal) - 1)

void write_text(int descriptor, const char *text);

/* Numbered lines, with enough line inserts among them to bring on XOFF. */
queue storm_of(size_t size);

/* More than the bridge holds; a megabyte where VDT40C_LONG_TESTS is set. */
size_t bulk_size(void);

/* Writes a storm to `r->peer`, or to nowhere if the host has its own copy, and checks that all of
 * it arrives. */
void rig_receive_storm(rig *r, const queue *storm);
