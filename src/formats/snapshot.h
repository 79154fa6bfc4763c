/* The whole state of a machine, in a file that any later release opens: docs/snapshots.md. */
#pragma once

#include "board/machine.h"
#include "formats/files.h"

bool snapshot_encode(machine *m, bytes *out, failure *why);

/* Refuses a damaged snapshot, or one of another ROM or board, and then leaves `m` as it was.
 * `origin` names it in messages. */
bool snapshot_decode(machine *m, const uint8_t *data, size_t size, const char *origin,
                     failure *why);

bool snapshot_save(machine *m, const char *path, failure *why);
bool snapshot_load(machine *m, const char *path, failure *why);
