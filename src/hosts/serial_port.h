/* A serial device, locked and raw: through libserialport, or through plain termios where the
 * library cannot open it, as with a pseudo-terminal. Reads are marked as by PARMRK. */
#pragma once

#include "board/machine.h"

#include <termios.h>

typedef struct serial_format {
    int baud, data_bits, stop_bits;
    line_parity parity;
} serial_format;

typedef struct serial_port {
    int descriptor;          /* ours, which holds the lock; -1 while closed */
    struct sp_port *library; /* NULL for the termios back end */
    struct termios saved;
} serial_port;

/* Opens nothing. */
bool serial_port_exists(const char *device, failure *why);

bool serial_port_open(serial_port *port, const char *device, failure *why);

/* Ends a BREAK and puts the old settings back. It waits only briefly for output to drain. */
void serial_port_close(serial_port *port);

bool serial_port_set_format(serial_port *port, serial_format format);
void serial_port_set_lines(serial_port *port, bool dtr, bool rts);

/* Leaves both as they are on a device without modem lines. */
void serial_port_get_lines(serial_port *port, bool *cts, bool *dsr);

/* The kernel blocks on the start of a BREAK until the output has drained. */
bool serial_port_is_drained(serial_port *port);
void serial_port_set_break(serial_port *port, bool on);

/* Neither blocks. They return a count, which may be 0, or -1 when the device has gone. */
int serial_port_read(serial_port *port, uint8_t *data, size_t room);
int serial_port_write(serial_port *port, const uint8_t *data, size_t count);

bool serial_port_is_gone(serial_port *port);
