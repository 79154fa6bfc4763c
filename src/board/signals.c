#include "board/signals.h"

#include <stdio.h>

/* Each entry names the signals from its own up to the next entry's. */
static const struct {
    int first;
    const char *name;
    int first_number; /* -1 for a single signal */
} names[] = {
    {SIGNAL_LOW, "", 0},
    {SIGNAL_SWITCH, "switch", 1},
    {SIGNAL_KEY_DATA, "key.data", 0},
    {SIGNAL_KEY_READY, "key.ready", -1},
    {SIGNAL_KEY_STROBE, "key.strobe", -1},
    {SIGNAL_KEY_BREAK, "key.break", -1},
    {SIGNAL_TXRDY, "usart.txrdy", -1},
    {SIGNAL_RXRDY, "usart.rxrdy", -1},
    {SIGNAL_TXEMPTY, "usart.txempty", -1},
    {SIGNAL_SYNDET, "usart.syndet", -1},
    {SIGNAL_DTR, "usart.dtr", -1},
    {SIGNAL_RTS, "usart.rts", -1},
    {SIGNAL_CTS, "usart.cts", -1},
    {SIGNAL_DSR, "usart.dsr", -1},
    {SIGNAL_TXD, "usart.txd", -1},
    {SIGNAL_RXD, "usart.rxd", -1},
    {SIGNAL_TIMER_OUT, "timer.out", 0},
    {SIGNAL_HBLANK, "hblank", -1},
    {SIGNAL_HSYNC, "hsync", -1},
    {SIGNAL_VBLANK, "vblank", -1},
    {SIGNAL_VSYNC, "vsync", -1},
    {SIGNAL_PRINTER_ACK, "printer.ack", -1},
    {SIGNAL_PRINTER_FULL, "printer.full", -1},
    {SIGNAL_INT, "int", -1},
    {SIGNAL_TIMER_GATE, "timer.gate", 0},
    {SIGNAL_BELL, "bell", -1},
    {SIGNAL_SPEAKER, "speaker", -1},
    {SIGNAL_PRINTER_STROBE, "printer.strobe", -1},
    {SIGNAL_PRINTER_SERIAL, "printer.serial", -1},
    {SIGNAL_PRINTER_DATA, "printer.data", 0},
    {SIGNAL_SCROLL, "scroll", 0},
    {SIGNAL_CURSOR_COLUMN, "cursor.column", 0},
    {SIGNAL_CURSOR_ROW, "cursor.row", 0},
    {SIGNAL_CURSOR_BLOCK, "cursor.block", -1},
    {SIGNAL_CURSOR_OFF, "cursor.off", -1},
    {SIGNAL_VIDEO_OFF, "video.off", -1},
    {SIGNAL_VIDEO_REVERSE, "video.reverse", -1},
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
