#include "cli/arguments.h"
#include "cli/commands.h"
#include "cli/output_checks.h"
#include "formats/dump_health.h"
#include "formats/parts.h"
#include "formats/text.h"
#include "workbench/disassembler/disassembler.h"
#include "workbench/probe/code_map.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_GIVEN_ENTRIES = 1024 };
enum { OUTPUT, LOAD, ENTRY, BOARD, PLAIN };

typedef struct disasm_job {
    const char *output, *board_name;
    long load; /* -1 where it is not given */
    uint16_t entries[MAX_GIVEN_ENTRIES];
    int entry_count;
    bool plain;
    dump image;
    board_description board;
    source_map map;
} disasm_job;

static const option_spec specs[] = {
    {"output", "FILE", "write the source here, not to standard output", OUTPUT, 'o', false},
    {"load", "HEX", "the address of the first byte; else it is worked out", LOAD, 0, false},
    {"entry", "HEX", "a further place where code begins; repeatable", ENTRY, 0, false},
    {"board", "NAME|FILE", "name ports and follow interrupts as on this board", BOARD, 0, false},
    {"plain", NULL, "use neither the image's map nor the default board", PLAIN, 0, false},
    {0},
};

static bool take_option(void *context, int id, const char *value, failure *why) {
    disasm_job *job = context;
    long address = 0;
    if ((id == LOAD || id == ENTRY) && !text_to_hex(value, 0, UINT16_MAX, &address)) {
        return failed(why, "expected a hex address from 0000 to FFFF, not \"%s\"", value);
    }
    if (id == ENTRY && job->entry_count == MAX_GIVEN_ENTRIES) {
        return failed(why, "there is room for %d", MAX_GIVEN_ENTRIES);
    }
    switch (id) {
    case OUTPUT: job->output = value; break;
    case LOAD: job->load = address; break;
    case ENTRY: job->entries[job->entry_count++] = (uint16_t)address; break;
    case BOARD: job->board_name = value; break;
    default: job->plain = true; break;
    }
    return true;
}

/* -1 where no socket of the board takes the image. */
static long address_on_board(const board_description *board, size_t size) {
    for (int i = 0; i < board->memory_count && size <= board_rom_size(board); i++) {
        if (board->memories[i].kind == MEMORY_ROM && board->memories[i].offset == 0) {
            return board->memories[i].at;
        }
    }
    return -1;
}

static long load_address(const disasm_job *job, bool is_data) {
    const dump *image = &job->image;
    long on_board = job->board_name ? address_on_board(&job->board, image->size) : -1;
    return job->load >= 0       ? job->load
           : image->has_address ? image->address
           : job->map.size      ? job->map.address
           : is_data            ? 0
           : on_board >= 0      ? on_board
                                : code_find_load(image->bytes, (int)image->size).base;
}

static bool make_request(disasm_job *job, disassembly_request *request, failure *why) {
    size_t size = job->image.size;
    bool is_data = !job->map.size && dump_kind_of(&job->image) == DUMP_FONT;
    long address = load_address(job, is_data);
    if (address + (long)size > DUMP_MAX_SIZE) {
        return failed(why, "%zu bytes do not fit from address %04lX", size, address);
    }
    for (int i = 0; i < job->entry_count; i++) {
        if (job->entries[i] < address || job->entries[i] >= address + (long)size) {
            return failed(why, "--entry %04X is outside the image, which is at %04lX to %04lX",
                          job->entries[i], address, address + (long)size - 1);
        }
    }
    if (job->map.address != address) {
        source_map_free(&job->map);
    }
    bool has_board =
        job->board_name || (!job->plain && address_on_board(&job->board, size) == address);
    *request = (disassembly_request){.image = job->image.bytes,
                                     .size = size,
                                     .address = (uint16_t)address,
                                     .entries = job->entries,
                                     .entry_count = job->entry_count,
                                     .is_data = is_data,
                                     .names = {has_board ? &job->board : NULL, &job->map}};
    return true;
}

static bool run_job(disasm_job *job, const char *path, failure *why) {
    if (!outputs_spare(&job->output, 1, path, why) ||
        !outputs_spare(&job->output, 1, job->board_name, why) ||
        !dump_read(path, &job->image, why) ||
        !parts_load_board(job->board_name, &job->board, why)) {
        return false;
    }
    if (*job->image.remark) {
        cli_say("%s", job->image.remark);
    }
    if (!job->plain) {
        source_map_find(path, job->image.bytes, job->image.size, &job->map, why);
    }
    disassembly_request request;
    if (!make_request(job, &request, why)) {
        return false;
    }
    char *text = disassemble(&request);
    bool ok = text ? file_write(job->output, text, strlen(text), why)
                   : failed(why, "not enough memory to disassemble %s", path);
    free(text);
    return ok;
}

static int run_command(disasm_job *job, int argc, char **argv) {
    const option_group groups[] = {{"Options", specs, take_option, job}, {0}};
    const command_spec command = {
        "vdt40c disasm",
        "Usage: vdt40c disasm IMAGE [OPTIONS]\n"
        "Prints 8080 source that assembles to the same bytes. IMAGE is any ROM dump.\n\n"
        "  vdt40c disasm original.bin --board probed.ini -o original.asm\n",
        groups, NULL};
    operand_list operands;
    int status;
    if (!arguments_parse(&command, argc, argv, &operands, &status)) {
        return status;
    }
    if (operands.count != 1) {
        return cli_refuse("disasm takes one dump: vdt40c disasm IMAGE");
    }
    failure why;
    return run_job(job, operands.words[0], &why) ? EXIT_OK : cli_refuse("%s", why.message);
}

int command_disasm(int argc, char **argv) {
    disasm_job job = {.output = "-", .load = -1};
    int status = run_command(&job, argc, argv);
    source_map_free(&job.map);
    return status;
}
