/* PNG pictures. */
#pragma once

#include "board/machine.h"

typedef struct png_picture {
    int width, height;
    int channels; /* 1 for grey, 3 for RGB */
    uint8_t *pixels;
} png_picture;

bool png_file_write(const char *path, const png_picture *picture, failure *why);

/* Reads any PNG of up to 4096 x 4096 as grey. Release with free(picture->pixels). */
bool png_file_read(const char *path, png_picture *picture, failure *why);

/* The last frame as grey, a pixel a dot. Release with free(picture->pixels). */
bool png_picture_of_screen(const machine *m, png_picture *picture, failure *why);

bool png_file_write_screen(const char *path, const machine *m, failure *why);
