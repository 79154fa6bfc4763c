/* Intel 8228 system controller.
 *
 * It latches the status word and makes the bus's five strobes from it. With INTA strapped to
 * +12 V it answers every acknowledge with RST 7 itself, and no device sees a pulse.
 * Not modelled: BUSEN and HLDA.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef enum i8228_strobe {
    I8228_NONE,
    I8228_MEMR,
    I8228_MEMW,
    I8228_IOR,
    I8228_IOW,
    I8228_INTA,
} i8228_strobe;

/* The bits of a status word. */
enum {
    I8228_STATUS_INTA = 0x01,
    I8228_STATUS_NOT_WRITE = 0x02,
    I8228_STATUS_HLTA = 0x08,
    I8228_STATUS_OUT = 0x10,
    I8228_STATUS_INP = 0x40,
    I8228_STATUS_MEMR = 0x80,
};

typedef struct i8228 {
    bool rst7_strap;
    uint8_t pulse; /* which byte of the instruction the last INTA asked for */
} i8228;

static inline i8228_strobe i8228_decode(uint8_t status) {
    if (!(status & I8228_STATUS_NOT_WRITE)) {
        return status & I8228_STATUS_OUT ? I8228_IOW : I8228_MEMW;
    }
    if (status & I8228_STATUS_MEMR) {
        return status & I8228_STATUS_HLTA ? I8228_NONE : I8228_MEMR;
    }
    /* The operands of an acknowledged CALL have neither MEMR nor INTA in their status. */
    return status & I8228_STATUS_INP ? I8228_IOR : I8228_INTA;
}

/* One acknowledge cycle. `instruction` is what the interrupting device has to give. */
uint8_t i8228_acknowledge(i8228 *controller, uint8_t status, const uint8_t instruction[3]);
