/* Tells the firmware's own XOFF and XON from a typed Ctrl-S and Ctrl-Q, for any firmware.
 *
 * On the wire they are the same bytes, so it counts: each such key that the firmware reads is a
 * claim on one such byte. Counting goes wrong when the firmware's own byte overtakes the key's, or
 * when the firmware drops the key. So wherever that may have happened there is a time of doubt,
 * in which the line is stopped to be safe and the firmware's next move settles the matter. Doubt
 * and claims run out, so nothing freezes; and the host gets each typed code once.
 */
#pragma once

#include "chips/ticks.h"

#include <stdbool.h>

enum { CODE_XON = 0x11, CODE_XOFF = 0x13 };

/* Begin with all zero but for `patience`. */
typedef struct flow_judge {
    ticks patience; /* longer than a firmware stays busy after its XOFF */
    bool held;      /* the firmware's own XOFF stands */
    ticks held_since, doubt_until;

    int typed_xoffs, typed_xons; /* the claims */
    ticks claims_until;
    bool last_xoff_was_typed; /* or so it was judged */
    bool host_has_key;        /* the host got the firmware's XOFF in place of a typed one */
    bool awaits_kept_keys;
} flow_judge;

/* The firmware has read a key's code. */
void flow_key_taken(flow_judge *judge, uint8_t code, ticks time);

/* Keys that the firmware has read could not go out until now, as when CTS was off. */
void flow_keys_delayed(flow_judge *judge, ticks time);

/* The terminal has sent `code`, without its parity. `receiving` says that characters reached it a
 * moment ago. Returns true for the firmware's own flow control, false for what is for the host. */
bool flow_code_sent(flow_judge *judge, uint8_t code, bool receiving, ticks time);
