#include "support/testing.h"

#include "desktop/tube.h"

#include <math.h>
#include <string.h>

enum { DOTS = 60, LINES = 40, SIDE = 300 };

typedef struct bench {
    tube *tube;
    uint8_t dots[LINES][DOTS];
    uint32_t pixels[SIDE * SIDE];
} bench;

static bench first, second;

static void set_up(bench *b, SDL_Rect raster, int picture) {
    settings look = settings_default();
    look.values[SETTING_PICTURE] = picture;
    tube_free(b->tube);
    *b = (bench){.tube = tube_new(DOTS, LINES)};
    assert_true(tube_arrange(b->tube, raster, &look));
}

/* Returns how many pixels were painted. */
static int show(bench *b, int frames) {
    tube_expose(b->tube, &b->dots[0][0], frames);
    SDL_Rect bands[LINES];
    int count = 0, painted = 0;
    while (tube_take_change(b->tube, &bands[count])) {
        count++;
    }
    for (int i = 0; i < count; i++) {
        tube_paint(b->tube, &(canvas){b->pixels, SIDE, bands[i], 0, 0, 1});
        painted += bands[i].w * bands[i].h;
    }
    return painted;
}

static double light_of(uint32_t pixel) {
    double green = (pixel >> 8 & 0xFF) / 255.0;
    return green < 0.04045 ? green / 12.92 : pow((green + 0.055) / 1.055, 2.4);
}

static double light_above_dark(const bench *b) {
    double sum = 0, dark = light_of(tube_dark(b->tube));
    for (int i = 0; i < SIDE * SIDE; i++) {
        sum += b->pixels[i] ? light_of(b->pixels[i]) - dark : 0;
    }
    return sum;
}

static SDL_Rect random_raster(uint64_t *seed, int smallest) {
    return (SDL_Rect){20, 20, smallest + random_below(seed, 260 - smallest),
                      smallest + random_below(seed, 260 - smallest)};
}

static void every_dot_gives_the_same_light_at_any_size(void **state) {
    uint64_t seed = 1;
    for (int round = 0; round < 12; round++) {
        set_up(&first, random_raster(&seed, 70), round % 2);
        double least = INFINITY, most = 0;
        for (int place = 10; place < 20; place++) {
            memset(first.dots, 0, sizeof first.dots);
            first.dots[place][place] = 1;
            show(&first, 100);
            double light = light_above_dark(&first);
            least = fmin(least, light);
            most = fmax(most, light);
        }
        assert_true(least > 0.5);
        assert_true(most < 1.05 * least);
    }
}

static void painting_the_changes_equals_painting_it_all(void **state) {
    uint64_t seed = 2;
    for (int round = 0; round < 40; round++) {
        SDL_Rect raster = random_raster(&seed, 5);
        set_up(&first, raster, round % 2);
        set_up(&second, raster, round % 2);
        for (int frame = 0; frame < 12; frame++) {
            for (int i = random_below(&seed, 4); i > 0; i--) {
                first.dots[random_below(&seed, 3) * 39 / 2][random_below(&seed, DOTS)] ^= 1;
            }
            show(&first, 1);
            tube_expose(second.tube, &first.dots[0][0], 1);
        }
        first.dots[7][7] = 1;
        memcpy(second.dots, first.dots, sizeof first.dots);
        show(&first, 1);
        show(&second, 1);
        assert_memory_equal(first.pixels, second.pixels, sizeof first.pixels);
    }
}

static void a_still_picture_paints_nothing_and_a_dot_little(void **state) {
    set_up(&first, (SDL_Rect){20, 20, 180, 120}, PICTURE_TUBE);
    int whole = show(&first, 1);
    assert_int_equal(show(&first, 1), 0);
    first.dots[20][30] = 1;
    assert_in_range(show(&first, 1), 1, whole / 12);
}

static void light_lingers_on_the_tube_and_not_on_the_plain_picture(void **state) {
    for (int picture = PICTURE_TUBE; picture <= PICTURE_PLAIN; picture++) {
        set_up(&first, (SDL_Rect){20, 20, 180, 120}, picture);
        first.dots[20][30] = 1;
        show(&first, 1);
        first.dots[20][30] = 0;
        show(&first, 1);
        assert_int_equal(light_above_dark(&first) > 0, picture == PICTURE_TUBE);
        for (int frame = 0; frame < 5; frame++) {
            show(&first, 1);
        }
        assert_false(tube_is_fading(first.tube));
        assert_true(light_above_dark(&first) == 0);
    }
}

static void scan_lines_show_on_the_tube_alone(void **state) {
    for (int pitch = 2; pitch <= 5; pitch++) {
        for (int picture = PICTURE_TUBE; picture <= PICTURE_PLAIN; picture++) {
            set_up(&first, (SDL_Rect){20, 20, 180, LINES * pitch}, picture);
            memset(first.dots, 1, sizeof first.dots);
            show(&first, 1);
            const uint32_t *line = first.pixels + (20 + 10 * pitch) * SIDE + 100;
            double middle = light_of(line[(pitch - 1) / 2 * SIDE]);
            double gap = light_of(line[(pitch - 1) * SIDE]);
            assert_true(picture == PICTURE_TUBE ? gap < 0.6 * middle : gap == middle);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_dot_gives_the_same_light_at_any_size),
        cmocka_unit_test(painting_the_changes_equals_painting_it_all),
        cmocka_unit_test(a_still_picture_paints_nothing_and_a_dot_little),
        cmocka_unit_test(light_lingers_on_the_tube_and_not_on_the_plain_picture),
        cmocka_unit_test(scan_lines_show_on_the_tube_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
