#include "chips/i8228.h"

enum { RST_7 = 0xFF };

uint8_t i8228_acknowledge(i8228 *controller, uint8_t status, const uint8_t instruction[3]) {
    if (controller->rst7_strap) {
        return RST_7;
    }
    controller->pulse = status & I8228_STATUS_INTA ? 0 : controller->pulse == 0 ? 1 : 2;
    return instruction[controller->pulse];
}
