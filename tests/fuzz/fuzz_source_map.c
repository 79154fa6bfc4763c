/* Maps, and that neither a map's names nor any bytes keep a disassembly from assembling again.
 * Seeds: tests/assembler/samples/?*.map */
#include "formats/text.h"
#include "workbench/assembler/assembler.h"
#include "workbench/disassembler/disassembler.h"

#include <stdlib.h>
#include <string.h>

enum { LONGEST_IMAGE = 512 };

static void check_round_trip(const uint8_t *data, size_t size, const source_map *map) {
    size = size < LONGEST_IMAGE ? size : LONGEST_IMAGE;
    uint16_t address = map->address + size <= 0x10000 ? map->address : 0;
    char *source = disassemble(
        &(disassembly_request){.image = data, .size = size, .address = address, .names.map = map});
    assembly done;
    failure why;
    if (!source || !assemble(&(assembler_request){.path = "input", .text = source}, &done, &why) ||
        done.image.size != size || memcmp(done.image.data, data, size) != 0) {
        abort();
    }
    assembly_free(&done);
    free(source);
}

/* The image follows the map, after a NUL. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    size_t length = strnlen((const char *)data, size), skipped = length < size ? length + 1 : 0;
    char *text = text_decode(data, length);
    source_map map = {0};
    failure why;
    if (text) {
        source_map_parse(text, "input", &map, &why);
    }
    if (size > skipped) {
        check_round_trip(data + skipped, size - skipped, &map);
    }
    source_map_free(&map);
    free(text);
    return 0;
}
