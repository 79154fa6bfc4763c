#include "support/testing.h"

#include "board/keys.h"
#include "desktop/scene.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void the_drawn_keyboard_has_the_keys_of_the_real_one(void **state) {
    for (int layout = KEYBOARD_STANDARD; layout <= KEYBOARD_ROBOTRON; layout++) {
        keyboard_panel panel = {.layout = layout};
        bool drawn[256] = {0};
        for (int y = 0; y < KEYBOARD_PANEL_HEIGHT; y += 16) {
            for (int x = 0; x < KEYBOARD_PANEL_WIDTH; x += 16) {
                int key = keyboard_panel_key_at(&panel, (float)x, (float)y);
                if (key >= 0) {
                    drawn[key] = true;
                }
            }
        }
        int count = 0;
        for (int key = 0; key < 256; key++) {
            assert_int_equal(drawn[key], key_exists(layout, key));
            count += drawn[key];
        }
        assert_int_equal(count, layout == KEYBOARD_STANDARD ? 69 : 80);
    }
}

static void stepping_a_speed_visits_all_twelve_and_moves_no_other_switch(void **state) {
    machine_parts *parts = default_parts();
    rear_panel panel = {.board = &parts->board, .switches = 0x5FA5};
    for (int code = 0; code < 13; code++) {
        panel.switches = rear_panel_stepped(&panel, 9, 1);
        assert_int_equal(panel.switches, 0x50A5 | code % 12 << 8);
    }
    free(parts);
}

static void paint(scene *s, uint32_t *pixels, int stride, SDL_Rect clip) {
    for (SDL_Rect band; tube_take_change(s->tube, &band);) {
    }
    scene_paint(s, &(canvas){pixels, stride, clip, 0, 0, 1});
}

/* Whatever the board, the window's size and what is open in it. */
static void parts_painted_apart_make_the_whole_picture(void **state) {
    static const screen_shape shapes[] = {
        {480, 240, 24, 80, 50}, {576, 208, 16, 64, 60}, {8, 8, 1, 1, 50}, {0}};
    machine_parts *parts = default_parts();
    uint64_t seed = 3;
    for (int round = 0; round < 24; round++) {
        int width = 1 + random_below(&seed, round < 6 ? 30 : 800);
        int height = 1 + random_below(&seed, round < 6 ? 30 : 600);
        scene s = {.look = settings_default(),
                   .shape = shapes[round % 4],
                   .drawer = round % 3,
                   .help_shown = round % 5 == 0,
                   .status = {"a host with a long name, \xC8\x99 and \xE2\x90\x9B", "9600 8N1"}};
        s.look.values[SETTING_PICTURE] = random_below(&seed, 2);
        s.rear = (rear_panel){&parts->board, &s.look, (uint16_t)random_next(&seed), true, round};
        s.tube = tube_new(SDL_max(s.shape.width, 1), SDL_max(s.shape.height, 1));
        assert_true(scene_arrange(&s, width, height, 1));
        assert_true(fabs(s.raster.w - s.raster.h * 20.0 / 13) <= 0.5);

        size_t size = (size_t)width * height * sizeof(uint32_t);
        uint32_t *whole = test_calloc(1, size), *apart = test_malloc(size);
        memset(apart, 0x55, size);
        paint(&s, whole, width, (SDL_Rect){0, 0, width, height});
        int x = random_below(&seed, width), y = random_below(&seed, height);
        paint(&s, apart, width, (SDL_Rect){0, 0, x, height});
        paint(&s, apart, width, (SDL_Rect){x, 0, width - x, y});
        paint(&s, apart, width, (SDL_Rect){x, y, width - x, height - y});
        assert_true(memcmp(whole, apart, size) == 0);
        test_free(whole);
        test_free(apart);
        tube_free(s.tube);
    }
    free(parts);
}

static void a_new_window_has_whole_pixels_for_each_scan_line(void **state) {
    static const int displays[][3] = {
        {1366, 768, 2}, {1280, 1024, 3}, {1920, 1080, 3}, {2560, 1440, 4}, {3840, 2160, 6}};
    scene s = {.look = settings_default(), .shape = {480, 240, 24, 80, 50}};
    s.tube = tube_new(480, 240);
    for (size_t i = 0; i < sizeof displays / sizeof *displays; i++) {
        SDL_Point size = scene_natural_size(s.shape, displays[i][0], displays[i][1]);
        assert_true(size.x <= displays[i][0] && size.y <= displays[i][1]);
        for (int density = 1; density <= 2; density++) {
            assert_true(scene_arrange(&s, size.x * density, size.y * density, (float)density));
            assert_int_equal(s.raster.h, 240 * displays[i][2] * density);
        }
    }
    assert_true(scene_arrange(&s, 1920, 1080, 1));
    assert_int_equal(s.raster.h, 960);
    tube_free(s.tube);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_drawn_keyboard_has_the_keys_of_the_real_one),
        cmocka_unit_test(stepping_a_speed_visits_all_twelve_and_moves_no_other_switch),
        cmocka_unit_test(parts_painted_apart_make_the_whole_picture),
        cmocka_unit_test(a_new_window_has_whole_pixels_for_each_scan_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
