#include "chips/eprom2716.h"

#include <string.h>

void eprom2716_erase(eprom2716 *chip) {
    memset(chip->cells, 0xFF, sizeof chip->cells);
}

void eprom2716_program(eprom2716 *chip, const uint8_t *image, size_t size) {
    for (size_t i = 0; i < size && i < EPROM2716_SIZE; i++) {
        chip->cells[i] &= image[i];
    }
}
