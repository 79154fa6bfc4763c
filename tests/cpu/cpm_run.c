/* Runs a CP/M CPU exerciser. */
#include "formats/files.h"
#include "workbench/cpm.h"

#include <stdlib.h>

int main(int argc, char **argv) {
    failure why = {"usage: cpm-run FILE.COM"};
    bytes file;
    if (argc != 2 || !file_read(argv[1], CPM_PROGRAM_LIMIT, &file, &why)) {
        fprintf(stderr, "cpm-run: %s\n", why.message);
        return 2;
    }
    cpm_job job = {.program = file.data, .size = file.size, .console = stdout};
    bool ok = cpm_run(&job, &why);
    free(file.data);
    putchar('\n');
    fflush(stdout);
    if (ok) {
        fprintf(stderr, "%lld T-states\n", (long long)job.t_states);
    } else {
        fprintf(stderr, "cpm-run: %s\n", why.message);
    }
    return !ok;
}
