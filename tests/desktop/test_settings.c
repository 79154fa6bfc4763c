#include "support/testing.h"

#include "desktop/settings.h"
#include "formats/files.h"

#include <stdlib.h>
#include <string.h>

static void format_1_opens(void **state) {
    settings s = settings_default();
    failure why;
    assert_true(settings_load(SOURCE_DIR "/tests/desktop/samples/settings-1.ini", &s, &why));
    int expected[] = {PHOSPHOR_AMBER, PICTURE_PLAIN, 85, false, BACKSPACE_BS, LEGENDS_B, false};
    assert_memory_equal(s.values, expected, sizeof expected);
    assert_int_equal(s.width, 900);
    assert_int_equal(s.height, 640);

    machine_parts *parts = default_parts();
    assert_true(settings_are_for(&s, &parts->board));
    assert_true(settings_apply_switches(&s, &parts->board, &parts->switches, &why));
    assert_int_equal(parts->switches, 0x40FD);
    strcpy(parts->board.name, "Another");
    assert_false(settings_are_for(&s, &parts->board));
    free(parts);
}

static void what_is_saved_comes_back(void **state) {
    machine_parts *parts = default_parts();
    uint64_t seed = 1;
    for (int round = 0; round < 30; round++) {
        settings saved = settings_default(), loaded = settings_default();
        for (setting which = 0; which < SETTING_COUNT; which++) {
            settings_step(&saved, which, random_below(&seed, 41) - 20);
        }
        saved.width = 200 + random_below(&seed, 4000);
        saved.height = 200 + random_below(&seed, 4000);
        uint16_t switches = random_next(&seed) & 0x77FF, restored = (uint16_t)~switches;
        settings_keep_switches(&saved, &parts->board, switches);
        failure why;
        const char *path = scratch_path(round % 2 ? "new/folder/settings.ini" : "settings.ini");
        assert_true(settings_save(path, &saved, &why));
        assert_true(settings_load(path, &loaded, &why));
        assert_memory_equal(&saved, &loaded, sizeof saved);
        assert_true(settings_apply_switches(&loaded, &parts->board, &restored, &why));
        assert_int_equal(restored, switches);
    }
    free(parts);
}

static void a_file_edited_by_hand_reads_the_same(void **state) {
    const char text[] =
        "\xEF\xBB\xBF; mine\r\n[Window]\r\n  Phosphor=\"GREEN\" # nice\r\n\tbell: Off";
    settings s = settings_default();
    failure why;
    assert_true(file_write(scratch_path("hand.ini"), text, strlen(text), &why));
    assert_true(settings_load(scratch_path("hand.ini"), &s, &why));
    assert_int_equal(s.values[SETTING_PHOSPHOR], PHOSPHOR_GREEN);
    assert_false(s.values[SETTING_BELL]);
}

static void mistakes_name_their_line_and_cause(void **state) {
    static const char *const cases[][2] = {
        {"[window]\nformat = 2\nnew = 1\n", "s.ini:2: format 2 is from a newer vdt40c"},
        {"[window]\n\nphosphor = red\n", "s.ini:3: \"red\" is not white, green or amber"},
        {"[window]\nphospor = green\n", "did you mean \"phosphor\"?"},
        {"[window]\nbrightness = 101\n", "from 0 to 100"},
        {"[window]\nsize = 10x10\n", "with sides from 200"},
        {"[window]\nsize = 900\n", "not a size such as"},
        {"[window]\nbell\n", "s.ini:2: expected"},
        {"bell = on\n", "s.ini does not begin with [window]"},
        {"[colours]\na = b\n", "[colours] is not [window] or [switches]"},
        {"[switches]\nwrap = on\n", "needs a line \"board = NAME\""},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        settings s = settings_default();
        failure why;
        assert_false(settings_parse(cases[i][0], "s.ini", &s, &why));
        assert_contains(why.message, cases[i][1]);
    }
}

static void the_file_is_under_the_xdg_folder(void **state) {
    char path[256];
    setenv("HOME", "/home/a", 1);
    setenv("XDG_CONFIG_HOME", "/config", 1);
    assert_true(settings_path(path, sizeof path));
    assert_string_equal(path, "/config/vdt40c/settings.ini");
    setenv("XDG_CONFIG_HOME", "relative", 1);
    assert_true(settings_path(path, sizeof path));
    assert_string_equal(path, "/home/a/.config/vdt40c/settings.ini");
    unsetenv("HOME");
    assert_false(settings_path(path, sizeof path));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(format_1_opens),
        cmocka_unit_test(what_is_saved_comes_back),
        cmocka_unit_test(a_file_edited_by_hand_reads_the_same),
        cmocka_unit_test(mistakes_name_their_line_and_cause),
        cmocka_unit_test(the_file_is_under_the_xdg_folder),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
