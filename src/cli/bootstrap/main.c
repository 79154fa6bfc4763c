/* The build's own tool. It makes the images that go into vdt40c, so it cannot be vdt40c itself. */
#include "workbench/assembler/assembler.h"
#include "workbench/font_compiler.h"

#include <stdio.h>
#include <string.h>

enum { EPROM_SIZE = 2048 };

static bool make_firmware(const char *source, const char *image, const char *map, failure *why) {
    assembly done;
    if (!assemble(&(assembler_request){.path = source}, &done, why)) {
        return false;
    }
    bool ok =
        (done.image.size == EPROM_SIZE || failed(why, "%s makes %zu bytes, and a 2716 holds %d",
                                                 source, done.image.size, EPROM_SIZE)) &&
        file_write(image, done.image.data, done.image.size, why) &&
        source_map_save(&done.map, map, why);
    assembly_free(&done);
    return ok;
}

static bool make_font(const char *source, const char *image, failure *why) {
    uint8_t glyphs[FONT_IMAGE_SIZE];
    return font_compile_file(source, glyphs, why) && file_write(image, glyphs, sizeof glyphs, why);
}

int main(int argc, char **argv) {
    failure why = {"usage: make-image firmware SOURCE IMAGE MAP, or make-image font SOURCE IMAGE"};
    bool ok = false;
    if (argc == 5 && strcmp(argv[1], "firmware") == 0) {
        ok = make_firmware(argv[2], argv[3], argv[4], &why);
    } else if (argc == 4 && strcmp(argv[1], "font") == 0) {
        ok = make_font(argv[2], argv[3], &why);
    }
    if (!ok) {
        fprintf(stderr, "%s\n", why.message);
    }
    return !ok;
}
