/* Any bytes survive disassembly and assembly, and code is told from data. */
#include "support/testing.h"

#include "workbench/assembler/assembler.h"
#include "workbench/disassembler/code_finder.h"

#include <stdlib.h>

static const source_map no_map;

static assembly assembled(const char *source) {
    assembly done;
    failure why;
    if (!assemble(&(assembler_request){.path = "x", .text = source}, &done, &why)) {
        fail_msg("%s", why.message);
    }
    return done;
}

/* Returns the source. */
static char *round_trip(const disassembly_request *request) {
    char *source = disassemble(request);
    assembly again = assembled(source);
    assert_int_equal(again.map.address, request->address);
    assert_int_equal(again.image.size, request->size);
    assert_memory_equal(again.image.data, request->image, request->size);
    assembly_free(&again);
    return source;
}

static void test_random_images(void **state) {
    (void)state;
    static uint8_t image[0x10000];
    machine_parts *parts = default_parts();
    for (uint64_t seed = 0; seed < 200; seed++) {
        uint64_t random = seed;
        int size = seed == 0 ? 0x10000 : 1 + random_below(&random, 700);
        int address = (int[]){0, 0x10000 - size, random_below(&random, 0x10001 - size)}[seed % 3];
        for (int i = 0; i < size; i++) {
            /* Many bytes are pages of the image, so that operands point into it. */
            int page = (address + random_below(&random, size)) >> 8;
            image[i] = (uint8_t)(random_below(&random, 4) ? random_below(&random, 256) : page);
        }
        uint16_t entries[8];
        for (int i = 0; i < 8; i++) {
            entries[i] = (uint16_t)(address + random_below(&random, size));
        }
        free(round_trip(&(disassembly_request){image,
                                               (size_t)size,
                                               (uint16_t)address,
                                               entries,
                                               8,
                                               seed % 7 == 1,
                                               {&parts->board, &no_map}}));
    }
    free(parts);
}

static void test_what_it_follows(void **state) {
    (void)state;
    assembly done = assembled(" ORG 100h\n"
                              " CALL say\n DB 'Hello, it''s me',0\n"
                              "say: POP H\n OUT 0\n OUT 2\n STA change+1\n LXI H,table\n"
                              "change: MVI A,0\n DB 0CBh\n DW last\n"
                              "table: DW one\n"
                              "last: PCHL\n"
                              "one: INR A\n JMP say\n DS 20,0FFh");
    machine_parts *parts = default_parts();
    char *source = round_trip(&(disassembly_request){.image = done.image.data,
                                                     .size = done.image.size,
                                                     .address = 0x100,
                                                     .names = {&parts->board, &no_map}});
    assert_contains(source, "CALL    sub_0112");
    assert_contains(source, "DB      'Hello, it''s me'");
    assert_contains(source, "OUT     io_usart_data");
    assert_contains(source, "a mirror of io_usart_data");
    assert_contains(source, "STA     code_011D+1");
    assert_contains(source, "undocumented JMP  code_0124");
    assert_contains(source, "data_0122:\n        DW      code_0125");
    assert_contains(source, "looks like code.\ncode_0125:\n        INR     A");
    assert_contains(source, "DS      20,0FFh");
    free(source);
    free(parts);
    assembly_free(&done);
}

static void test_firmware_against_its_map(void **state) {
    (void)state;
    machine_parts *parts = default_parts();
    source_map map;
    failure why;
    assert_true(source_map_find(NULL, parts->rom, parts->rom_size, &map, &why));
    disassembly_request request = {
        .image = parts->rom, .size = parts->rom_size, .names = {&parts->board, &no_map}};
    free(round_trip(&request));
    code_survey *survey = code_find(&request);
    int instructions = 0, found = 0;
    for (const map_span *span = map.spans; span < map.spans + map.span_count; span++) {
        instructions += span->is_code;
        found += span->is_code && survey->marks[span->address] & MARK_OPCODE;
    }
    print_message("found %d of %d instructions\n", found, instructions);
    assert_true(found * 100 >= instructions * 95);
    request.names.map = &map;
    char *source = round_trip(&request);
    assert_contains(source, "\nself_test:\n");
    free(source);
    free(survey);
    source_map_free(&map);
    free(parts);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_random_images),
        cmocka_unit_test(test_what_it_follows),
        cmocka_unit_test(test_firmware_against_its_map),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
