/* Arrays that grow at their end, and whose room follows from their length. */
#pragma once

#include <stdlib.h>

/* Returns `items` with room for one more than `count`, or NULL with `items` as it was. */
static inline void *grown_by_one(void *items, int count, size_t item_size) {
    if (count & (count - 1)) {
        return items;
    }
    return realloc(items, (count ? 2 * (size_t)count : 1) * item_size);
}
