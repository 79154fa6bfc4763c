/* What a dump holds, and whether the chip was read well. */
#pragma once

#include "formats/dump.h"

typedef enum dump_kind { DUMP_BLANK, DUMP_CODE, DUMP_FONT, DUMP_UNKNOWN } dump_kind;

dump_kind dump_kind_of(const dump *image);

enum { DUMP_MAX_FAULTS = 24, DUMP_FAULT_SIZE = 160 };

typedef struct dump_faults {
    int count;
    char lines[DUMP_MAX_FAULTS][DUMP_FAULT_SIZE];
} dump_faults;

/* The signs of a bad read, each in a line for a person. */
void dump_find_faults(const dump *image, dump_faults *faults);
