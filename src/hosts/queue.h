/* First in, first out, in one piece of memory that grows as needed. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Begin with all zero. Sizes are in bytes; items of one type stay aligned. */
typedef struct queue {
    uint8_t *memory;
    size_t first, size, room;
} queue;

/* False when memory is short. */
bool queue_add(queue *q, const void *data, size_t size);

/* Valid until the next queue_add(). */
static inline const void *queue_front(const queue *q) {
    return q->memory + q->first;
}

static inline void queue_drop(queue *q, size_t size) {
    q->size -= size;
    q->first = q->size ? q->first + size : 0;
}

/* Moves up to `size` bytes out, and returns how many. */
size_t queue_take(queue *q, void *out, size_t size);

/* Leaves it empty and ready for use. */
void queue_free(queue *q);
