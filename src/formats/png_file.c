#include "formats/png_file.h"

#include "formats/files.h"

#include <png.h>
#include <stdlib.h>

enum { LONGEST_SIDE = 4096, FILE_LIMIT = 64 << 20 };

bool png_file_write(const char *path, const png_picture *picture, failure *why) {
    png_image image = {.version = PNG_IMAGE_VERSION,
                       .width = (png_uint_32)picture->width,
                       .height = (png_uint_32)picture->height,
                       .format = picture->channels == 1 ? PNG_FORMAT_GRAY : PNG_FORMAT_RGB};
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    void *data = malloc(size);
    bool ok =
        data && png_image_write_to_memory(&image, data, &size, 0, picture->pixels, 0, NULL)
            ? file_write(path, data, size, why)
            : failed(why, "cannot write %s: %s", path, data ? image.message : "not enough memory");
    free(data);
    return ok;
}

static bool decode(png_image *image, const bytes *file, png_picture *picture, failure *why) {
    if (!png_image_begin_read_from_memory(image, file->data, file->size)) {
        return failed(why, "%s", image->message);
    }
    if (image->width > LONGEST_SIDE || image->height > LONGEST_SIDE) {
        return failed(why, "it is larger than %d x %d", LONGEST_SIDE, LONGEST_SIDE);
    }
    image->format = PNG_FORMAT_GRAY;
    *picture = (png_picture){(int)image->width, (int)image->height, 1,
                             calloc(image->width, image->height)};
    if (!picture->pixels) {
        return failed(why, "not enough memory");
    }
    return png_image_finish_read(image, NULL, picture->pixels, 0, NULL) ||
           failed(why, "%s", image->message);
}

bool png_file_read(const char *path, png_picture *picture, failure *why) {
    bytes file;
    *picture = (png_picture){0};
    if (!file_read(path, FILE_LIMIT, &file, why)) {
        return false;
    }
    png_image image = {.version = PNG_IMAGE_VERSION};
    bool ok = decode(&image, &file, picture, why);
    png_image_free(&image);
    free(file.data);
    if (!ok) {
        free(picture->pixels);
        picture->pixels = NULL;
        failure_set(why, "cannot read the picture %s: %s", path, why->message);
    }
    return ok;
}

bool png_picture_of_screen(const machine *m, png_picture *picture, failure *why) {
    screen_shape shape = machine_screen_shape(m);
    size_t size = (size_t)shape.width * (size_t)shape.height;
    *picture = (png_picture){shape.width, shape.height, 1, size ? malloc(size) : NULL};
    if (!picture->pixels) {
        return failed(why, size ? "not enough memory for a picture" : "this board has no video");
    }
    machine_screen_dots(m, 0, shape.height, picture->pixels);
    for (size_t i = 0; i < size; i++) {
        picture->pixels[i] *= 255;
    }
    return true;
}

bool png_file_write_screen(const char *path, const machine *m, failure *why) {
    png_picture picture;
    bool ok = png_picture_of_screen(m, &picture, why) && png_file_write(path, &picture, why);
    free(picture.pixels);
    return ok;
}
