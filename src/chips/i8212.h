/* Intel 8212 input/output port: eight latches and a service request flip-flop.
 *
 * Pins: DI is `input`, STB is `stb`, DS1 and DS2 together are `selected`, MD is `output_mode`.
 * INT is active low on the chip; here it is true when it asks for service.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef struct i8212 {
    bool output_mode, stb, selected, request;
    uint8_t input, latch;
} i8212;

/* CLR: empties the latches, unless they are being clocked, and ends the request. */
void i8212_clear(i8212 *port);

void i8212_set_input(i8212 *port, uint8_t data);
void i8212_set_stb(i8212 *port, bool level);
void i8212_select(i8212 *port, bool selected);

/* False while DO floats. */
bool i8212_drives(const i8212 *port);
bool i8212_int(const i8212 *port);
