/* The named wires of a board. Each is true when it does what its name says, whatever voltage
 * that takes: a board file inverts with "!". */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
    /* Driven by the hardware. */
    SIGNAL_LOW,
    SIGNAL_HIGH,
    SIGNAL_SWITCH, /* 16, from switch 1 */
    SIGNAL_KEY_DATA = SIGNAL_SWITCH + 16,
    SIGNAL_KEY_READY = SIGNAL_KEY_DATA + 8,
    SIGNAL_KEY_STROBE,
    SIGNAL_KEY_BREAK,
    SIGNAL_TXRDY,
    SIGNAL_RXRDY,
    SIGNAL_TXEMPTY,
    SIGNAL_SYNDET,
    SIGNAL_DTR,
    SIGNAL_RTS,
    SIGNAL_CTS,
    SIGNAL_DSR,
    SIGNAL_TXD,
    SIGNAL_RXD,
    SIGNAL_TIMER_OUT,
    SIGNAL_HBLANK = SIGNAL_TIMER_OUT + 3,
    SIGNAL_HSYNC,
    SIGNAL_VBLANK,
    SIGNAL_VSYNC,
    SIGNAL_PRINTER_ACK,
    SIGNAL_PRINTER_FULL,
    SIGNAL_INT,

    /* Driven by the board file's output latches and wires. */
    SIGNAL_FIRST_SINK,
    SIGNAL_TIMER_GATE = SIGNAL_FIRST_SINK,
    SIGNAL_BELL = SIGNAL_TIMER_GATE + 3,
    SIGNAL_SPEAKER,
    SIGNAL_PRINTER_STROBE,
    SIGNAL_PRINTER_SERIAL,
    SIGNAL_PRINTER_DATA,
    SIGNAL_SCROLL = SIGNAL_PRINTER_DATA + 8,
    SIGNAL_CURSOR_COLUMN = SIGNAL_SCROLL + 16,
    SIGNAL_CURSOR_ROW = SIGNAL_CURSOR_COLUMN + 8,
    SIGNAL_CURSOR_BLOCK = SIGNAL_CURSOR_ROW + 8,
    SIGNAL_CURSOR_OFF,
    SIGNAL_VIDEO_OFF,
    SIGNAL_VIDEO_REVERSE,

    /* Named by the board file. */
    SIGNAL_FIRST_CUSTOM,
    SIGNAL_COUNT = SIGNAL_FIRST_CUSTOM + 64,
    SIGNAL_NONE = 255,
};

enum { SIGNAL_NAME_SIZE = 32 };

/* Writes the name of a signal below SIGNAL_FIRST_CUSTOM, as board files spell it. */
void signal_builtin_name(int signal, char name[SIGNAL_NAME_SIZE]);
