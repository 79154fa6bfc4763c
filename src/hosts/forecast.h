/* Looks ahead on a copy of the machine, to tell a firmware that is slow from one that has stopped.
 * From outside, nothing else can. */
#pragma once

#include "board/machine.h"

/* When the first event of `kinds` will come if no input does; NEVER if not within `seconds`. */
ticks forecast_event(machine *m, uint32_t kinds, double seconds);

/* Longer than any power-on test, in seconds from power-on. */
enum { LATEST_READY = 30 };

/* Whether the terminal is ready, or will be by LATEST_READY. */
bool forecast_ready(machine *m);
