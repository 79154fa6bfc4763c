#include "board/rig.h"

#include "board/circuit.h"

#define DRAM "[ram d]\nat = 4000\nsize = 16K\nchips = 4116\n"

static heard notices;

static void mirrors_rom_and_the_open_bus(void **state) {
    machine *m =
        rig("[cpu]\nopen_bus = A5\nreset = 0001\n[ram r]\nat = 4000\nsize = 128\nmask = C07F\n",
            "hlt\nmvi a,77h\nsta 7F85h\nsta 0\nlda 9000h\nsta 4006h\nin 44h\nin 44h\nhlt");
    listen_for(m, EVENT_NOTICE, &notices);
    run_for(m, 0.001);
    assert_int_equal(machine_peek(m, 0x4005), 0x77);
    assert_int_equal(machine_peek(m, 0x5086), 0xA5);
    assert_int_equal(machine_peek(m, 0), 0x76);
    assert_string_equal(notices.texts,
                        "the firmware reads address 9000, which nothing decodes (PC 0009)\n"
                        "the firmware reads port 44, which nothing decodes (PC 000F)\n"
                        "the firmware halts, and no interrupt can wake it (PC 0013)\n");
    machine_free(m);
}

static void a_spin_is_told_once_but_waiting_for_a_character_is_none(void **state) {
    machine *m = rig("[input s]\nat = port 5\nvalue = 01\n", "nop\nw: in 5\nani 2\njz w");
    listen_for(m, EVENT_NOTICE, &notices);
    run_for(m, 4.5);
    assert_string_equal(notices.texts,
                        "the firmware spins on port 05, which keeps reading 01 (PC 0001)\n");
    machine_free(m);
    m = rig(USART "preset = 4E 37\n", "w: in 1\nani 2\njz w");
    listen_for(m, EVENT_NOTICE, &notices);
    run_for(m, 2.5);
    assert_int_equal(notices.count, 0);
    machine_free(m);
}

static int byte_after_a_while(const char *sections, const char *program, bool decay) {
    machine_parts *parts = rig_parts(sections, program);
    parts->decay = decay;
    machine *m = machine_of(parts);
    listen_for(m, EVENT_NOTICE, &notices);
    run_for(m, 0.05);
    int byte = machine_peek(m, 0x7001);
    machine_free(m);
    return byte;
}

static void rows_without_refresh_are_reported_and_may_decay(void **state) {
    static const char idle[] = "mvi a,5Ah\nsta 7001h\nw: jmp w";
    static const char sweep[] = "mvi a,5Ah\nsta 7001h\nlxi h,4000h\nw: mov a,m\ninr l\njmp w";
    assert_int_equal(byte_after_a_while(DRAM, idle, false), 0x5A);
    assert_string_equal(notices.texts,
                        "row 0 of the 4116s has gone 2 ms without refresh, at 0.0020 s\n");
    assert_int_equal(byte_after_a_while(DRAM, idle, true), 0x00);
    assert_int_equal(byte_after_a_while(DRAM, sweep, true), 0x5A);
    assert_int_equal(notices.count, 0);

    /* Vertical blanking lasts 4.6 ms, and a stride of 128 leaves 23 rows out of every line. */
    assert_int_equal(byte_after_a_while(DRAM VIDEO "refresh = visible\n", idle, true), 0x00);
    assert_contains(notices.texts, "at 0.01");
    byte_after_a_while(DRAM VIDEO "refresh = always\nstride = 128\n", idle, true);
    assert_contains(notices.texts, "row 105 ");
}

static void the_default_board_is_refreshed_as_its_proof_says(void **state) {
    machine_parts *parts = default_parts();
    /* INR A; OUT 20; JMP 0: the scroll latch has some other value in each frame. */
    for (int i = 0; i < 6; i++) {
        parts->rom[i] = (const uint8_t[]){0x3C, 0xD3, 0x20, 0xC3, 0, 0}[i];
    }
    machine *m = machine_of(parts);
    assert_false(m->tracks_refresh);
    m->tracks_refresh = true;
    schedule_all(m);
    listen_for(m, EVENT_NOTICE, &notices);
    run_for(m, 1);
    assert_string_equal(notices.texts, "");
    machine_free(m);
}

static void faults_show_in_what_is_read(void **state) {
    machine_parts *parts = rig_parts(DRAM, "lxi h,0F0F0h\nshld 4000h\nhlt\ndb 11h");
    parts->faults[0] = (machine_fault){FAULT_DRAM_BIT, 0x4001, 7, 0};
    parts->faults[1] = (machine_fault){.kind = FAULT_DRAM_CHIP, .bit = 1};
    parts->faults[2] = (machine_fault){.kind = FAULT_ROM_BYTE, .address = 7, .value = 0x81};
    parts->faults[3] = (machine_fault){FAULT_DRAM_BIT, 0x9000, 0, 0};
    parts->fault_count = 4;
    failure why;
    assert_null(machine_new(parts, &why));
    assert_contains(why.message, "DRAM is at 4000 to 7FFF");
    parts->fault_count = 3;
    machine *m = machine_of(parts);
    run_for(m, 0.001);
    assert_int_equal(machine_peek(m, 0x4000), 0xF2);
    assert_int_equal(machine_peek(m, 0x4001), 0x72);
    assert_int_equal(machine_peek(m, 7), 0x90);
    machine_free(m);
}

static void reset_keeps_memory_and_a_power_cycle_does_not(void **state) {
    machine *m = rig(RAM, "lxi h,4000h\ninr m\nhlt");
    run_for(m, 0.001);
    machine_input(m, INPUT_RESET, 0);
    run_for(m, 0.001);
    assert_int_equal(machine_peek(m, 0x4000), 2);
    machine_input(m, INPUT_POWER_CYCLE, 0);
    run_for(m, 0.001);
    assert_int_equal(machine_peek(m, 0x4000), 1);
    machine_free(m);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(mirrors_rom_and_the_open_bus),
        cmocka_unit_test(a_spin_is_told_once_but_waiting_for_a_character_is_none),
        cmocka_unit_test(rows_without_refresh_are_reported_and_may_decay),
        cmocka_unit_test(the_default_board_is_refreshed_as_its_proof_says),
        cmocka_unit_test(faults_show_in_what_is_read),
        cmocka_unit_test(reset_keeps_memory_and_a_power_cycle_does_not),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
