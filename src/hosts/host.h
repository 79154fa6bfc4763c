/* The far end of the cable. Each kind is a file of its own, whose struct begins with a `host`. */
#pragma once

#include "board/machine.h"

#include <poll.h>

/* A byte with the LINE_ flags of board/machine.h. */
typedef uint16_t line_symbol;

typedef struct host host;

/* No method of a live host blocks. All but `close` may be NULL. */
typedef struct host_methods {
    /* Takes what has arrived. `room` is from HOST_LEAST_ROOM to HOST_MOST_ROOM. */
    size_t (*read)(host *h, line_symbol *symbols, size_t room);
    /* Returns how many bytes it took; the rest is offered again later. */
    size_t (*write)(host *h, const uint8_t *data, size_t count);
    void (*set_break)(host *h, bool on);
    /* The terminal's speeds, format, DTR or RTS have changed. */
    void (*follow)(host *h, const line_settings *line);
    /* Sets what to wait for; `wait->events` comes with the bridge's POLLIN and POLLOUT. */
    void (*watch)(host *h, struct pollfd *wait);
    /* Connects, reconnects and notices hang-ups. `now` is host_clock(). */
    void (*tend)(host *h, double now);
    /* Releases all but the struct itself. */
    void (*close)(host *h);
} host_methods;

typedef enum host_state {
    HOST_WAITING, /* for a first or a new connection */
    HOST_CONNECTED,
    HOST_ENDED, /* all that it sent has been read, and no more is expected */
} host_state;

enum { HOST_NAME_SIZE = 128, HOST_LEAST_ROOM = 64, HOST_MOST_ROOM = 4096 };

struct host {
    const host_methods *methods;
    char name[HOST_NAME_SIZE];
    host_state state;
    bool live;       /* it runs in real time, not in emulated time */
    bool own_clock;  /* it may send faster than the line takes it, so it is read eagerly */
    bool seven_bits; /* the parity bit means nothing to it */
    bool needs_xoff; /* only an XOFF stops it, so it gets the terminal's */
    bool is_program; /* it never gets them unasked, even where the bridge ignores them */
    bool cts_off, dsr_off;
    bool broken; /* it ended by the fault in `news` */
    bool has_news;
    failure news;
};

/* Leaves a line for the user. */
void host_tell(host *h, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Allocates `size` zeroed bytes that begin with a host. NULL on failure. */
void *host_new(size_t size, const host_methods *methods, const char *name, failure *why);

/* Accepts NULL. */
void host_close(host *h);

/* Turns bytes into symbols, and returns `count`. */
size_t host_widen(const uint8_t *data, size_t count, line_symbol *symbols);

/* Real time in seconds, from a clock that never goes back. */
double host_clock(void);
