/* Writes findings as a board file. */
#pragma once

#include "workbench/probe/findings.h"

#include <stdio.h>

/* "KEY = VALUE | BASIS". */
void write_fact(FILE *out, const char *key, basis why, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

/* The files may be NULL. */
void write_board(FILE *out, const findings *found, const char *rom_file, const char *font_file);

/* Its parts. */
void write_ports(FILE *out, const findings *found);
void write_signals(FILE *out, const findings *found);
void write_switches(FILE *out, const findings *found);
