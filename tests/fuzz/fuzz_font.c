/* Fonts drawn as text. Seeds: tests/assembler/samples/font-1.txt roms/vdt40c/font.txt */
#include "formats/text.h"
#include "workbench/font_compiler.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = text_decode(data, size);
    uint8_t image[FONT_IMAGE_SIZE];
    failure why;
    bool compiled = text && font_compile(text, "input", image, &why);
    for (int i = 0; compiled && i < FONT_IMAGE_SIZE; i++) {
        if (image[i] > (i % FONT_GLYPH_BYTES < 8 ? 0x1F : 0)) {
            abort();
        }
    }
    free(text);
    return 0;
}
