#include "support/testing.h"

#include "formats/board_file.h"
#include "formats/builtin.h"
#include "formats/text.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define HEAD "[board]\nformat = 1\n[rom p]\nat = 0\nsize = 2K\n"

static board_description board, other;

static void parse(const char *text, board_description *out) {
    failure why;
    if (!board_file_parse(text, "b.ini", out, &why)) {
        fail_msg("%s", why.message);
    }
}

static void each_mistake_gives_its_line_and_a_fix(void **state) {
    static const char *const cases[][2] = {
        {"", "b.ini:1: a board file needs a section [board]"},
        {"[board]\nformat = 2\n[dma]\n", "b.ini:2: format 2 needs a newer vdt40c"},
        {"[board]\nformat = 1\n", "add [rom program]"},
        {"My board\n" HEAD, "b.ini:1: expected 'key = value'"},
        {HEAD "[vidoe]\n", "b.ini:6: there is no section [vidoe]; did you mean [video]?"},
        {HEAD "[ram]\n", "b.ini:6: write [ram NAME]"},
        {HEAD "[ram r\n", "b.ini:6: a heading is"},
        {HEAD "[rom p]\n", "b.ini:6: this section stands on line 3 already"},
        {HEAD "szie = 1\n", "b.ini:6: [rom] has no key 'szie'; did you mean 'size'?"},
        {HEAD "at = 1\n", "b.ini:6: at was given on line 4 already"},
        {HEAD "[ram r]\nat = 4000\n", "b.ini:6: [ram] needs 'size = ...'"},
        {HEAD "[ram r]\nat = 4000\nsize = 0800\n",
         "b.ini:8: size is '0800', but must be a decimal"},
        {HEAD "[ram r]\nat = F000\nsize = 8K\n",
         "b.ini:8: 8192 bytes from F000 run past FFFF; 4096 fit"},
        {HEAD "[ram r]\nat = 4000\nsize = 1K\nmask = F0F0\n", "b.ini:9: the mask leaves out"},
        {HEAD "[rom q]\nat = 0400\nsize = 2K\n", "b.ini:6: 0400 to 0BFF overlaps 0000 to 07FF"},
        {HEAD "[usart]\ndata = 02\ncontrol = port 3\n",
         "b.ini:7: data is '02', but must be like 'port 02'"},
        {HEAD "[usart]\ndata = port 2\ncontrol = port 3\nmask = FE\n",
         "b.ini:6: port 03 is also decoded"},
        {HEAD "[usart]\ndata = port 2\ncontrol = port 3\ntx_clock = timer.out0\n",
         "there is no [timer]"},
        {HEAD "[timer]\nregisters = port 0 1 2 3\nclock0 = timer.out1\nclock1 = timer.out0\n",
         "in a ring"},
        {HEAD "[timer]\nregisters = port 0 1 2 3\nclock0 = 1789773\n", "no common multiple"},
        {HEAD "[cpu]\ncrystal = 18,432\n", "b.ini:7: crystal is '18,432', but must be whole hertz"},
        {HEAD "[input i]\nat = port 1\nbits = switch1..7\n", "b.ini:8: bits names 7 bits"},
        {HEAD "[wires]\nbell = usart.rxrdi\n",
         "b.ini:7: there is no signal 'usart.rxrdi'; did you mean 'usart.rxrdy'?"},
        {HEAD "[wires]\nbel = 1\n", "did you mean 'bell'?"},
        {HEAD "[wires]\nvblank = 1\n", "the hardware drives 'vblank'"},
        {HEAD "[wires]\nbell = 1\nbell = 0\n", "b.ini:8: 'bell' is driven on line 7 already"},
        {HEAD "[wires]\nbell = switch1 | switch2\n", "write '+'"},
        {HEAD "[wires]\nbell = (switch1)\n", "without brackets"},
        {HEAD "[interrupt i]\nwhen = 1\nvector = rst 8\n", "b.ini:8: vector must be like"},
        {HEAD "[flipflop tick]\nset = vsync\n[input i]\nat = port 1\nclears = tik\n",
         "did you mean 'tick'?"},
        {HEAD "[video]\nrows = 24\ncolumns = 80\nbase = 4000\n",
         "b.ini:9: the picture is fetched from 4000 to 477F"},
        {HEAD "[switch s]\npositions = 1 2\nvalues = on:1\n", "b.ini:8: 'on:1'"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        failure why;
        assert_false(board_file_parse(cases[i][0], "b.ini", &board, &why));
        assert_contains(why.message, cases[i][1]);
    }
}

static void spelling_does_not_matter(void **state) {
    parse(HEAD "[cpu]\ncrystal = 18000000\n[ram r]\nat = F800\nsize = 1024\n", &board);
    parse("# a title\n  [ RAM  R ] ; main\n\tAt: 0F800h\n  size=\"1 KB\"  # of 2102s\n"
          "[CPU]\nCrystal = '18.0 MHz | Documented: 5; and more'\n"
          "[Board]\nformat = 1\n[rom p]\nat = $0000\nsize = 0x800",
          &other);
    assert_memory_equal(&board, &other, sizeof board);
}

static void seeded_boards_read_back(void **state) {
    static const char *const hex_forms[] = {"%04X", "0x%04x", "$%04X", "0%04Xh"};
    uint64_t seed = 1;
    for (int round = 0; round < 300; round++) {
        int at = 0x800 * (1 + random_below(&seed, 24)), port = 2 * random_below(&seed, 128);
        int columns = 1 + random_below(&seed, 80), stride = columns + random_below(&seed, 48);
        int first = 1 + random_below(&seed, 9);
        char place[16], text[600];
        snprintf(place, sizeof place, hex_forms[random_below(&seed, 4)], at);
        snprintf(text, sizeof text,
                 HEAD
                 "[video]\nrows = 24\ncolumns = %d\nstride = %d\nbase = %s\ndot_clock = %d\n"
                 "[input i]\nat = port %X\nbits = !switch%d..%d\n[ram r]\nat = %s\nsize = 4K\n",
                 columns, stride, place, columns * 128000, port, first, first + 7, place);
        parse(text, &board);
        assert_true(board.video.base == at && board.memories[1].at == at);
        assert_true(board.video.columns == columns && board.video.size == 24 * stride);
        assert_int_equal(board.ports[0].at.address, port);
        assert_true(board.ports[0].bits[7].signal == SIGNAL_SWITCH + first - 1 &&
                    board.ports[0].bits[0].inverted);
    }
}

static void every_fact_of_the_default_board_has_its_basis(void **state) {
    char *text = strdup((const char *)builtin_find("vdt40c/board.ini")->data), *rest = text;
    int facts = 0;
    for (const char *line; (line = strsep(&rest, "\n"));) {
        bool is_label =
            !strncmp(line, "label", 5) || !strncmp(line, "name", 4) || !strncmp(line, "format", 6);
        if (isalpha((unsigned char)line[0]) && !is_label) {
            assert_true(strstr(line, "| documented: ") || strstr(line, "| inferred"));
            facts++;
        }
    }
    assert_true(facts > 90);
    free(text);
}

static void switches_are_set_by_name_and_by_number(void **state) {
    parse((const char *)builtin_find("vdt40c/board.ini")->data, &board);
    uint16_t switches = board_default_switches(&board);
    failure why;
    assert_int_equal(switches, 0x009F);
    assert_true(board_set_switch(&board, "rx-baud", "75", &switches, &why));
    assert_true(board_set_switch(&board, "Parity", "odd", &switches, &why));
    assert_true(board_set_switch(&board, "1", "up", &switches, &why));
    assert_int_equal(switches, 0xA0BE);
    assert_string_equal(board_switch_value(&board.switches[0], switches), "half");
    assert_false(board_set_switch(&board, "wrap", "yes", &switches, &why));
    assert_contains(why.message, "it has off, on");
    assert_false(board_set_switch(&board, "17", "up", &switches, &why));
    assert_contains(why.message, "duplex, wrap");
}

static void the_examples_in_the_docs_are_a_board(void **state) {
    failure why;
    char *page = text_read(SOURCE_DIR "/docs/board-files.md", 1 << 20, &why), text[4000] = "";
    assert_non_null(page);
    for (const char *at = page; (at = strstr(at, "```ini\n"));) {
        at += 7;
        strncat(text, at, (size_t)(strstr(at, "```") - at));
    }
    parse(text, &board);
    assert_true(board.video.rows == 16 && board.interrupt_count == 1);
    free(page);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_mistake_gives_its_line_and_a_fix),
        cmocka_unit_test(spelling_does_not_matter),
        cmocka_unit_test(seeded_boards_read_back),
        cmocka_unit_test(every_fact_of_the_default_board_has_its_basis),
        cmocka_unit_test(switches_are_set_by_name_and_by_number),
        cmocka_unit_test(the_examples_in_the_docs_are_a_board),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
