#include "board/signals.h"

#include <stdio.h>

/* Each entry names the signals from its own up to the next entry's. */
static const struct {
    const char *name;
    int first;
    int first_number; /* -1 for a single signal */
} names[] = {
    {"", SIGNAL_LOW, 0},
    {"switch", SIGNAL_SWITCH, 1},
    {"key.data", SIGNAL_KEY_DATA, 0},
    {"key.ready", SIGNAL_KEY_READY, -1},
    {"key.strobe", SIGNAL_KEY_STROBE, -1},
    {"key.break", SIGNAL_KEY_BREAK, -1},
    {"usart.txrdy", SIGNAL_TXRDY, -1},
    {"usart.rxrdy", SIGNAL_RXRDY, -1},
    {"usart.txempty", SIGNAL_TXEMPTY, -1},
    {"usart.syndet", SIGNAL_SYNDET, -1},
    {"usart.dtr", SIGNAL_DTR, -1},
    {"usart.rts", SIGNAL_RTS, -1},
    {"usart.cts", SIGNAL_CTS, -1},
    {"usart.dsr", SIGNAL_DSR, -1},
    {"usart.txd", SIGNAL_TXD, -1},
    {"usart.rxd", SIGNAL_RXD, -1},
    {"timer.out", SIGNAL_TIMER_OUT, 0},
    {"hblank", SIGNAL_HBLANK, -1},
    {"hsync", SIGNAL_HSYNC, -1},
    {"vblank", SIGNAL_VBLANK, -1},
    {"vsync", SIGNAL_VSYNC, -1},
    {"printer.ack", SIGNAL_PRINTER_ACK, -1},
    {"printer.full", SIGNAL_PRINTER_FULL, -1},
    {"int", SIGNAL_INT, -1},
    {"timer.gate", SIGNAL_TIMER_GATE, 0},
    {"bell", SIGNAL_BELL, -1},
    {"speaker", SIGNAL_SPEAKER, -1},
    {"printer.strobe", SIGNAL_PRINTER_STROBE, -1},
    {"printer.serial", SIGNAL_PRINTER_SERIAL, -1},
    {"printer.data", SIGNAL_PRINTER_DATA, 0},
    {"scroll", SIGNAL_SCROLL, 0},
    {"cursor.column", SIGNAL_CURSOR_COLUMN, 0},
    {"cursor.row", SIGNAL_CURSOR_ROW, 0},
    {"cursor.block", SIGNAL_CURSOR_BLOCK, -1},
    {"cursor.off", SIGNAL_CURSOR_OFF, -1},
    {"video.off", SIGNAL_VIDEO_OFF, -1},
    {"video.reverse", SIGNAL_VIDEO_REVERSE, -1},
};

void signal_builtin_name(int signal, char name[SIGNAL_NAME_SIZE]) {
    size_t i = sizeof names / sizeof *names - 1;
    while (names[i].first > signal) {
        i--;
    }
    if (names[i].first_number < 0) {
        snprintf(name, SIGNAL_NAME_SIZE, "%s", names[i].name);
    } else {
        snprintf(name, SIGNAL_NAME_SIZE, "%s%d", names[i].name,
                 names[i].first_number + signal - names[i].first);
    }
}
