/* The hosts that run in real time. Each returns NULL on failure, having created nothing. */
#pragma once

#include "hosts/host.h"

/* Each host takes what concerns it. */
typedef struct host_settings {
    int rows, columns;     /* 0 for a board without video */
    double baud;           /* expected, until the firmware has set one */
    bool wraps;            /* the cursor goes on to the next row after the last column */
    uint8_t erase;         /* the code of the key that rubs out; 0 for DEL */
    const char *term;      /* the terminal type to announce; NULL for the default */
    bool unfiltered;       /* a program is spared hosts/output_filter.h */
    bool once;             /* a network host or a link ends with its first connection */
    bool wire_modem_lines; /* CTS and DSR come from the serial port */
} host_settings;

/* `command` is ended by NULL, and looked up in PATH. */
host *program_host_open(char *const *command, const host_settings *settings, failure *why);

/* A pseudo-terminal that other programs open through the symbolic link `link`. */
host *pty_host_open(const char *link, const host_settings *settings, failure *why);

host *serial_host_open(const char *device, const host_settings *settings, failure *why);

/* An address is HOST:PORT, or [IPV6]:PORT. Listening needs no host, and telnet no port. */
host *tcp_host_open(const char *address, const host_settings *settings, failure *why);
host *listen_host_open(const char *address, const host_settings *settings, failure *why);
host *telnet_host_open(const char *address, const host_settings *settings, failure *why);
