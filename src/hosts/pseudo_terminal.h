/* A new pseudo-terminal, shaped like the emulated one. */
#pragma once

#include "hosts/live_hosts.h"

/* Neither side is inherited by programs, and the master does not block. */
typedef struct pseudo_terminal {
    int master, slave;
    char path[64]; /* of the slave */
    int baud;
} pseudo_terminal;

/* A `raw` one has no echo and no line editing. */
bool pseudo_terminal_open(pseudo_terminal *pty, const host_settings *settings, bool raw,
                          failure *why);

/* Keeps the speed that programs see in step with the terminal's. */
void pseudo_terminal_follow(pseudo_terminal *pty, const line_settings *line);

/* As host_methods.write. */
size_t pseudo_terminal_write(const pseudo_terminal *pty, const uint8_t *data, size_t count);

/* Does what a serial driver does on a BREAK, which a pseudo-terminal cannot carry. */
void pseudo_terminal_break(const pseudo_terminal *pty);

/* A side that is closed already must be -1. */
void pseudo_terminal_close(pseudo_terminal *pty);
