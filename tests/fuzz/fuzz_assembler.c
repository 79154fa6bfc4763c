/* Assembly source, with its listing and map. Seeds: tests/assembler/samples/?*.asm */
#include "formats/text.h"
#include "workbench/assembler/assembler.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = text_decode(data, size);
    if (!text) {
        return 0;
    }
    assembler_request request = {
        .path = "input", .text = text, .wants_listing = true, .refuses_includes = true};
    assembly done;
    failure why = {{0}};
    bool sound = assemble(&request, &done, &why)
                     ? source_map_matches(&done.map, done.image.data, done.image.size)
                     : *why.message != '\0';
    if (!sound) {
        abort();
    }
    assembly_free(&done);
    free(text);
    return 0;
}
