#include "cli/output_checks.h"

#include "formats/files.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

static const char *last_part(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static bool resolve_folder(const char *path, char resolved[PATH_MAX]) {
    char folder[PATH_MAX];
    file_beside(path, ".", folder, sizeof folder);
    return realpath(folder, resolved) != NULL;
}

/* The file need not exist yet. */
static bool are_one_file(const char *a, const char *b) {
    char folders[2][PATH_MAX];
    return file_is_same(a, b) ||
           (strcmp(last_part(a), last_part(b)) == 0 && strcmp(a, "/dev/null") != 0 &&
            resolve_folder(a, folders[0]) && resolve_folder(b, folders[1]) &&
            strcmp(folders[0], folders[1]) == 0);
}

bool outputs_are_writable(const char *const *outputs, int count, failure *why) {
    for (int i = 0; i < count; i++) {
        for (int j = 0; outputs[i] && j < i; j++) {
            if (outputs[j] && are_one_file(outputs[i], outputs[j])) {
                return failed(why, "%s is named for two outputs", outputs[i]);
            }
        }
        if (outputs[i] && !file_can_write(outputs[i], why)) {
            return false;
        }
    }
    return true;
}

bool outputs_spare(const char *const *outputs, int count, const char *input, failure *why) {
    for (int i = 0; input && i < count; i++) {
        if (outputs[i] && file_is_same(outputs[i], input)) {
            return failed(why, "%s is an input, and would be overwritten", outputs[i]);
        }
    }
    return true;
}

bool outputs_spare_machine(const char *const *outputs, int count, const machine_options *options,
                           failure *why) {
    const parts_request *request = &options->request;
    bool spared = outputs_spare(outputs, count, request->board, why) &&
                  outputs_spare(outputs, count, request->chargen, why);
    for (int i = 0; spared && i < request->rom_count; i++) {
        spared = outputs_spare(outputs, count, request->roms[i], why);
    }
    return spared;
}
