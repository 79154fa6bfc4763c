/* Keys as text, network addresses, and the marks of a serial driver. */
#include "hosts/key_text.h"
#include "hosts/marked_input.h"
#include "hosts/net_address.h"
#include "support/testing.h"

#include <stdio.h>

static void named_keys_give_their_codes(void **state) {
    const char *text = "<Return><LF><Tab><Esc><Del><Up><Down><Left><Right><Home><EraseLine>"
                       "<EraseToEnd><Start><Erase><Ctrl-C><ctrl-[><lt>>\n<Wait:1.5>";
    static const uint8_t codes[] = {0x0D, 0x0A, 0x09, 0x1B, 0x7F, 0x9E, 0x9C, 0x9F, 0x94, 0x9D,
                                    0x96, 0x90, 0x86, 0x98, 0x03, 0x1B, '<',  '>',  0x0A};
    key_step step;
    failure why;
    for (size_t i = 0; i < sizeof codes; i++) {
        assert_true(key_text_next(&text, &step, &why));
        assert_false(step.is_wait);
        assert_int_equal(step.code, codes[i]);
    }
    assert_true(key_text_next(&text, &step, &why));
    assert_true(step.is_wait && step.seconds == 1.5 && !*text);
}

static void every_code_survives_spelling(void **state) {
    int spelled = 0;
    for (int code = 0; code < 256; code++) {
        char text[KEY_TEXT_SIZE];
        const char *at = text;
        key_step step;
        failure why;
        if (key_text_spell((uint8_t)code, text)) {
            assert_true(key_text_next(&at, &step, &why));
            assert_int_equal(step.code, code);
            assert_int_equal(*at, 0);
            spelled++;
        }
    }
    assert_int_equal(spelled, 128 + 9 + 1);
}

static void mistakes_in_keys_are_named(void **state) {
    static const char *const cases[][2] = {
        {"<Retrun>", "did you mean <Return>"},
        {"a < b", "<lt>"},
        {"<Wait:-1>", "<Wait:1.5>"},
        {"<Wait:nan>", "<Wait:1.5>"},
        {"<Wait>", "seconds"},
        {"<Ctrl-1>", "a letter"},
        {"<Ctrl->", "a letter"},
        {"ăx", "\"ă\""},
        {"<>", "no key"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        failure why;
        assert_false(key_text_check(cases[i][0], NULL, &why));
        assert_contains(why.message, cases[i][1]);
    }
}

static void addresses_survive_spelling(void **state) {
    static const char *const names[] = {"localhost", "127.0.0.1", "::1", "fe80::1%lo", "a-b.test"};
    uint64_t seed = 1;
    for (int i = 0; i < 200; i++) {
        net_address made = {.port = 1 + random_below(&seed, 65535)}, read = {0};
        snprintf(made.name, sizeof made.name, "%s", names[i % 5]);
        char text[NET_ADDRESS_TEXT_SIZE];
        failure why;
        net_address_spell(&made, text);
        assert_true(net_address_parse(text, &read, &why));
        assert_string_equal(read.name, made.name);
        assert_int_equal(read.port, made.port);
    }
}

static void addresses_take_defaults_and_refuse_mistakes(void **state) {
    failure why;
    net_address listening = {"127.0.0.1", 0}, telnet = {.port = 23};
    assert_true(net_address_parse("2323", &listening, &why));
    assert_string_equal(listening.name, "127.0.0.1");
    assert_int_equal(listening.port, 2323);
    assert_true(net_address_parse("[::1]", &telnet, &why));
    assert_string_equal(telnet.name, "::1");
    assert_int_equal(telnet.port, 23);
    static const char *const bad[] = {"",        "a",   ":1",   "a:",   "a:0",
                                      "a:65536", "::1", "[::1", "[]:1", "[a]b"};
    for (size_t i = 0; i < sizeof bad / sizeof *bad; i++) {
        assert_false(net_address_parse(bad[i], &(net_address){0}, &why));
    }
}

static void marks_are_read_across_any_cut(void **state) {
    static const line_symbol kinds[] = {
        'a', 0, 0xFF, LINE_BREAK, 'x' | LINE_FRAMING_ERROR, 0xFF | LINE_FRAMING_ERROR};
    uint64_t seed = 2;
    line_symbol meant[500], read[1500];
    uint8_t marked[1500];
    size_t size = 0, count = 0;
    for (size_t i = 0; i < 500; i++) {
        meant[i] = kinds[random_below(&seed, 6)];
        if (meant[i] >= 0xFF) {
            marked[size++] = 0xFF;
        }
        if (meant[i] > 0xFF) {
            marked[size++] = 0;
        }
        marked[size++] = (uint8_t)meant[i];
    }
    marked_input input = {0};
    for (size_t at = 0, piece; at < size; at += piece) {
        piece = (size_t)earlier(1 + random_below(&seed, 4), (int64_t)(size - at));
        count += marked_input_decode(&input, marked + at, piece, read + count);
    }
    assert_int_equal(count, 500);
    assert_memory_equal(read, meant, sizeof meant);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(named_keys_give_their_codes),
        cmocka_unit_test(every_code_survives_spelling),
        cmocka_unit_test(mistakes_in_keys_are_named),
        cmocka_unit_test(addresses_survive_spelling),
        cmocka_unit_test(addresses_take_defaults_and_refuse_mistakes),
        cmocka_unit_test(marks_are_read_across_any_cut),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
