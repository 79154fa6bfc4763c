/* Between a host and the terminal's line. It feeds the line at the line's own speed, stops at the
 * terminal's XOFF and loses nothing in either direction. A session drives it. */
#pragma once

#include "hosts/host.h"

typedef struct bridge bridge;

/* All zero is the default. */
typedef struct bridge_settings {
    bool ignore_xoff;
    bool pass_xoff;    /* any host gets the terminal's own XOFF and XON */
    int late_bytes;    /* it stops this many bytes after an XOFF, like a slow host */
    uint32_t baud;     /* the far end's speed; 0 follows the terminal's */
    bool timed_start;  /* it begins at `start_time`, not once the terminal is ready */
    double start_time; /* in seconds from power-on */
} bridge_settings;

typedef struct bridge_status {
    size_t waiting;      /* bytes taken from the host that have not begun on the wire */
    size_t unsent;       /* bytes from the terminal that the host has not taken */
    bool open;           /* it has begun to feed the line */
    bool held;           /* the terminal's XOFF stands, whether or not it is obeyed */
    bool stopped;        /* it is not feeding the line because of an XOFF */
    bool host_said_xoff; /* the host has asked the terminal to pause */
    bool sending_break;
    ticks receive_time, send_time; /* of one character; 0 while the clock stands */
    ticks held_since;
    ticks received_until; /* the end of the last character to the terminal */
    ticks last_sent;      /* when the terminal last sent one */
} bridge_status;

/* `far_end` may be NULL, for a cable that leads nowhere. It owns neither. NULL on failure. */
bridge *bridge_new(machine *m, host *far_end, const bridge_settings *settings, failure *why);
void bridge_free(bridge *b);

/* Moves to another machine, keeping what waits. */
void bridge_attach(bridge *b, machine *m);

bridge_settings bridge_get_settings(const bridge *b);
void bridge_configure(bridge *b, const bridge_settings *settings);

/* Trades bytes with the host. Call it before a stretch of running, and after. */
void bridge_exchange(bridge *b);

/* Gives the machine the inputs that are due, and returns when it must be called again at the
 * latest. The bridge also stops the machine whenever it has more to give. */
ticks bridge_serve(bridge *b);

/* What to wait for on the host's behalf; a descriptor of -1 for nothing. */
struct pollfd bridge_watch(const bridge *b);

const bridge_status *bridge_get_status(const bridge *b);

/* Lets a paste begin although the host once sent an XOFF. */
void bridge_forget_host_xoff(bridge *b);
