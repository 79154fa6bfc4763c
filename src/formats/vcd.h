/* Value change dumps (IEEE 1364), as GTKWave and sigrok read them. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

enum { VCD_MAX_WIRES = 256, VCD_WINDOW = 512 };

typedef struct vcd_change {
    int64_t time;
    int wire;
    uint32_t value;
} vcd_change;

typedef struct vcd_writer {
    FILE *out;
    int wire_count;
    struct {
        int width;
        bool known;
        uint32_t value;
    } wires[VCD_MAX_WIRES];
    int64_t time; /* the last that was written */
    int waiting_count;
    vcd_change waiting[VCD_WINDOW];
} vcd_writer;

/* `unit` is such as "1 ns". Errors show in ferror(out). */
void vcd_begin(vcd_writer *vcd, FILE *out, const char *unit);

/* Before any change. Returns the wire's number. All but letters and digits become "_". */
int vcd_add_wire(vcd_writer *vcd, const char *name, int width);

/* Changes may come out of order by half of VCD_WINDOW. One that is later still is written at the
 * time which the file has reached. */
void vcd_set(vcd_writer *vcd, vcd_change change);

void vcd_end(vcd_writer *vcd, int64_t time);
