#include "board/rig.h"

#include <string.h>

static uint8_t dots[512 * 1024];

static void next_frame(machine *m) {
    for (int64_t frames = machine_get_status(m).frames; machine_get_status(m).frames == frames;) {
        run_for(m, 0.0005);
    }
}

/* The dots of one line of one cell, the leftmost in the highest bit. */
static int cell_line(machine *m, int column, int y) {
    screen_shape shape = machine_screen_shape(m);
    int width = shape.width / shape.columns, bits = 0;
    machine_screen_dots(m, y, 1, dots);
    for (int x = 0; x < width; x++) {
        bits = bits << 1 | dots[column * width + x];
    }
    return bits;
}

static void the_default_raster_is_50_hz(void **state) {
    machine *m = machine_of(default_parts());
    screen_shape shape = machine_screen_shape(m);
    assert_true(shape.width == 480 && shape.height == 240);
    assert_float_equal(shape.frame_rate, 50.012, 0.001);
    assert_int_equal(machine_tick_rate(m), 147456000);
    assert_int_equal(machine_ticks_per_t_state(m), 72);
    run_for(m, 2);
    assert_int_equal(machine_get_status(m).frames, 100);
    machine_free(m);
}

/* The STA's T3 begins at T-state 7 + 15 * 20 + 7 + 12 = 326: dot 304.8 of line 2, which is in cell
 * 50. The same store to cells 50 and 51 is just too late for one, and just in time for the other.
 */
static void a_write_in_mid_line_shows_from_the_beam_on(void **state) {
    static const char *const programs[] = {
        "mvi b,20\nw: dcr b\njnz w\nmvi a,1Fh\nsta 4000h+50\nhlt",
        "mvi b,20\nw: dcr b\njnz w\nmvi a,1Fh\nsta 4000h+51\nhlt",
    };
    for (int i = 0; i < 2; i++) {
        machine *m = rig(RAM VIDEO, programs[i]);
        next_frame(m);
        for (int y = 0; y < 8; y++) {
            assert_int_equal(cell_line(m, 50 + i, y), y >= 3 - i ? 0x3E : 0);
        }
        next_frame(m);
        assert_int_equal(cell_line(m, 50 + i, 0), 0x3E);
        machine_free(m);
    }
}

#define LATCHES                                                                                    \
    "[output s]\nat = port 1\nbits = scroll7..0\n"                                                 \
    "[output c]\nat = port 2\nbits = cursor.column7..0\n"                                          \
    "[output r]\nat = port 3\nbits = cursor.row7..0\n"                                             \
    "[output o]\nat = port 4\nbits = - - - - cursor.off video.off video.reverse cursor.block\n"

static void the_cursor_blinks_in_both_shapes(void **state) {
    static const char *const programs[] = {"mvi a,2\nout 2\nout 3\nhlt",
                                           "mvi a,2\nout 2\nout 3\nmvi a,1\nout 4\nhlt"};
    for (int block = 0; block < 2; block++) {
        machine *m =
            rig(RAM VIDEO "cursor = position\nblink_frames = 4\n" LATCHES, programs[block]);
        for (int frame = 0, row, column; frame < 8; frame++) {
            next_frame(m);
            int lit = frame % 4 < 2 ? 0x3F : 0;
            assert_int_equal(cell_line(m, 2, 29), lit);
            assert_int_equal(cell_line(m, 2, 20), block ? lit : 0);
            assert_int_equal(cell_line(m, 1, 29) | cell_line(m, 3, 29) | cell_line(m, 2, 30), 0);
            assert_true(machine_screen_cursor(m, &row, &column) && row == 2 && column == 2);
        }
        machine_free(m);
    }
}

static void scrolling_is_taken_at_the_frame_and_wraps_in_mid_row(void **state) {
    machine *m = rig(RAM VIDEO "size = 2048\ncursor = address\n" LATCHES,
                     "mvi a,25\nout 1\nmvi a,'A'\nsta 4000h\nmvi a,40h\nout 3\nhlt");
    int row, column;
    next_frame(m);
    assert_int_equal(machine_screen_cell(m, 0, 48).code, 0);
    next_frame(m);
    assert_int_equal(machine_screen_cell(m, 0, 48).code, 'A');
    assert_true(machine_screen_cursor(m, &row, &column) && row == 0 && column == 48);
    machine_free(m);
}

static void attributes_and_wide_cells(void **state) {
    static const char program[] = "lxi h,9503h\nshld 4050h\nmvi a,7Fh\nsta 4052h\nhlt";
    machine *m = rig(RAM VIDEO "attribute = reverse\nblank = 7F\ncell_width = 10\n"
                               "[chargen]\nbits = 0 1 2 3 4\nleft = 4\ntop = 1\n",
                     program);
    int row, column;
    next_frame(m);
    assert_int_equal(cell_line(m, 0, 10), 0);
    assert_int_equal(cell_line(m, 0, 11), 0x030);
    assert_int_equal(cell_line(m, 1, 11), 0x3FF ^ 0x02A);
    assert_int_equal(cell_line(m, 2, 11), 0);
    assert_true(machine_screen_cell(m, 1, 1).reverse && machine_screen_cell(m, 1, 1).code == 0x15);
    assert_int_equal(machine_screen_cell(m, 1, 2).code, ' ');
    assert_false(machine_screen_cursor(m, &row, &column));
    machine_free(m);

    m = rig(RAM VIDEO "attribute = cursor\n", program);
    next_frame(m);
    assert_true(machine_screen_cursor(m, &row, &column) && row == 1 && column == 1);
    assert_false(machine_screen_cell(m, 1, 1).reverse);
    machine_free(m);
}

static void the_whole_picture_can_be_inverted_or_dark(void **state) {
    machine *m = rig(RAM VIDEO LATCHES, "mvi a,2\nout 4\nhlt");
    next_frame(m);
    assert_int_equal(cell_line(m, 79, 239), 0x3F);
    machine_free(m);
    m = rig(RAM VIDEO LATCHES, "mvi a,1Fh\nsta 4050h\nmvi a,4\nout 4\nhlt");
    next_frame(m);
    assert_true(cell_line(m, 0, 12) == 0 && machine_screen_cell(m, 1, 0).code == ' ');
    machine_free(m);
}

static void keep_waits(void *context, i8080_cycle *cycle, bool decoded) {
    char *waits = context;
    if (cycle->address >= 0x4000) {
        waits[strlen(waits)] = (char)('0' + cycle->waits);
    }
}

static void the_cpu_waits_for_its_turn(void **state) {
    /* Slots come every 2.5 T-states. T2 of the first read is T-state 15, of the next 22, then 30.
     */
    static const char program[] = "lxi h,4000h\nmov a,m\nmov a,m\nmov a,m\nnop\nmov a,m\nhlt";
    char waits[8] = "";
    machine *m = rig(RAM VIDEO "wait = slot\n", program);
    machine_observe(m, keep_waits, waits);
    run_for(m, 0.001);
    assert_string_equal(waits, "0102");
    machine_free(m);

    memset(waits, 0, sizeof waits);
    m = rig(RAM VIDEO "wait = blanking\n", program); /* blanking begins at T-state 100 */
    machine_observe(m, keep_waits, waits);
    run_for(m, 0.001);
    assert_int_equal((uint8_t)(waits[0] - '0'), 85);
    assert_string_equal(waits + 1, "000");
    machine_free(m);
}

static void blanking_and_sync_follow_the_beam(void **state) {
    machine *m = rig(RAM VIDEO "vsync_start = 270\nhsync_start = 520\nhsync_dots = 40\n", "hlt");
    for (int i = 0; i < 3000; i++) {
        machine_run(m, machine_now(m) + 1500);
        beam_position at = machine_beam(m);
        assert_int_equal(machine_signal(m, SIGNAL_HBLANK), at.dot >= 480);
        assert_int_equal(machine_signal(m, SIGNAL_HSYNC), at.dot >= 520 && at.dot < 560);
        assert_int_equal(machine_signal(m, SIGNAL_VBLANK), at.line >= 240);
        assert_int_equal(machine_signal(m, SIGNAL_VSYNC), at.line >= 270 && at.line < 273);
    }
    machine_run(m, machine_beam_arrival(m, (beam_position){7, 100}));
    assert_true(machine_beam(m).line == 7 && machine_beam(m).dot / 5 == 20);
    machine_free(m);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_default_raster_is_50_hz),
        cmocka_unit_test(a_write_in_mid_line_shows_from_the_beam_on),
        cmocka_unit_test(the_cursor_blinks_in_both_shapes),
        cmocka_unit_test(scrolling_is_taken_at_the_frame_and_wraps_in_mid_row),
        cmocka_unit_test(attributes_and_wide_cells),
        cmocka_unit_test(the_whole_picture_can_be_inverted_or_dark),
        cmocka_unit_test(the_cpu_waits_for_its_turn),
        cmocka_unit_test(blanking_and_sync_follow_the_beam),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
