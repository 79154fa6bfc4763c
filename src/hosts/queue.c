#include "hosts/queue.h"

#include <stdlib.h>
#include <string.h>

/* Keeping half of the room free makes each move pay for as many additions. */
static bool make_room(queue *q, size_t needed) {
    if (2 * needed > q->room) {
        uint8_t *grown = realloc(q->memory, 2 * needed);
        if (!grown) {
            return false;
        }
        q->memory = grown;
        q->room = 2 * needed;
    }
    memmove(q->memory, q->memory + q->first, q->size);
    q->first = 0;
    return true;
}

bool queue_add(queue *q, const void *data, size_t size) {
    if (size == 0) {
        return true;
    }
    if (q->first + q->size + size > q->room && !make_room(q, q->size + size)) {
        return false;
    }
    memcpy(q->memory + q->first + q->size, data, size);
    q->size += size;
    return true;
}

size_t queue_take(queue *q, void *out, size_t size) {
    size_t count = size < q->size ? size : q->size;
    if (count > 0) {
        memcpy(out, queue_front(q), count);
        queue_drop(q, count);
    }
    return count;
}

void queue_free(queue *q) {
    free(q->memory);
    *q = (queue){0};
}
