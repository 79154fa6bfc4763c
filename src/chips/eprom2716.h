/* Intel 2716 EPROM: 2,048 bytes behind eleven address lines.
 *
 * Not modelled: the access time of 450 ns, which needs no wait state at 2 MHz.
 */
#pragma once

#include <stddef.h>
#include <stdint.h>

enum { EPROM2716_SIZE = 2048 };

typedef struct eprom2716 {
    uint8_t cells[EPROM2716_SIZE];
} eprom2716;

/* Ultraviolet light: every bit becomes 1. */
void eprom2716_erase(eprom2716 *chip);

/* Programs as much of `image` as fits, from address 0. Programming only ever clears bits. */
void eprom2716_program(eprom2716 *chip, const uint8_t *image, size_t size);

static inline uint8_t eprom2716_read(const eprom2716 *chip, unsigned address) {
    return chip->cells[address % EPROM2716_SIZE];
}
