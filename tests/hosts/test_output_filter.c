#include "hosts/output_filter.h"
#include "support/testing.h"

#include <string.h>

/* In pieces of up to `piece` bytes. */
static size_t filtered(const void *in, size_t size, size_t piece, uint8_t *out) {
    output_filter filter = {0};
    size_t length = 0;
    for (size_t at = 0; at < size; at += piece) {
        size_t count = size - at < piece ? size - at : piece;
        size_t made = output_filter_run(&filter, (const uint8_t *)in + at, count, out + length);
        assert_true(made <= count + OUTPUT_FILTER_SLACK);
        length += made;
    }
    output_filter_free(&filter);
    return length;
}

static void expect(const char *in, const char *wanted) {
    for (size_t piece = 1; piece <= 256; piece *= 16) {
        uint8_t out[256] = {0};
        filtered(in, strlen(in), piece, out);
        assert_string_equal((char *)out, wanted);
    }
}

static void modern_sequences_are_dropped(void **state) {
    expect("\033[?2004h$ \033[01;34mdir\033[0m\033[K\033[2 q.", "$ dir.");
    expect("a\033]0;title\007b\033]8;;http://x\033\\c\033Pq#0\033\\d", "abcd");
    expect("\033(B\033[mplain\033)0", "plain");
    expect("\033]0;naïve\033[31mx", "x");
}

static void cut_sequences_do_not_swallow_what_follows(void **state) {
    expect("\033[01;3\r\nnext", "\r\nnext");
    expect("\033]0;no end\r\nnext", "\r\nnext");
    expect("\033[1\033Hhome", "\033Hhome");
    expect("\033\033[0mx", "x");
    expect("\033[\033[0mx", "x");
}

static void the_terminals_own_commands_pass(void **state) {
    const char *own =
        "\033H\033J\033Y[]\033L\033M\033N\033O\033=\033>\033Z\0330\0331  \033\\\a\x7f";
    expect(own, own);
    expect("\033[\r\nheld", "\033[\r\nheld");
    expect("\033[\033Hheld", "\033[\033Hheld");
}

static void utf8_becomes_ascii_of_the_same_width(void **state) {
    expect("Știință și țară", "Stiinta si tara");
    expect("‘a’ “b” –", "'a' \"b\" -");
    expect("├── x │", "+-- x |");
    expect("a…b©c→", "a.bCc>");
    expect("e\xCC\x81|日|", "e|? |");
    expect("\x9B\xC3(\xE2\x82|\xC0\x9B\xED\xA0\x80", "?\?(?|???");
}

static void random_output_is_harmless_however_it_is_cut(void **state) {
    static const char alphabet[] = "\033\033\033[[]P\\(0;m\a\r a\xC2\xE2\x94\x80\x9B\xCC\xF0";
    for (uint64_t round = 0; round < 3000; round++) {
        uint64_t seed = round;
        uint8_t in[40], whole[64], cut[64];
        for (size_t i = 0; i < sizeof in; i++) {
            in[i] = (uint8_t)alphabet[random_below(&seed, sizeof alphabet)];
        }
        size_t length = filtered(in, sizeof in, sizeof in, whole);
        assert_int_equal(filtered(in, sizeof in, 1 + round % 5, cut), length);
        assert_memory_equal(whole, cut, length);
        for (size_t i = 0; i < length; i++) {
            assert_true(whole[i] < 0x80);
            if (whole[i] == 033 && i + 2 < length && whole[i + 1] == '[') {
                assert_true(whole[i + 2] < ' ');
            }
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(modern_sequences_are_dropped),
        cmocka_unit_test(cut_sequences_do_not_swallow_what_follows),
        cmocka_unit_test(the_terminals_own_commands_pass),
        cmocka_unit_test(utf8_becomes_ascii_of_the_same_width),
        cmocka_unit_test(random_output_is_harmless_however_it_is_cut),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
