#include "cli/run_extension.h"

extern const run_extension record_extension;

const run_extension *const run_extensions[] = {
    &record_extension,
    NULL,
};

static void add_path(const char **paths, int *count, const char *path) {
    if (path && *count < RUN_MAX_FILES) {
        paths[(*count)++] = path;
    }
}

void run_will_write(run_context *run, const char *path) {
    add_path(run->outputs, &run->output_count, path);
}

void run_will_read(run_context *run, const char *path) {
    add_path(run->inputs, &run->input_count, path);
}
