#include "cli/run_extension.h"

#include "cli/output_checks.h"

#include <string.h>

extern const run_extension advice_extension;
extern const run_extension debug_extension;
extern const run_extension record_extension;
extern const run_extension trace_extension;
extern const run_extension window_extension;

const run_extension *const run_extensions[] = {
    &advice_extension, &record_extension, &trace_extension,
    &debug_extension,  &window_extension, NULL,
};

static void add_path(const char **paths, int *count, const char *path) {
    if (path && *count < RUN_MAX_FILES) {
        paths[(*count)++] = path;
    }
}

void run_will_write(run_context *run, const char *path) {
    if (path && strcmp(path, "-") != 0) { /* standard output can take any number */
        add_path(run->outputs, &run->output_count, path);
    }
}

void run_will_read(run_context *run, const char *path) {
    add_path(run->inputs, &run->input_count, path && strcmp(path, "-") == 0 ? "/dev/stdin" : path);
}

bool run_check_files(const run_context *run, failure *why) {
    bool ok = outputs_spare_machine(run->outputs, run->output_count, &run->machine, why);
    for (int i = 0; ok && i < run->input_count; i++) {
        ok = outputs_spare(run->outputs, run->output_count, run->inputs[i], why);
    }
    return ok && outputs_are_writable(run->outputs, run->output_count, why);
}
