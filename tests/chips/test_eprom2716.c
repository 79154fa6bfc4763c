#include "support/testing.h"

#include "chips/eprom2716.h"

static void programming_only_clears_bits(void **state) {
    eprom2716 chip;
    eprom2716_erase(&chip);
    eprom2716_program(&chip, (const uint8_t[]){0xF0, 0x12}, 2);
    eprom2716_program(&chip, (const uint8_t[]){0x3C}, 1);
    assert_int_equal(eprom2716_read(&chip, 0), 0x30);
    assert_int_equal(eprom2716_read(&chip, 1), 0x12);
    assert_int_equal(eprom2716_read(&chip, 2047), 0xFF);
}

static void it_has_eleven_address_lines(void **state) {
    static uint8_t image[4096] = {[5] = 0xAB, [2048 + 5] = 0xCD};
    eprom2716 chip;
    eprom2716_erase(&chip);
    eprom2716_program(&chip, image, sizeof image);
    assert_int_equal(eprom2716_read(&chip, 2048 + 5), 0xAB);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(programming_only_clears_bits),
        cmocka_unit_test(it_has_eleven_address_lines),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
