/* Whatever a dump holds, the probe ends, and writes a board file that can be built. */
#include "support/testing.h"

#include "formats/board_file.h"
#include "workbench/assembler/assembler.h"
#include "workbench/probe/probe.h"

#include <stdlib.h>
#include <string.h>

/* A damaged terminal gets much further than random bytes do. PROBE_DAMAGE in the environment asks
 * for more. */
static void survives_damaged_firmware(void **state) {
    (void)state;
    static dump program;
    static board_description board;
    assembly plain;
    failure why;
    assert_true(assemble(&(assembler_request){.path = SOURCE_DIR "/tests/probe/plain_terminal.asm"},
                         &plain, &why));
    const char *rounds = getenv("PROBE_DAMAGE");
    for (uint64_t round = 0; round < (rounds ? strtoul(rounds, NULL, 10) : 3); round++) {
        uint64_t seed = round;
        memcpy(program.bytes, plain.image.data, program.size = plain.image.size);
        for (int hits = 1 + random_below(&seed, 6); hits > 0; hits--) {
            program.bytes[random_below(&seed, (int)program.size)] = (uint8_t)random_next(&seed);
        }
        probe_result result;
        assert_true(probe_dump(&(probe_request){.program = &program, .load = -1}, &result, &why));
        if (!board_file_parse(result.board, "board", &board, &why)) {
            fail_msg("round %d: %s\n%s", (int)round, why.message, result.summary);
        }
        probe_result_free(&result);
    }
    assembly_free(&plain);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(survives_damaged_firmware)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
