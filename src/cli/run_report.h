/* The JSON object of --report: docs/command-line.md. */
#pragma once

#include "board/machine.h"

#include <stdio.h>

/* `sent` and `printed` are files of raw bytes, of any length, and are read from their start.
 * Returns false if they cannot be read or memory is short. */
bool run_report_write(FILE *out, const machine *m, FILE *sent, FILE *printed);
