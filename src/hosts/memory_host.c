#include "hosts/memory_host.h"

#include "hosts/queue.h"

typedef struct memory_host {
    host base;
    queue symbols;
} memory_host;

static size_t memory_read(host *h, line_symbol *symbols, size_t room) {
    queue *waiting = &((memory_host *)h)->symbols;
    size_t size = queue_take(waiting, symbols, room * sizeof *symbols);
    h->state = waiting->size ? HOST_CONNECTED : HOST_ENDED;
    return size / sizeof *symbols;
}

static void memory_close(host *h) {
    queue_free(&((memory_host *)h)->symbols);
}

host *memory_host_open(failure *why) {
    static const host_methods methods = {.read = memory_read, .close = memory_close};
    host *h = host_new(sizeof(memory_host), &methods, "script", why);
    if (h) {
        h->state = HOST_ENDED;
    }
    return h;
}

bool memory_host_send_symbol(host *h, line_symbol symbol) {
    h->state = HOST_CONNECTED;
    return queue_add(&((memory_host *)h)->symbols, &symbol, sizeof symbol);
}

bool memory_host_send(host *h, const void *data, size_t size) {
    for (size_t i = 0; i < size; i++) {
        if (!memory_host_send_symbol(h, ((const uint8_t *)data)[i])) {
            return false;
        }
    }
    return true;
}
