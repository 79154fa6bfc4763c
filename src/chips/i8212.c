#include "chips/i8212.h"

/* The latches are transparent while their clock is high: STB in input mode, else the select. */
static void follow_input(i8212 *port) {
    if (port->output_mode ? port->selected : port->stb) {
        port->latch = port->input;
    }
}

void i8212_clear(i8212 *port) {
    port->latch = 0;
    port->request = false;
    follow_input(port);
}

void i8212_set_input(i8212 *port, uint8_t data) {
    port->input = data;
    follow_input(port);
}

void i8212_set_stb(i8212 *port, bool level) {
    if (port->stb && !level && !port->selected) {
        port->request = true;
    }
    port->stb = level;
    follow_input(port);
}

void i8212_select(i8212 *port, bool selected) {
    port->selected = selected;
    if (selected) {
        port->request = false;
    }
    follow_input(port);
}

bool i8212_drives(const i8212 *port) {
    return port->output_mode || port->selected;
}

bool i8212_int(const i8212 *port) {
    return port->request || port->selected;
}
