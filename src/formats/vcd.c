#include "formats/vcd.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

enum { LETTERS = 26 };

/* Letters only, since some readers take a "#" or a "$" for the start of something else. */
static void write_code(FILE *out, int wire) {
    do {
        putc('a' + wire % LETTERS, out);
        wire /= LETTERS;
    } while (wire > 0);
}

void vcd_begin(vcd_writer *vcd, FILE *out, const char *unit) {
    *vcd = (vcd_writer){.out = out, .time = -1};
    fprintf(out, "$version vdt40c %s $end\n$timescale %s $end\n$scope module board $end\n",
            VDT40C_VERSION, unit);
}

int vcd_add_wire(vcd_writer *vcd, const char *name, int width) {
    fprintf(vcd->out, "$var wire %d ", width);
    write_code(vcd->out, vcd->wire_count);
    putc(' ', vcd->out);
    for (; *name; name++) {
        putc(isascii(*name) && isalnum(*name) ? *name : '_', vcd->out);
    }
    fputs(" $end\n", vcd->out);
    vcd->wires[vcd->wire_count].width = width;
    return vcd->wire_count++;
}

static void reach(vcd_writer *vcd, int64_t time) {
    if (vcd->time < 0) {
        fputs("$upscope $end\n$enddefinitions $end\n", vcd->out);
    }
    if (time > vcd->time) {
        vcd->time = time;
        fprintf(vcd->out, "#%" PRId64 "\n", time);
    }
}

static void write_change(vcd_writer *vcd, vcd_change change) {
    if (vcd->wires[change.wire].known && vcd->wires[change.wire].value == change.value) {
        return;
    }
    vcd->wires[change.wire].known = true;
    vcd->wires[change.wire].value = change.value;
    reach(vcd, change.time);
    int width = vcd->wires[change.wire].width;
    fputs(width > 1 ? "b" : "", vcd->out);
    for (int bit = width - 1; bit >= 0; bit--) {
        putc(change.value >> bit & 1 ? '1' : '0', vcd->out);
    }
    fputs(width > 1 ? " " : "", vcd->out);
    write_code(vcd->out, change.wire);
    putc('\n', vcd->out);
}

static void write_oldest(vcd_writer *vcd, int count) {
    for (int i = 0; i < count; i++) {
        write_change(vcd, vcd->waiting[i]);
    }
    vcd->waiting_count -= count;
    memmove(vcd->waiting, vcd->waiting + count, (size_t)vcd->waiting_count * sizeof *vcd->waiting);
}

void vcd_set(vcd_writer *vcd, vcd_change change) {
    if (vcd->waiting_count == VCD_WINDOW) {
        write_oldest(vcd, VCD_WINDOW / 2);
    }
    int at = vcd->waiting_count++;
    for (; at > 0 && vcd->waiting[at - 1].time > change.time; at--) {
        vcd->waiting[at] = vcd->waiting[at - 1];
    }
    vcd->waiting[at] = change;
}

void vcd_end(vcd_writer *vcd, int64_t time) {
    write_oldest(vcd, vcd->waiting_count);
    reach(vcd, time);
}
