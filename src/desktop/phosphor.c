#include "desktop/phosphor.h"

#include <math.h>

/* Red, green and blue in linear light, chosen by eye. P4 is a bluish white, and the quickest. */
static const struct coating {
    double tint[3];
    float persistence;
} coatings[] = {
    [PHOSPHOR_WHITE] = {{0.84, 0.92, 1.00}, 0.05F},
    [PHOSPHOR_GREEN] = {{0.07, 1.00, 0.17}, 0.16F},
    [PHOSPHOR_AMBER] = {{1.15, 0.47, 0.02}, 0.11F},
};

static const double unlit_glass[3] = {0.0030, 0.0038, 0.0037};

static uint32_t srgb(double light) {
    light = fmin(light, 1);
    return (uint32_t)lround(255 *
                            (light < 0.0031 ? 12.92 * light : 1.055 * pow(light, 1 / 2.4) - 0.055));
}

void phosphor_prepare(phosphor *p, const settings *look, double scan_line_depth) {
    const struct coating *coating = &coatings[look->values[SETTING_PHOSPHOR]];
    bool plain = look->values[SETTING_PICTURE] == PICTURE_PLAIN;
    double knob = look->values[SETTING_BRIGHTNESS] / 100.0;
    /* At the usual brightness, the middle of a scan line just reaches the display's white. */
    double gain = (0.02 + 1.8 * knob * knob) / (1 + 0.42 * scan_line_depth);
    p->persistence = plain ? 0 : coating->persistence;
    for (int step = 0; step < PHOSPHOR_STEPS; step++) {
        double light = gain * step / PHOSPHOR_STEPS_A_DOT;
        p->colours[step] = 0;
        for (int channel = 0; channel < 3; channel++) {
            double glass = plain ? 0 : unlit_glass[channel] + 0.002 * gain * coating->tint[channel];
            p->colours[step] = p->colours[step] << 8 | srgb(glass + light * coating->tint[channel]);
        }
    }
}
