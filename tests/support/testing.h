/* What every test program includes. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "board/machine.h"
#include "chips/random.h"

/* The built-in VDT 40C's parts, or those of a board file's text with a program. Free them. */
machine_parts *default_parts(void);
machine_parts *parts_of(const char *board_text, const uint8_t *rom, size_t rom_size);

/* Builds a machine, and frees the parts. */
machine *machine_of(machine_parts *parts);

void run_for(machine *m, double seconds);
void run_until_ready(machine *m);

void assert_contains(const char *text, const char *part);

/* A path in a folder that is removed at exit. The last eight results stay valid. */
const char *scratch_path(const char *name);
