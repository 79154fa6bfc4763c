#include "cli/commands.h"
#include "cli/output_checks.h"
#include "workbench/diff/diff.h"
#include "workbench/rig/boot.h"
#include "workbench/rig/workers.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { USUAL_TRIALS = 200, MOST_TRIALS = 1000000 };

typedef struct diff_options {
    machine_options machine;
    const char *output;
    double start;
    long trials, jobs;
} diff_options;

enum { OUTPUT, TRIALS, JOBS, START_AT };

static const option_spec specs[] = {
    {"output", "FILE", "save the test here, not as a new difference.lua", OUTPUT, 'o', false},
    {"trials", "N", "random trials after the survey; 200 by default", TRIALS, 0, false},
    {"jobs", "N", "run N trials at once; by default, one for each processor", JOBS, 'j', false},
    {"start-at", "SECONDS", "begin trials at this time, ready or not", START_AT, 0, true},
    {0},
};

static bool take_option(void *context, int id, const char *value, failure *why) {
    diff_options *options = context;
    switch (id) {
    case OUTPUT: options->output = value; return true;
    case TRIALS: return argument_integer(value, 0, MOST_TRIALS, &options->trials, why);
    case JOBS: return argument_integer(value, 1, WORKERS_MAX, &options->jobs, why);
    default: return argument_real(value, 0, 3600, &options->start, why);
    }
}

static machine_parts *load_side(const diff_options *options, const char *rom, failure *why) {
    machine_options one = options->machine;
    one.request.roms[0] = rom;
    one.request.rom_count = 1;
    return outputs_spare_machine(&options->output, 1, &one, why) ? machine_options_parts(&one, why)
                                                                 : NULL;
}

/* An earlier difference may be all that is left of another pair of ROMs. */
static const char *unused_name(char name[PATH_MAX]) {
    snprintf(name, PATH_MAX, "difference.lua");
    for (int number = 2; access(name, F_OK) == 0; number++) {
        snprintf(name, PATH_MAX, "difference-%d.lua", number);
    }
    return name;
}

static int report_difference(const diff_options *options, const diff_result *result) {
    char name[PATH_MAX];
    const char *path = options->output ? options->output : unused_name(name);
    bool is_standard = strcmp(path, "-") == 0;
    fputs(result->explanation, is_standard ? stderr : stdout);
    fflush(stdout);
    failure why;
    if (!file_write(path, result->script, strlen(result->script), &why)) {
        cli_say("%s", why.message);
    } else if (!is_standard) {
        cli_say("the test is saved as %s", path);
    }
    return EXIT_DIFFERENT;
}

static int compare(const diff_options *options, const diff_request *request) {
    const machine_parts *a = request->parts[0], *b = request->parts[1];
    if (a->rom_size == b->rom_size && memcmp(a->rom, b->rom, a->rom_size) == 0) {
        puts("No difference: the two ROMs have the same bytes.");
        return EXIT_OK;
    }
    diff_result result;
    failure why;
    int status = EXIT_OK;
    if (!diff_roms(request, &result, &why)) {
        status = cli_refuse("%s", why.message);
    } else if (result.script) {
        status = report_difference(options, &result);
    } else {
        printf("No difference in behaviour was found in %d trials of %d steps in all.\n",
               result.trials, result.steps);
        if (result.timing_trials > 0) {
            printf("%d of them ended early, on a difference of timing alone.\n",
                   result.timing_trials);
        }
    }
    free(result.explanation);
    free(result.script);
    return status;
}

int command_diff(int argc, char **argv) {
    diff_options options = {
        .start = BOOT_WHEN_READY, .trials = USUAL_TRIALS, .jobs = workers_default()};
    const option_group groups[] = {
        {"Options", specs, take_option, &options}, machine_options_group(&options.machine), {0}};
    const command_spec command = {
        "vdt40c diff",
        "Usage: vdt40c diff ROM_A ROM_B [OPTIONS]\n"
        "Finds a smallest input on which two ROMs behave differently, and saves it as a\n"
        "test that ROM_A passes. The status is 1 for a difference, and 0 for none.\n\n"
        "  vdt40c diff old.bin new.bin -o change.lua\n",
        groups, NULL};
    operand_list operands;
    int status;
    if (!arguments_parse(&command, argc, argv, &operands, &status)) {
        return status;
    }
    if (operands.count != 2 || options.machine.request.rom_count > 0) {
        return cli_refuse("diff takes two ROMs, without --rom: vdt40c diff ROM_A ROM_B");
    }
    failure why;
    char **roms = operands.words;
    bool writable = outputs_are_writable(&options.output, 1, &why);
    machine_parts *a = writable ? load_side(&options, roms[0], &why) : NULL;
    machine_parts *b = a ? load_side(&options, roms[1], &why) : NULL;
    diff_request request = {
        {a, b},      {roms[0], roms[1]}, options.start, (int)options.trials, (int)options.jobs,
        cli_progress};
    status = b ? compare(&options, &request) : cli_refuse("%s", why.message);
    free(a);
    free(b);
    return status;
}
