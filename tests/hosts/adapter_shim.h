/* Makes libserialport take a pseudo-terminal for a USB adapter, by standing in for the C library's
 * look-ups in sysfs and for the ioctls of the modem lines and of BREAK. */
#pragma once

#include <stdbool.h>

typedef struct adapter_state {
    bool active;
    int look_ups; /* by libserialport, in sysfs */
    int modem_lines;
    bool breaking;
    int breaks;
    int output_waiting; /* as TIOCOUTQ is to tell it */
    const char *sysfs;  /* a folder with the USB device's files, or NULL for a built-in port */
} adapter_state;

/* Global, since the functions that it serves have no room for a context. */
extern adapter_state adapter;
