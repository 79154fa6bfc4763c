/* An 8080 macro assembler with Intel's mnemonics: docs/assembler.md. */
#pragma once

#include "workbench/source_map.h"

enum { ASSEMBLER_FILE_LIMIT = 8 << 20 };

typedef struct assembler_request {
    const char *path;
    const char *text;           /* stands in for the file at `path`, unless NULL */
    const char *const *defines; /* "NAME=VALUE" or "NAME", ended by NULL; or NULL */
    bool wants_listing;
    bool refuses_includes;
} assembler_request;

typedef struct assembly {
    bytes image; /* from the lowest byte, at `map.address`, to the highest; gaps are FF */
    source_map map;
    char *listing;
} assembly;

/* A failure names the file and line of the first error, and leaves nothing to free. */
bool assemble(const assembler_request *request, assembly *out, failure *why);
void assembly_free(assembly *done);

/* Whether a name can stand anywhere as a label, with no other meaning. */
bool assembler_is_plain_name(const char *name);
