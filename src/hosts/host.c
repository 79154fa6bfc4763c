#include "hosts/host.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

void host_tell(host *h, const char *format, ...) {
    char line[sizeof h->news.message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    if (h->has_news) {
        failure_set(&h->news, "%s; %s", h->news.message, line);
    } else {
        failure_set(&h->news, "%s", line);
    }
    h->has_news = true;
}

void *host_new(size_t size, const host_methods *methods, const char *name, failure *why) {
    host *h = calloc(1, size);
    if (!h) {
        failure_set(why, "not enough memory for %s", name);
        return NULL;
    }
    h->methods = methods;
    snprintf(h->name, sizeof h->name, "%s", name);
    return h;
}

void host_close(host *h) {
    if (h) {
        h->methods->close(h);
        free(h);
    }
}

size_t host_widen(const uint8_t *data, size_t count, line_symbol *symbols) {
    for (size_t i = 0; i < count; i++) {
        symbols[i] = data[i];
    }
    return count;
}

double host_clock(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}
