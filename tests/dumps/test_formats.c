/* Random images written in each text format, read back whole, and refused when damaged. */
#include "support/testing.h"

#include "formats/dump.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct sample {
    uint8_t bytes[1024];
    size_t size, row;
    unsigned address;
} sample;

static unsigned put_bytes(FILE *out, const char *format, const uint8_t *bytes, size_t count) {
    unsigned sum = 0;
    for (size_t i = 0; i < count; i++) {
        fprintf(out, format, bytes[i]);
        sum += bytes[i];
    }
    return sum;
}

static void intel_row(FILE *out, unsigned address, const uint8_t *bytes, size_t count) {
    fprintf(out, ":%02zX%04X00", count, address);
    size_t sum = count + address + (address >> 8) + put_bytes(out, "%02X", bytes, count);
    fprintf(out, "%02zX\n", -sum & 0xFF);
}

static void motorola_row(FILE *out, unsigned address, const uint8_t *bytes, size_t count) {
    fprintf(out, "S1%02zX%04X", count + 3, address);
    size_t sum = count + 3 + address + (address >> 8) + put_bytes(out, "%02x", bytes, count);
    fprintf(out, "%02zX\n", ~sum & 0xFF);
}

static void monitor_row(FILE *out, unsigned address, const uint8_t *bytes, size_t count) {
    fprintf(out, "%04X", address);
    put_bytes(out, " %02X", bytes, count);
    fputs("  ", out);
    for (size_t i = 0; i < count; i++) {
        fputc(isprint(bytes[i]) ? bytes[i] : '.', out);
    }
    fputc('\n', out);
}

static void bare_row(FILE *out, unsigned address, const uint8_t *bytes, size_t count) {
    (void)address;
    put_bytes(out, "%02x ", bytes, count);
    fputc('\n', out);
}

static void vhdl_row(FILE *out, unsigned address, const uint8_t *bytes, size_t count) {
    put_bytes(out, "X\"%02x\",", bytes, count);
    fprintf(out, " -- %04x\n", address);
}

static const struct writer {
    const char *head, *tail;
    void (*row)(FILE *out, unsigned address, const uint8_t *bytes, size_t count);
    bool has_address;
} writers[] = {
    {"Program ROM\n", ":00000001FF\n", intel_row, true},
    {"Program ROM\n", "S9030000FC\n", motorola_row, true},
    {"Program ROM\n", "", monitor_row, true},
    {"Program ROM\n", "", bare_row, false},
    {"constant rom : bytes := (\n", ");\n", vhdl_row, false},
};

enum { WRITER_COUNT = sizeof writers / sizeof *writers };

/* Half of them are text, of characters that a listing's reader could take for more bytes. */
static sample random_sample(uint64_t *seed) {
    static const char tricky[] = "0123456789abcdef    :;=({,S*|-";
    sample s = {.size = 100 + (size_t)random_below(seed, 900),
                .row = 8U << random_below(seed, 3),
                .address = (unsigned)random_below(seed, 0xF000)};
    bool text = random_below(seed, 2);
    for (size_t i = 0; i < s.size; i++) {
        s.bytes[i] = (uint8_t)(text ? tricky[random_below(seed, sizeof tricky - 1)]
                                    : random_below(seed, 256));
    }
    return s;
}

static char *written(const struct writer *format, const sample *s) {
    char *text;
    size_t length;
    FILE *out = open_memstream(&text, &length);
    fputs(format->head, out);
    for (size_t at = 0; at < s->size; at += s->row) {
        format->row(out, s->address + (unsigned)at, s->bytes + at,
                    s->size - at < s->row ? s->size - at : s->row);
    }
    fputs(format->tail, out);
    fclose(out);
    return text;
}

static dump image;
static failure why;

static bool decode(const char *text) {
    return dump_decode((const uint8_t *)text, strlen(text), "rom", &image, &why);
}

static void round_trips(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (int i = 0; i < 200 * WRITER_COUNT; i++) {
        const struct writer *format = &writers[i % WRITER_COUNT];
        sample s = random_sample(&seed);
        char *text = written(format, &s);
        if (!decode(text) || image.size != s.size) {
            fail_msg("%s\n%s", why.message, text);
        }
        free(text);
        assert_memory_equal(image.bytes, s.bytes, s.size);
        assert_int_equal(image.has_address, format->has_address);
        assert_int_equal(image.address, format->has_address ? s.address : 0);
    }
}

static void damage_names_its_line(void **state) {
    (void)state;
    uint64_t seed = 2;
    for (int i = 0; i < 100 * WRITER_COUNT; i++) {
        sample s = random_sample(&seed);
        char *text = written(&writers[i % WRITER_COUNT], &s), *at = text, expected[32];
        int line = 2 + random_below(&seed, 3);
        for (int n = 1; n < line; n++) {
            at = strchr(at, '\n') + 1;
        }
        at += 12 + random_below(&seed, 8);
        *at = random_below(&seed, 2) ? 'Z' : '\a';
        if (decode(text)) {
            fail_msg("accepted:\n%s", text);
        }
        free(text);
        snprintf(expected, sizeof expected, "rom, line %d:", line);
        assert_contains(why.message, expected);
    }
}

static void refuses_with_the_cause(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {":03000000C30000FF\n:00000001FF\n", "line 1: bad checksum: it is FF"},
        {":03000000C300003A\n", "cut short"},

        {":00000001FF\n", "holds no data"},
        {"S1060000C3000037\n", "line 1: bad checksum"},
        {"S1060000C3000036\nS5030002FA\n", "should have 2 data records"},
        {"0000: 01 02 03 04 05\n000A: 01 02 03 04 05\n", "line 2: the address should be 0005"},
        {"0000: 01 02 03 04 05\n*\n", "cut short"},
        {"x[] = {1, 2, 300};\n", "not a byte"},
        {"Dear friend,\nhere is the ROM.\n", "is text"},
        {"\x1F\x8B\x08\x01", "gzip"},
        {"", "empty"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        assert_false(decode(cases[i][0]));
        assert_contains(why.message, cases[i][1]);
    }
}

static void fills_gaps_and_follows_segments(void **state) {
    (void)state;
    assert_true(decode(":020000020F00ED\n:0100030076"
                       "86\n:01000000C33C\n:0000000000\n"));
    assert_int_equal(image.address, 0xF000);
    assert_int_equal(image.size, 4);
    assert_memory_equal(image.bytes, "\xC3\xFF\xFF\x76", 4);
}

static void remarks_on_a_patch(void **state) {
    (void)state;
    assert_true(decode(":03000000C300003A\n:01000000C936\n:00000001FF\n"));
    assert_memory_equal(image.bytes, "\xC9\0\0", 3);
    assert_contains(image.remark, "two different values");
}

static void cuts_only_copies_and_padding(void **state) {
    (void)state;
    char remark[200];
    uint64_t seed = 3;
    for (int way = 0; way < 4; way++) {
        image = (dump){.size = 8192};
        memset(image.bytes, 0xFF, image.size);
        uint8_t chip[2048];
        for (size_t i = 0; i < sizeof chip; i++) {
            chip[i] = (uint8_t)random_next(&seed);
        }
        static const unsigned blocks_with_the_chip[] = {0x1, 0xF, 0xA, 0xF};
        for (size_t block = 0; block < 4; block++) {
            if (blocks_with_the_chip[way] >> block & 1) {
                memcpy(image.bytes + block * sizeof chip, chip, sizeof chip);
            }
        }
        image.bytes[8000] ^= way == 3;
        assert_int_equal(dump_cut_to(&image, sizeof chip, remark, sizeof remark), way != 3);
        assert_int_equal(image.size, way == 3 ? 8192 : sizeof chip);
        assert_memory_equal(image.bytes, chip, sizeof chip);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(round_trips),
        cmocka_unit_test(damage_names_its_line),
        cmocka_unit_test(refuses_with_the_cause),
        cmocka_unit_test(fills_gaps_and_follows_segments),
        cmocka_unit_test(remarks_on_a_patch),
        cmocka_unit_test(cuts_only_copies_and_padding),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
