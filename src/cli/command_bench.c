#include "cli/commands.h"
#include "cli/machine_options.h"
#include "formats/files.h"
#include "workbench/bench.h"
#include "workbench/cpm.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *const names[BENCH_WORKLOAD_COUNT] = {"idle",      "scroll", "inserts",
                                                        "self-test", "cpu",    "cpu-calls"};

enum { SECONDS, CPM };

static const option_spec specs[] = {
    {"seconds", "S", "emulated seconds for each workload (300)", SECONDS, 0, false},
    {"cpm", "FILE", "the CPU alone runs this CP/M program, such as 8080EXM", CPM, 0, false},
    {0},
};

typedef struct bench_options {
    double seconds;
    const char *cpm;
    bool chosen[BENCH_WORKLOAD_COUNT];
} bench_options;

static bool take(void *context, int id, const char *value, failure *why) {
    bench_options *options = context;
    if (id == CPM) {
        options->cpm = value;
        return true;
    }
    return argument_real(value, 0.1, 1e6, &options->seconds, why);
}

static bool choose(bench_options *options, const operand_list *operands, failure *why) {
    for (int i = 0; i < operands->count; i++) {
        int found = 0;
        while (found < BENCH_WORKLOAD_COUNT && strcmp(names[found], operands->words[i]) != 0) {
            found++;
        }
        if (found == BENCH_WORKLOAD_COUNT) {
            return failed(why, "there is no workload '%s'; see 'vdt40c bench --help'",
                          operands->words[i]);
        }
        options->chosen[found] = true;
    }
    if (operands->count == 0) {
        memset(options->chosen, true, sizeof options->chosen);
    }
    return true;
}

static bool run_chosen(const bench_options *options, bench_job job, failure *why) {
    printf("%-10s %12s %8s %10s %8s %8s  %s\n", "workload", "x real time", "MHz", "emulated s",
           "frames", "bytes", "hash");
    for (job.workload = 0; job.workload < BENCH_WORKLOAD_COUNT; job.workload++) {
        bench_result r;
        if (!options->chosen[job.workload]) {
            continue;
        }
        if (!bench_run(&job, &r, why)) {
            return false;
        }
        printf("%-10s %12.0f %8.0f %10.1f", names[job.workload], r.seconds / r.cpu_seconds,
               (double)r.t_states / r.cpu_seconds / 1e6, r.seconds);
        if (job.workload < BENCH_CPU) {
            printf(" %8" PRId64 " %8" PRId64 "  %016" PRIx64, r.frames, r.bytes, r.hash);
        }
        printf("\n");
        fflush(stdout);
    }
    return true;
}

int command_bench(int argc, char **argv) {
    bench_options options = {.seconds = 300};
    machine_options board = {0};
    const option_group groups[] = {
        {"The measurement", specs, take, &options}, machine_options_group(&board), {0}};
    const command_spec command = {
        "vdt40c bench",
        "Usage: vdt40c bench [OPTIONS] [WORKLOAD...]\n"
        "Measures speed, in processor time. Every frame is drawn and hashed.\n\n"
        "  idle       nothing arrives            self-test  from power-on until ready\n"
        "  scroll     text at the line's speed   cpu        the CPU alone, on plain memory\n"
        "  inserts    a storm of line inserts    cpu-calls  the same, a call for each cycle\n\n",
        groups, NULL};
    operand_list operands;
    int status;
    if (!arguments_parse(&command, argc, argv, &operands, &status)) {
        return status;
    }
    failure why;
    bytes program = {0};
    machine_parts *parts = machine_options_parts(&board, &why);
    bool ok = parts && choose(&options, &operands, &why) &&
              (!options.cpm || file_read(options.cpm, CPM_PROGRAM_LIMIT, &program, &why)) &&
              run_chosen(&options,
                         (bench_job){0, parts, options.seconds, program.data, program.size}, &why);
    free(program.data);
    free(parts);
    return ok ? EXIT_OK : cli_refuse("%s", why.message);
}
