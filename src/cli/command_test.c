#include "cli/commands.h"
#include "cli/output_checks.h"
#include "cli/profile_options.h"
#include "workbench/rig/workers.h"
#include "workbench/script/test_report.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

typedef struct test_options {
    machine_options machine;
    suite_settings suite;
    profile_options profiling;
    const char *junit, *pictures;
    double start;
    bool list, update;
} test_options;

enum {
    FILTER,
    DOCUMENTED,
    LIST,
    BAIL,
    JOBS,
    UPDATE,
    JUNIT,
    PICTURES,
    NO_PICTURES,
    COVERAGE,
    PROFILE,
    START_AT,
};

static const option_spec specs[] = {
    {"filter", "TEXT", "run the tests whose \"file: name\" has this in it", FILTER, 'k', false},
    {"documented", NULL, "leave out the tests of inferred behaviour", DOCUMENTED, 0, true},
    {"list", NULL, "name the tests, and run none", LIST, 0, true},
    {"bail", NULL, "stop at the first failure", BAIL, 0, false},
    {"jobs", "N", "run N tests at once; by default, one for each processor", JOBS, 'j', false},
    {"update", NULL, "write the expected screens and pictures that differ", UPDATE, 0, false},
    {"junit", "FILE", "write the results as JUnit XML too", JUNIT, 0, false},
    {"pictures", "FOLDER", "for pictures of failures; test-failures by default", PICTURES, 0, true},
    {"no-pictures", NULL, "save no pictures of failures", NO_PICTURES, 0, true},
    {"coverage", "FILE", "write which source lines ran, for lcov", COVERAGE, 0, false},
    {"profile", "FILE", "write the T-states of each routine and line", PROFILE, 0, false},
    {"start-at", "SECONDS", "begin tests at this time, ready or not", START_AT, 0, true},
    {0},
};

static bool take_option(void *context, int id, const char *value, failure *why) {
    test_options *options = context;
    suite_settings *settings = &options->suite;
    long jobs;
    switch (id) {
    case FILTER:
        if (settings->filter_count == SUITE_MAX_FILTERS) {
            return failed(why, "there is room for %d", SUITE_MAX_FILTERS);
        }
        settings->filters[settings->filter_count++] = value;
        break;
    case JOBS:
        if (!argument_integer(value, 1, WORKERS_MAX, &jobs, why)) {
            return false;
        }
        settings->workers = (int)jobs;
        break;
    case DOCUMENTED: settings->documented_only = true; break;
    case BAIL: settings->bail = true; break;
    case LIST: options->list = true; break;
    case UPDATE: options->update = true; break;
    case JUNIT: options->junit = value; break;
    case PICTURES:
    case NO_PICTURES: options->pictures = value; break;
    case COVERAGE: options->profiling.coverage_path = value; break;
    case PROFILE: options->profiling.profile_path = value; break;
    default: return argument_real(value, 0, 3600, &options->start, why);
    }
    return true;
}

static bool check_files(const test_options *options, const script_list *scripts, failure *why) {
    const char *outputs[] = {options->junit, options->profiling.coverage_path,
                             options->profiling.profile_path};
    int count = sizeof outputs / sizeof *outputs;
    bool ok = outputs_are_writable(outputs, count, why) &&
              outputs_spare_machine(outputs, count, &options->machine, why);
    for (int i = 0; ok && i < scripts->count; i++) {
        ok = outputs_spare(outputs, count, scripts->files[i].path, why);
    }
    return ok;
}

static bool find_scripts(const test_options *options, const operand_list *operands,
                         script_list *scripts, failure *why) {
    if (operands->count == 0) {
        return options->update ? failed(why, "--update needs a script: the suite is built in")
                               : script_list_add_builtin(scripts, why);
    }
    for (int i = 0; i < operands->count; i++) {
        if (!script_list_add(scripts, operands->words[i], why)) {
            return false;
        }
    }
    return true;
}

static bool is_standard_output(const char *path) {
    return path && strcmp(path, "-") == 0;
}

static int run_and_report(const test_options *options, suite *tests, failure *why) {
    const profile_options *profiling = &options->profiling;
    bool output_is_taken = is_standard_output(options->junit) ||
                           is_standard_output(profiling->coverage_path) ||
                           is_standard_output(profiling->profile_path);
    test_report report = {.tap = output_is_taken ? stderr : stdout, .pictures = options->pictures};
    bool ok = test_report_begin(&report, tests->count, why) &&
              suite_run(tests, test_report_add, &report, why);
    if (ok && profiling->coverage_path) {
        profiled_program program = {profiling->counts, &profiling->map, tests->world->parts->rom};
        int instructions, covered = coverage_count(&program, &instructions);
        fprintf(report.tap, "# coverage: %d of %d instructions ran\n", covered, instructions);
    }
    test_tally tally = ok ? test_report_end(&report) : (test_tally){0};
    ok = ok && (!options->junit || test_report_save_junit(&report, options->junit, why)) &&
         profile_options_save(profiling, tests->world->parts, why);
    test_report_free(&report);
    if (!ok) {
        return EXIT_BAD_INPUT;
    }
    if (tally.verdicts[TEST_FAILED] + tally.verdicts[TEST_PASSED] == 0) {
        cli_say("every test was skipped");
        return EXIT_DIFFERENT;
    }
    return tally.verdicts[TEST_FAILED] > 0 ? EXIT_DIFFERENT : EXIT_OK;
}

static int list_tests(const suite *tests) {
    for (int i = 0; i < tests->count; i++) {
        printf("%s%s\n", tests->tests[i].title, tests->tests[i].inferred ? " (inferred)" : "");
    }
    return EXIT_OK;
}

static int run_tests(test_options *options, const script_list *scripts, failure *why) {
    machine_parts *parts = machine_options_parts(&options->machine, why);
    booter *boots = parts ? booter_new(parts, options->start, why) : NULL;
    int status = EXIT_BAD_INPUT;
    if (boots &&
        profile_options_open(&options->profiling, parts, options->machine.request.roms[0], why)) {
        script_world world = {parts, boots, options->profiling.counts, options->update};
        suite tests = {.world = &world, .settings = &options->suite};
        if (suite_gather(&tests, scripts, why)) {
            status = options->list ? list_tests(&tests) : run_and_report(options, &tests, why);
        }
        suite_free(&tests);
    }
    profile_options_close(&options->profiling);
    booter_free(boots);
    free(parts);
    return status;
}

int command_test(int argc, char **argv) {
    test_options options = {
        .suite.workers = workers_default(), .pictures = "test-failures", .start = BOOT_WHEN_READY};
    const option_group groups[] = {
        {"Options", specs, take_option, &options}, machine_options_group(&options.machine), {0}};
    const command_spec command = {
        "vdt40c test",
        "Usage: vdt40c test [OPTIONS] [SCRIPT | RECORDING | FOLDER]...\n"
        "  vdt40c test mine.lua               run your Lua tests; the output is TAP\n"
        "  vdt40c test --rom original.bin     grade a ROM against the manual\n",
        groups, NULL};
    operand_list operands;
    int status;
    if (!arguments_parse(&command, argc, argv, &operands, &status)) {
        return status;
    }
    failure why;
    script_list scripts = {0};
    bool ok =
        find_scripts(&options, &operands, &scripts, &why) && check_files(&options, &scripts, &why);
    status = ok ? run_tests(&options, &scripts, &why) : EXIT_BAD_INPUT;
    script_list_free(&scripts);
    if (status == EXIT_BAD_INPUT) {
        return cli_refuse("%s", why.message);
    }
    return fflush(stdout) == 0 && !ferror(stdout)
               ? status
               : cli_refuse("cannot write standard output: %s", strerror(errno));
}
