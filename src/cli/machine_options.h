/* The options that choose a machine: --board, --rom, --chargen, --switch, --baud, --fault... */
#pragma once

#include "cli/arguments.h"
#include "formats/parts.h"

enum { MACHINE_OPTIONS_MAX_SWITCHES = 64 };

/* Begin with all zero. */
typedef struct machine_options {
    parts_request request;
    struct switch_choice {
        char name[BOARD_NAME_SIZE], value[BOARD_NAME_SIZE];
    } switches[MACHINE_OPTIONS_MAX_SWITCHES];
    int switch_count;
    machine_fault faults[MACHINE_MAX_FAULTS];
    int fault_count;
    uint32_t seed;
    bool decay, robotron;
} machine_options;

option_group machine_options_group(machine_options *options);

/* Loads the files, printing any remark on them. Release with free(); NULL on failure. */
machine_parts *machine_options_parts(const machine_options *options, failure *why);

/* machine_options_parts() and machine_new(). */
machine *machine_options_open(const machine_options *options, failure *why);
