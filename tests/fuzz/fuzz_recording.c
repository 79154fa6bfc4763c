/* The reader of recordings: what it accepts must read the same once it is written again.
 * Seeds: tests/scripts/format-1.rec */
#include "workbench/recording/recording.h"

#include <stdlib.h>
#include <string.h>

/* Returns NULL for what is refused. */
static char *rewritten(const void *data, size_t size) {
    char *text = NULL;
    size_t length;
    FILE *out = open_memstream(&text, &length);
    recording_reader reader;
    recording_entry entry;
    failure why = {{0}};
    bool ok = recording_open_stream(&reader, fmemopen((void *)data, size, "r"), "input", &why);
    if (ok) {
        recording_write_head(out, &reader.head);
    }
    while (ok && (ok = recording_read(&reader, &entry, &why)) && entry.kind != ENTRY_KIND_COUNT) {
        recording_write_entry(out, entry.time, entry.kind, entry.value,
                              entry.kind == ENTRY_ROW ? "" : NULL);
    }
    recording_close(&reader);
    fclose(out);
    if (!ok && !*why.message) {
        abort();
    }
    if (!ok) {
        free(text);
    }
    return ok ? text : NULL;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *once = rewritten(data, size);
    char *twice = once ? rewritten(once, strlen(once)) : NULL;
    /* The board's name is the second line, and may have lost a space at its end. */
    if (once && (!twice || strcmp(strstr(once, "\nrom "), strstr(twice, "\nrom ")) != 0)) {
        abort();
    }
    free(once);
    free(twice);
    return 0;
}
