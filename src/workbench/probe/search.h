/* The search for a wiring on which the firmware works. Each step returns whether it has changed
 * the guess. */
#pragma once

#include "workbench/probe/talk.h"

/* Finds one more way by which the firmware at rest takes characters or ticks. */
bool channels_find(sandbox *box, wiring *guess);

/* Finds the interrupt that a firmware needs in order to send. */
bool channels_find_transmitter(sandbox *box, wiring *guess);

/* Tries the other level, or else toggling, on each input bit of unknown meaning. Toggling comes
 * last in a search, since it half opens any gate and so hides which level is right. */
bool levels_improve(sandbox *box, wiring *guess, bool may_toggle);

/* Lists the inputs that the firmware has read and that belong to no chip. Returns their count. */
int levels_list_inputs(sandbox *box, const wiring *guess, place found[MAX_INPUTS]);

/* The whole search, from one entry. */
verdict search_wiring(sandbox *box, uint16_t entry, wiring *found);
