/* Where a script and the files beside it come from: the disk, or the program itself. */
#pragma once

#include "formats/files.h"

typedef struct script_file {
    char *path;       /* for a built-in one, its name in formats/builtin.h */
    const char *name; /* in reports; points into `path` */
    bool is_builtin, is_recording;
    bytes source; /* of a script; a recording is read as it is replayed */
} script_file;

typedef struct script_list {
    script_file *files;
    int count;
} script_list;

/* Adds a script or a recording, or all that are in a folder. Begin with an empty list. */
bool script_list_add(script_list *list, const char *path, failure *why);
bool script_list_add_builtin(script_list *list, failure *why);
void script_list_free(script_list *list);

bool script_read_beside(const script_file *script, const char *name, bytes *out, failure *why);

/* Makes Lua source of a file as people save it. Control codes in its strings are kept. */
void script_decode(bytes *source);
