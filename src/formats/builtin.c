#include "formats/builtin.h"

#include <string.h>

const builtin_file *builtin_find(const char *name) {
    for (const builtin_file *file = builtin_files; file->name; file++) {
        if (strcmp(file->name, name) == 0) {
            return file;
        }
    }
    return NULL;
}
