#include "workbench/compose.h"

#include "formats/files.h"

#include <stdlib.h>

bool compose_file(const char *path, composer *compose, const void *context, failure *why) {
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    if (out) {
        compose(out, context);
    }
    bool ok = out && fclose(out) == 0 ? file_write(path, text, size, why)
                                      : failed(why, "not enough memory to write %s", path);
    free(text);
    return ok;
}
