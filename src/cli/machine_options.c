#include "cli/machine_options.h"

#include "formats/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { BOARD, ROM, CHARGEN, SWITCH, BAUD, KEYBOARD, FAULT, SEED, DECAY };

static const option_spec specs[] = {
    {"board", "NAME|FILE", "the wiring: a built-in board or a board file", BOARD, 0, false},
    {"rom", "FILE", "a dump of the program; repeat for several chips", ROM, 0, false},
    {"chargen", "FILE", "a dump of the character generator", CHARGEN, 0, true},
    {"switch", "NAME=VALUE", "a rear switch, such as wrap=on or parity=even", SWITCH, 0, false},
    {"baud", "N", "the terminal's speed in both directions", BAUD, 0, false},
    {"keyboard", "KIND", "standard, or robotron with its numeric pad", KEYBOARD, 0, true},
    {"fault", "FAULT", "dram-bit=ADDR:BIT:0|1, dram-chip=BIT or rom-byte=ADDR", FAULT, 0, true},
    {"seed", "N", "other junk in memory at power-on", SEED, 0, true},
    {"decay", NULL, "DRAM rows that miss their refresh lose their data", DECAY, 0, true},
    {0},
};

static bool add_switch(machine_options *options, const char *name, int name_length,
                       const char *value, failure *why) {
    if (options->switch_count == MACHINE_OPTIONS_MAX_SWITCHES) {
        return failed(why, "more than %d settings", MACHINE_OPTIONS_MAX_SWITCHES);
    }
    struct switch_choice *choice = &options->switches[options->switch_count++];
    snprintf(choice->name, sizeof choice->name, "%.*s", name_length, name);
    snprintf(choice->value, sizeof choice->value, "%s", value);
    return true;
}

static bool parse_fault(const char *text, machine_fault *fault) {
    char copy[64], *rest = copy;
    snprintf(copy, sizeof copy, "%s", text);
    const char *kind = strsep(&rest, "=");
    long numbers[3] = {0};
    int count = 0;
    while (rest) {
        if (count == 3 || !text_to_hex(strsep(&rest, ":"), 0, 0xFFFF, &numbers[count++])) {
            return false;
        }
    }
    uint16_t address = (uint16_t)numbers[0];
    if (strcmp(kind, "dram-bit") == 0) {
        *fault = (machine_fault){FAULT_DRAM_BIT, address, (uint8_t)numbers[1], (uint8_t)numbers[2]};
        return count == 3 && numbers[1] < 8 && numbers[2] < 2;
    }
    if (strcmp(kind, "dram-chip") == 0) {
        *fault = (machine_fault){.kind = FAULT_DRAM_CHIP, .bit = (uint8_t)numbers[0]};
        return count == 1 && numbers[0] < 8;
    }
    long flipped = count == 2 ? numbers[1] : 1;
    *fault = (machine_fault){.kind = FAULT_ROM_BYTE, .address = address, .value = (uint8_t)flipped};
    return strcmp(kind, "rom-byte") == 0 && (count == 1 || count == 2) && flipped > 0 &&
           flipped <= 0xFF;
}

static bool add_fault(machine_options *options, const char *text, failure *why) {
    if (options->fault_count == MACHINE_MAX_FAULTS) {
        return failed(why, "more than %d faults", MACHINE_MAX_FAULTS);
    }
    return parse_fault(text, &options->faults[options->fault_count++]) ||
           failed(why,
                  "'%s' is none of dram-bit=ADDRESS:BIT:0|1, dram-chip=BIT and "
                  "rom-byte=ADDRESS[:FLIPPED], in hex with BIT from 0 to 7",
                  text);
}

static bool take(void *context, int id, const char *value, failure *why) {
    machine_options *options = context;
    long number;
    switch (id) {
    case BOARD: options->request.board = value; return true;
    case CHARGEN: options->request.chargen = value; return true;
    case DECAY: options->decay = true; return true;
    case FAULT: return add_fault(options, value, why);
    case ROM:
        if (options->request.rom_count == PARTS_MAX_ROMS) {
            return failed(why, "more than %d parts", PARTS_MAX_ROMS);
        }
        options->request.roms[options->request.rom_count++] = value;
        return true;
    case SWITCH: {
        const char *equals = strchr(value, '=');
        return equals ? add_switch(options, value, (int)(equals - value), equals + 1, why)
                      : failed(why, "'%s' is not NAME=VALUE, like wrap=on", value);
    }
    case BAUD:
        return add_switch(options, "tx-baud", BOARD_NAME_SIZE, value, why) &&
               add_switch(options, "rx-baud", BOARD_NAME_SIZE, value, why);
    case KEYBOARD:
        options->robotron = strcmp(value, "robotron") == 0;
        return options->robotron || strcmp(value, "standard") == 0 ||
               failed(why, "'%s' is neither standard nor robotron", value);
    default:
        if (!argument_integer(value, 0, INT32_MAX, &number, why)) {
            return false;
        }
        options->seed = (uint32_t)number;
        return true;
    }
}

option_group machine_options_group(machine_options *options) {
    return (option_group){"The machine", specs, take, options};
}

static void say_remark(void *context, const char *text) {
    (void)context;
    cli_say("%s", text);
}

machine_parts *machine_options_parts(const machine_options *options, failure *why) {
    machine_parts *parts = malloc(sizeof *parts);
    parts_request request = options->request;
    request.remark = say_remark;
    bool ok = parts ? parts_load(&request, parts, why) : failed(why, "not enough memory");
    for (int i = 0; ok && i < options->switch_count; i++) {
        const struct switch_choice *choice = &options->switches[i];
        ok = board_set_switch(&parts->board, choice->name, choice->value, &parts->switches, why);
    }
    if (!ok) {
        free(parts);
        return NULL;
    }
    parts->board.keyboard = options->robotron ? KEYBOARD_ROBOTRON : parts->board.keyboard;
    parts->seed = options->seed;
    parts->decay = options->decay;
    parts->fault_count = options->fault_count;
    memcpy(parts->faults, options->faults, sizeof parts->faults);
    return parts;
}

machine *machine_options_open(const machine_options *options, failure *why) {
    machine_parts *parts = machine_options_parts(options, why);
    machine *m = parts ? machine_new(parts, why) : NULL;
    free(parts);
    return m;
}
