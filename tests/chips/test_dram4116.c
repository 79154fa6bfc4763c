#include "support/testing.h"

#include "chips/dram4116.h"

#include <string.h>

static uint8_t cells[DRAM4116_SIZE], other[DRAM4116_SIZE];

static void junk_depends_on_the_seed_alone(void **state) {
    dram4116_fill_with_junk(cells, sizeof cells, 1);
    dram4116_fill_with_junk(other, sizeof other, 1);
    assert_memory_equal(cells, other, sizeof cells);
    dram4116_fill_with_junk(other, sizeof other, 2);
    assert_memory_not_equal(cells, other, sizeof cells);
}

static void the_row_is_made_of_the_wired_lines(void **state) {
    dram4116 bank;
    dram4116_power_on(&bank, 0x00BF, 1000000, 0);
    assert_int_equal(dram4116_row(&bank, 0x4040), 0);
    assert_int_equal(dram4116_row(&bank, 0x0085), 0x45);
}

static void a_row_goes_stale_after_2_ms_and_once(void **state) {
    dram4116 bank;
    dram4116_power_on(&bank, 0x7F, 1000000, 0);
    for (unsigned row = 0; row < DRAM4116_ROWS; row++) {
        dram4116_ras(&bank, row == 9 ? 10 : row + 128, 1500);
    }
    assert_int_equal(dram4116_due(&bank), 2001);
    assert_int_equal(dram4116_take_stale_row(&bank, 2000), -1);
    assert_int_equal(dram4116_take_stale_row(&bank, 2001), 9);
    assert_int_equal(dram4116_take_stale_row(&bank, 3500), -1);
    assert_int_equal(dram4116_due(&bank), 3501);
}

static void decay_takes_one_row_to_its_discharged_level(void **state) {
    dram4116 bank;
    dram4116_power_on(&bank, 0x7F, 1000000, 0);
    memset(cells, 0x5A, sizeof cells);
    dram4116_decay(&bank, 3, cells, 0x4000, sizeof cells);
    dram4116_decay(&bank, 100, cells, 0x4000, sizeof cells);
    for (size_t i = 0; i < sizeof cells; i++) {
        assert_int_equal(cells[i], i % 128 == 3 ? 0x00 : i % 128 == 100 ? 0xFF : 0x5A);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(junk_depends_on_the_seed_alone),
        cmocka_unit_test(the_row_is_made_of_the_wired_lines),
        cmocka_unit_test(a_row_goes_stale_after_2_ms_and_once),
        cmocka_unit_test(decay_takes_one_row_to_its_discharged_level),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
