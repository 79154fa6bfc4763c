/* A host that sends what it is handed, in emulated time: for scripts and tests. What the terminal
 * sends is best heard with EVENT_SENT. */
#pragma once

#include "hosts/host.h"

host *memory_host_open(failure *why);

/* Each queues behind what is waiting, and returns false when memory is short. */
bool memory_host_send(host *h, const void *data, size_t size);
bool memory_host_send_symbol(host *h, line_symbol symbol);
