#include "desktop/screenshot.h"

#include "formats/png_file.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

static void choose_name(char *name, size_t size) {
    char moment[32];
    time_t now = time(NULL);
    strftime(moment, sizeof moment, "%Y%m%d-%H%M%S", localtime_r(&now, &(struct tm){0}));
    snprintf(name, size, "vdt40c-%s.png", moment);
    for (int number = 2; access(name, F_OK) == 0; number++) {
        snprintf(name, size, "vdt40c-%s-%d.png", moment, number);
    }
}

bool screenshot_save(const scene *s, char *name, size_t size, failure *why) {
    SDL_Rect area = s->monitor.area;
    size_t count = (size_t)area.w * (size_t)area.h;
    uint32_t *pixels = calloc(count + 1, sizeof *pixels);
    if (!pixels) {
        return failed(why, "not enough memory for a screenshot");
    }
    scene_paint_monitor(s, &(canvas){pixels, area.w, area, 0, 0, 1});
    /* Three bytes a pixel fit in the place of four. */
    png_picture picture = {area.w, area.h, 3, (uint8_t *)pixels};
    for (size_t i = 0; i < count; i++) {
        colour pixel = pixels[i];
        picture.pixels[3 * i] = (uint8_t)(pixel >> 16);
        picture.pixels[3 * i + 1] = (uint8_t)(pixel >> 8);
        picture.pixels[3 * i + 2] = (uint8_t)pixel;
    }
    choose_name(name, size);
    bool ok = png_file_write(name, &picture, why);
    free(pixels);
    return ok;
}
