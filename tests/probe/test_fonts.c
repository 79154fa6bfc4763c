/* Our font, stored in random layouts, is read back dot for dot. */
#include "support/testing.h"

#include "workbench/probe/font.h"

#include <stdlib.h>
#include <string.h>

static bool dot_of(const uint8_t *bytes, const board_chargen *layout, int code, int line, int dot) {
    int byte = bytes[layout->offset + code * layout->glyph_step + line * layout->line_step];
    return (byte >> layout->bits[dot] & 1) == layout->lit;
}

static board_chargen random_layout(uint64_t *seed) {
    static const int steps[][2] = {{8, 1}, {10, 1}, {16, 1}, {1, 128}, {1, 256}};
    const int *step = steps[random_below(seed, 5)];
    board_chargen layout = {128, 8, step[0], step[1], .dots = 5, .lit = random_below(seed, 2)};
    int lowest = random_below(seed, 4), mirrored = random_below(seed, 2);
    for (int dot = 0; dot < layout.dots; dot++) {
        layout.bits[dot] = (uint8_t)(lowest + (mirrored ? dot : layout.dots - 1 - dot));
    }
    return layout;
}

static void store(const machine_parts *ours, const board_chargen *layout, dump *image) {
    image->size = 2048;
    memset(image->bytes, layout->lit ? 0 : 0xFF, image->size);
    for (int i = 0; i < layout->glyphs * layout->lines * layout->dots; i++) {
        int dot = i % layout->dots, line = i / layout->dots % layout->lines;
        int code = i / layout->dots / layout->lines;
        image->bytes[code * layout->glyph_step + line * layout->line_step] ^=
            (uint8_t)(dot_of(ours->chargen, &ours->board.chargen, code, line, dot)
                      << layout->bits[dot]);
    }
}

static dump image;

static void finds_random_layouts(void **state) {
    (void)state;
    machine_parts *ours = default_parts();
    uint64_t seed = 1;
    for (int i = 0; i < 40; i++) {
        board_chargen layout = random_layout(&seed);
        store(ours, &layout, &image);
        font_layout found;
        failure why;
        assert_true(font_find_layout(&image, &found, &why));
        assert_int_equal(found.chargen.glyph_step, layout.glyph_step);
        assert_int_equal(found.chargen.line_step, layout.line_step);
        assert_int_equal(found.chargen.offset, 0);
        assert_int_equal(found.chargen.lines, layout.lines);
        assert_int_equal(found.chargen.lit, layout.lit);
        assert_int_equal(found.chargen.dots, layout.dots);
        assert_memory_equal(found.chargen.bits, layout.bits, (size_t)layout.dots);
    }
    free(ours);
}

static void untangles_crossed_data_lines(void **state) {
    (void)state;
    machine_parts *ours = default_parts();
    const board_chargen layout = {128, 8, 8, 1, .dots = 5, .bits = {2, 3, 4, 1, 0}, .lit = 1};
    store(ours, &layout, &image);
    free(ours);
    font_layout found;
    failure why;
    assert_true(font_find_layout(&image, &found, &why));
    assert_memory_equal(found.chargen.bits, layout.bits, 5);
}

static void refuses_what_is_no_font(void **state) {
    (void)state;
    machine_parts *ours = default_parts();
    memcpy(image.bytes, ours->rom, image.size = ours->rom_size);
    free(ours);
    font_layout found;
    failure why;
    assert_false(font_find_layout(&image, &found, &why));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(finds_random_layouts),
        cmocka_unit_test(untangles_crossed_data_lines),
        cmocka_unit_test(refuses_what_is_no_font),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
