#include "support/testing.h"

#include "formats/files.h"
#include "formats/parts.h"

#include <stdio.h>
#include <string.h>

#define HEAD "[board]\nformat = 1\n"
#define TWO_SOCKETS HEAD "[rom a]\nat = E000\nsize = 2K\n[rom b]\nat = F800\nsize = 2K\n"

static machine_parts parts;
static failure why;
static char remarks[2000];

static void keep(void *context, const char *text) {
    snprintf(remarks, sizeof remarks, "%s", text);
}

static const char *saved(const char *name, const void *data, size_t size) {
    const char *path = scratch_path(name);
    assert_true(file_write(path, data, size, &why));
    return path;
}

/* A chip of seeded bytes that begins with `first`, read `times` over. */
static const char *chip(const char *name, uint8_t first, size_t size, size_t times) {
    static uint8_t image[16384];
    for (size_t i = 0; i < size * times; i++) {
        image[i] = i % size ? (uint8_t)random_scramble(i % size) : first;
    }
    return saved(name, image, size * times);
}

static bool load(const char *board_text, const char *first, const char *second) {
    remarks[0] = '\0';
    parts_request request = {.board_text = board_text,
                             .roms = {first, second},
                             .rom_count = !!first + !!second,
                             .remark = keep};
    return parts_load(&request, &parts, &why);
}

static void a_chip_read_as_a_larger_one_loads_with_a_remark(void **state) {
    assert_true(load(NULL, chip("twice.bin", 1, 2048, 2), NULL));
    assert_contains(remarks, "twice.bin: ");
    assert_false(load(NULL, chip("large.bin", 1, 4096, 1), NULL));
    assert_contains(why.message, "large.bin has 4096 bytes, but this board's ROM holds 2048");
}

static void parts_go_to_their_sockets_or_follow_each_other(void **state) {
    assert_true(load(TWO_SOCKETS, chip("a", 1, 1000, 1), chip("b", 2, 2048, 2)));
    assert_true(parts.rom[0] == 1 && parts.rom[1000] == 0xFF && parts.rom[2048] == 2);
    assert_true(
        load(HEAD "[rom a]\nat = 0\nsize = 4K\n", chip("a", 1, 2048, 2), chip("b", 2, 2048, 1)));
    assert_true(parts.rom[0] == 1 && parts.rom[2048] == 2);
    assert_false(load(NULL, chip("a", 1, 2048, 1), chip("b", 2, 2048, 1)));
}

static void addresses_in_a_dump_are_followed(void **state) {
    static const char both[] = ":01E00100AA74\n:01F80200BB4A\n:00000001FF\n";
    static const char from_zero[] = ":01000000AA55\n:00000001FF\n";
    assert_true(load(TWO_SOCKETS, saved("both.hex", both, strlen(both)), NULL));
    assert_true(parts.rom[1] == 0xAA && parts.rom[2048 + 2] == 0xBB && !remarks[0]);
    assert_true(load(TWO_SOCKETS, saved("zero.hex", from_zero, strlen(from_zero)), NULL));
    assert_true(parts.rom[0] == 0xAA && !remarks[0]);
}

static void an_image_is_looked_for_beside_its_board_file(void **state) {
    static const char text[] = HEAD "[rom a]\nat = 0\nsize = 2K\nimage = firmware.bin\n";
    parts_request request = {.board = saved("my.ini", text, strlen(text))};
    assert_true(parts_load(&request, &parts, &why));
    assert_int_not_equal(parts.rom[0], 0x42);
    chip("firmware.bin", 0x42, 2048, 1);
    assert_true(parts_load(&request, &parts, &why));
    assert_int_equal(parts.rom[0], 0x42);
}

static void what_is_missing_is_named(void **state) {
    assert_false(load(TWO_SOCKETS, NULL, NULL));
    assert_contains(why.message, "name a dump with --rom");
    assert_false(parts_load(&(parts_request){.board = "vdt41"}, &parts, &why));
    assert_contains(why.message, "vdt40c");
    assert_false(parts_load(&(parts_request){.chargen = "no.bin"}, &parts, &why));
    assert_contains(why.message, "no.bin: No such file");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_chip_read_as_a_larger_one_loads_with_a_remark),
        cmocka_unit_test(parts_go_to_their_sockets_or_follow_each_other),
        cmocka_unit_test(addresses_in_a_dump_are_followed),
        cmocka_unit_test(an_image_is_looked_for_beside_its_board_file),
        cmocka_unit_test(what_is_missing_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
