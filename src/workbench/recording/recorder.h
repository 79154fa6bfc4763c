/* Writes a machine's inputs and outputs to a recording while it runs. */
#pragma once

#include "board/machine.h"

typedef struct recorder recorder;

/* Before the machine is given any input. NULL on failure. */
recorder *recorder_start(machine *m, const char *path, failure *why);

/* Ends the file and frees the recorder. Fails where not all could be recorded. */
bool recorder_finish(recorder *r, failure *why);
