#include "support/testing.h"

#include "board/inspect.h"
#include "formats/screen_text.h"
#include "formats/snapshot.h"
#include "formats/text.h"

#include <stdlib.h>

#define SAMPLE SOURCE_DIR "/tests/formats/samples/format-1"

/* Shows what it receives: LXI H,4000; IN 1; ANI 2; JZ 3; IN 0; MOV M,A; INX H; JMP 3 */
static const uint8_t program[] = {0x21, 0,    0x40, 0xDB, 1,    0xE6, 2, 0xCA, 3,
                                  0,    0xDB, 0,    0x77, 0x23, 0xC3, 3, 0};

static machine_parts *sample_parts(void) {
    failure why;
    char *text = text_read(SAMPLE ".ini", 4096, &why);
    machine_parts *parts = parts_of(text, program, sizeof program);
    free(text);
    return parts;
}

/* It was saved with "o" on the wire and "k" waiting behind it. */
static void a_snapshot_of_format_1_runs_on(void **state) {
    machine *m = machine_of(sample_parts());
    failure why;
    if (!snapshot_load(m, SAMPLE ".snapshot", &why)) {
        fail_msg("%s", why.message);
    }
    assert_int_equal(machine_get_status(m).frames, 3);
    run_for(m, 0.05);
    char *screen = screen_text(m);
    assert_string_equal(screen, "ok......\n........\n");
    free(screen);
    machine_free(m);
}

static void any_damage_is_refused_and_changes_nothing(void **state) {
    machine *m = machine_of(sample_parts());
    failure why;
    bytes file;
    assert_true(file_read(SAMPLE ".snapshot", 1 << 20, &file, &why));
    uint64_t before = machine_state_hash(m);
    for (size_t at = 0; at < file.size; at += at < 40 ? 1 : 37) {
        assert_false(snapshot_decode(m, file.data, at, "s.snap", &why));
        file.data[at] ^= 0xFF;
        assert_false(snapshot_decode(m, file.data, file.size, "s.snap", &why));
        assert_contains(why.message, at < 16 ? "s.snap is not a snapshot" : "s.snap is damaged");
        file.data[at] ^= 0xFF;
    }
    assert_int_equal(machine_state_hash(m), before);
    free(file.data);
    machine_free(m);
}

static void expect_refusal(machine_parts *parts, const char *cause) {
    machine *m = machine_of(parts);
    failure why;
    assert_false(snapshot_load(m, SAMPLE ".snapshot", &why));
    assert_contains(why.message, cause);
    machine_free(m);
}

static void one_of_another_machine_is_refused_by_name(void **state) {
    machine_parts *parts = sample_parts();
    parts->rom[16] = 1;
    expect_refusal(parts, "format-1.snapshot is of another ROM");
    parts = sample_parts();
    parts->board.usart.data.address = 2;
    expect_refusal(parts, "is of another board");
    parts = sample_parts();
    parts->chargen_size = 1;
    expect_refusal(parts, "is of another character generator");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_snapshot_of_format_1_runs_on),
        cmocka_unit_test(any_damage_is_refused_and_changes_nothing),
        cmocka_unit_test(one_of_another_machine_is_refused_by_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
