#include "support/testing.h"

#include "formats/png_file.h"
#include "formats/text.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define EXPECT_DECODED(saved, clean) expect_decoded(saved, sizeof(saved) - 1, clean)

static void expect_decoded(const char *saved, size_t size, const char *clean) {
    char *text = text_decode((const uint8_t *)saved, size);
    assert_string_equal(text ? text : "(no text)", clean);
    free(text);
}

static void text_reads_the_same_however_it_was_saved(void **state) {
    EXPECT_DECODED("\xEF\xBB\xBFx\r\ny\rz\n", "x\ny\nz\n");
    EXPECT_DECODED("\xFF\xFEx\0\r\0\n\0\x19\x02", "x\n\xC8\x99");
    EXPECT_DECODED("\0x\0y\0\n", "xy\n");
    EXPECT_DECODED("\xFF\xFE\0\0x\0\0\0", "x");
    EXPECT_DECODED("\xFE\xFF\xD8\x3D\xDE\x00", "\xF0\x9F\x98\x80");
    EXPECT_DECODED("caf\xE9\xA0!\n\x1A\x1A\x1A", "caf\xC3\xA9 !\n");
    EXPECT_DECODED("end\r\n\x1Aold\x01\xC3", "end\n");
    EXPECT_DECODED("\xC3\x01\x02\x03", "(no text)");
    EXPECT_DECODED("", "");
}

static void seeded_code_points_survive_utf8(void **state) {
    uint64_t seed = 8;
    for (int i = 0; i < 20000; i++) {
        uint32_t point = 1 + random_below(&seed, 0x10FFFF >> random_below(&seed, 16));
        point = point >> 11 == 0x1B ? 'x' : point;
        char encoded[5] = "";
        const char *at = encoded, *end = encoded + text_put_utf8(point, encoded);
        assert_int_equal(text_take_utf8(&at), point);
        assert_ptr_equal(at, end);
    }
}

static void control_codes_become_pictures(void **state) {
    char safe[16];
    text_make_safe("a\x1B\x7F\x9B\xFF", safe, sizeof safe);
    assert_string_equal(safe, "a\u241B\u2421\uFFFD\u00FF");
    text_make_safe("abc\n", safe, 6);
    assert_string_equal(safe, "abc");
}

static void files_are_replaced_whole_through_links_and_within_limits(void **state) {
    failure why;
    bytes got;
    const char *path = scratch_path("file"), *link = scratch_path("link");
    assert_true(file_write(path, "old", 3, &why) && chmod(path, 0640) == 0 &&
                symlink(path, link) == 0);
    assert_true(file_write(link, (char[3000]){'n'}, 3000, &why) && file_is_same(path, link));
    struct stat info;
    assert_true(stat(path, &info) == 0 && (info.st_mode & 0777) == 0640 && info.st_size == 3000);
    assert_false(file_read(path, 2048, &got, &why));
    assert_contains(why.message, "over the limit of 2 KB");
    assert_false(file_read("/dev/zero", 1 << 20, &got, &why));
    assert_false(file_can_write(scratch_path("no/such"), &why));
    assert_contains(why.message, "No such file");
    assert_false(file_write("/dev/full", "x", 1, &why));
}

static void a_picture_survives_png(void **state) {
    uint8_t pixels[] = {0, 255, 255, 0, 0, 255};
    png_picture picture = {3, 2, 1, pixels}, back;
    failure why;
    assert_true(png_file_write(scratch_path("p.png"), &picture, &why));
    assert_true(png_file_read(scratch_path("p.png"), &back, &why) && back.width == 3);
    assert_memory_equal(back.pixels, pixels, sizeof pixels);
    free(back.pixels);
    assert_false(png_file_read(SOURCE_DIR "/LICENSE", &back, &why));
    assert_contains(why.message, "LICENSE");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(text_reads_the_same_however_it_was_saved),
        cmocka_unit_test(seeded_code_points_survive_utf8),
        cmocka_unit_test(control_codes_become_pictures),
        cmocka_unit_test(files_are_replaced_whole_through_links_and_within_limits),
        cmocka_unit_test(a_picture_survives_png),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
