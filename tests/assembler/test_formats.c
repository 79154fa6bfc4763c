/* Maps and fonts: the samples of version 1, round trips, and damage. */
#include "support/testing.h"

#include "workbench/font_compiler.h"
#include "workbench/source_map.h"
#include "workbench/text_stream.h"

#define SAMPLES SOURCE_DIR "/tests/assembler/samples/"

static void test_map_of_version_1(void **state) {
    (void)state;
    source_map map;
    failure why;
    assert_true(source_map_read(SAMPLES "modern-1.map", &map, &why));
    assert_int_equal(map.address, 0x100);
    assert_int_equal(source_map_symbol_named(&map, "count")->value, 3);
    assert_string_equal(source_map_label_before(&map, 0x10B, true)->name, "start.loop");
    assert_string_equal(source_map_label_before(&map, 0x10B, false)->name, "start");
    assert_string_equal(source_map_label_before(&map, 0x4100, false)->name, "buffer");
    assert_null(source_map_label_before(&map, 0x4101, false));
    assert_null(source_map_label_before(&map, 3, false));
    const map_span *span = source_map_span_at(&map, 0x108);
    assert_true(span->is_code && span->address == 0x106 && span->line == 14);
    assert_string_equal(map.files[span->file], "modern.asm");
    assert_false(source_map_span_at(&map, 0x10C)->is_code);
    assert_null(source_map_span_at(&map, 0x118));
    source_map_free(&map);
}

static void test_damaged_maps(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"vdt40c-map 2\n", "m is a map of version 2, and this program reads version 1"},
        {"Linker map\n", "m is not a map from \"vdt40c asm --map\""},
        {"vdt40c-map 1\nimage 0 2 00000000\n", "m is cut short"},
        {"vdt40c-map 1\nimage 0 2 00000000\ncode 0 1 1 1\n",
         "m:3: this line of the map is damaged"},
        {"vdt40c-map 1\nimage 0 2 00000000\nfile a\ncode 1 2 1 1\n",
         "m:4: this line of the map is damaged"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        source_map map;
        failure why;
        assert_false(source_map_parse(cases[i][0], "m", &map, &why));
        assert_string_equal(why.message, cases[i][1]);
    }
}

static void test_maps_round_trip(void **state) {
    (void)state;
    for (uint64_t seed = 1; seed <= 20; seed++) {
        uint64_t random = seed;
        source_map map = {.size = 0x10000, .crc32 = (uint32_t)random_next(&random)}, read;
        assert_true(source_map_add_file(&map, "with space/ă.asm"));
        for (int at = 0, size; at < 0xF000; at += size + random_below(&random, 2000)) {
            size = 1 + random_below(&random, 9);
            char name[16];
            snprintf(name, sizeof name, "n%d", at);
            assert_true(
                source_map_add_span(&map, (map_span){(uint16_t)at, size, size < 4, 0, at + 1}));
            assert_true(
                source_map_add_symbol(&map, name, (uint16_t)random_next(&random), size % 3));
        }
        source_map_sort(&map);
        failure why;
        const char *path = scratch_path("round.map");
        assert_true(source_map_save(&map, path, &why));
        assert_true(source_map_read(path, &read, &why));
        assert_int_equal(read.crc32, map.crc32);
        assert_string_equal(read.files[0], map.files[0]);
        assert_true(read.span_count == map.span_count && read.symbol_count == map.symbol_count);
        for (int i = 0; i < map.span_count; i++) {
            map_span a = map.spans[i], b = read.spans[i];
            assert_true(a.address == b.address && a.size == b.size && a.is_code == b.is_code &&
                        a.line == b.line);
            assert_string_equal(read.symbols[i].name, map.symbols[i].name);
            assert_int_equal(read.symbols[i].value, map.symbols[i].value);
            assert_int_equal(read.symbols[i].kind, map.symbols[i].kind);
        }
        source_map_free(&map);
        source_map_free(&read);
    }
}

static void test_font_of_version_1(void **state) {
    (void)state;
    uint8_t image[FONT_IMAGE_SIZE],
        expected[FONT_IMAGE_SIZE] = {[0x0C0] = 0x10, 0x08, 0x04, 0x02, 0x01, 0,    0,   0x1F,
                                     [0x410] = 0x0E, 0x11, 0x11, 0x1F, 0x11, 0x11, 0x11};
    failure why;
    assert_true(font_compile_file(SAMPLES "font-1.txt", image, &why));
    assert_memory_equal(image, expected, sizeof image);
}

static void draw_block(FILE *out, int first, int count, uint8_t *image, uint64_t *random) {
    for (int code = first; code < first + count; code++) {
        fprintf(out, "%02X %c    ", code, '!' + random_below(random, 94));
    }
    for (int line = 0; line < 8; line++) {
        fputc('\n', out);
        for (int code = first; code < first + count; code++) {
            int bits = image[code * FONT_GLYPH_BYTES + line] = (uint8_t)random_below(random, 32);
            for (int bit = 4; bit >= 0; bit--) {
                fputc(bits >> bit & 1 ? '#' : '.', out);
            }
            fputs("   ", out);
        }
    }
    fputc('\n', out);
}

static void test_fonts_round_trip(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 4; seed++) {
        uint8_t image[FONT_IMAGE_SIZE], expected[FONT_IMAGE_SIZE] = {0};
        text_stream font;
        assert_true(text_stream_open(&font));
        fputs("format 1\n", font.out);
        uint64_t random = seed;
        for (int code = 0; code < FONT_GLYPHS; code += 1 << seed) {
            draw_block(font.out, code, 1 << seed, expected, &random);
        }
        char *text = text_stream_close(&font);
        failure why;
        assert_true(font_compile(text, "f", image, &why));
        assert_memory_equal(image, expected, sizeof image);
        free(text);
    }
}

static void test_damaged_fonts(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"format 2\n", "f:1: this font has format 2, and this program reads format 1"},
        {"41\n", "f:1: a font begins with \"format 1\""},
        {"format 1\n", "f has no glyphs"},
        {"format 1\n80\n", "f:2: expected a glyph's code from 00 to 7F, not \"80\""},
        {"format 1\n41      41\n", "f:2: glyph 41 is drawn twice"},
        {"format 1\n41\n####\n",
         "f:3: line 1 of a glyph must be 5 dots, each . or #, not \"####\""},
        {"format 1\n41 42\n..... .....\n", "f:3: this line has 2 glyphs, but its heading has 1"},
        {"format 1\n41\n.....\n", "f ends after 1 of the 8 lines of glyph 41"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        uint8_t image[FONT_IMAGE_SIZE];
        failure why;
        assert_false(font_compile(cases[i][0], "f", image, &why));
        assert_contains(why.message, cases[i][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_map_of_version_1), cmocka_unit_test(test_damaged_maps),
        cmocka_unit_test(test_maps_round_trip),  cmocka_unit_test(test_font_of_version_1),
        cmocka_unit_test(test_fonts_round_trip), cmocka_unit_test(test_damaged_fonts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
