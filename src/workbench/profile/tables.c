#include "formats/text.h"
#include "workbench/profile/reports.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { ADDRESS_COUNT = 0x10000, PLACE_SIZE = 200 };

/* A routine, or a source line. */
typedef struct table_row {
    uint16_t address;
    int64_t t_states, count;
} table_row;

static int hottest_first(const void *first, const void *second) {
    const table_row *a = first, *b = second;
    return a->t_states != b->t_states ? (a->t_states < b->t_states ? 1 : -1)
                                      : a->address - b->address;
}

static const map_symbol *routine_of(const profiled_program *program, uint16_t address) {
    return source_map_label_before(program->map, address, false);
}

static bool same_routine(const profiled_program *program, uint16_t earlier_address,
                         uint16_t address) {
    const map_symbol *label = routine_of(program, address);
    return label == routine_of(program, earlier_address) &&
           (label || profile_at(program->counts, address)->calls == 0);
}

static bool same_line(const profiled_program *program, uint16_t earlier_address, uint16_t address) {
    const map_span *a = source_map_span_at(program->map, earlier_address);
    const map_span *b = source_map_span_at(program->map, address);
    return a && b && a->file == b->file && a->line == b->line;
}

static int gather(const profiled_program *program, bool by_routine, table_row *rows) {
    int count = 0;
    for (int at = 0; at < ADDRESS_COUNT; at++) {
        uint16_t address = (uint16_t)at;
        const instruction_counts *counts = profile_at(program->counts, address);
        if (counts->timed_runs == 0) {
            continue;
        }
        if (count == 0 ||
            !(by_routine ? same_routine : same_line)(program, rows[count - 1].address, address)) {
            rows[count++] = (table_row){address, 0, by_routine ? 0 : counts->timed_runs};
        }
        rows[count - 1].t_states += counts->t_states;
        rows[count - 1].count += by_routine ? counts->calls : 0;
    }
    qsort(rows, (size_t)count, sizeof *rows, hottest_first);
    return count;
}

static void write_row(FILE *out, const profiled_program *program, const table_row *row,
                      int64_t busy, bool by_routine) {
    const map_symbol *label = routine_of(program, row->address);
    const map_span *span = by_routine ? NULL : source_map_span_at(program->map, row->address);
    char place[PLACE_SIZE] = "";
    if (span) {
        const char *path = program->map->files[span->file], *slash = strrchr(path, '/');
        text_make_safe(slash ? slash + 1 : path, place, sizeof place);
    }
    fprintf(out, "%14" PRId64 " %6.2f%% %12" PRId64 "  %04X", row->t_states,
            100.0 * (double)row->t_states / (double)later(busy, 1), row->count,
            by_routine && label ? label->value : row->address);
    if (span) {
        fprintf(out, "  %s:%d", place, span->line);
    }
    fprintf(out, "%s%s\n", label ? "  " : "", label ? label->name : "");
}

void profile_write(FILE *out, const void *context) {
    const profiled_program *program = context;
    int64_t busy = 0;
    for (int address = 0; address < ADDRESS_COUNT; address++) {
        busy += profile_at(program->counts, (uint16_t)address)->t_states;
    }
    fprintf(out, "%" PRId64 " T-states busy, %" PRId64 " halted\n", busy,
            profile_halted(program->counts));
    table_row *rows = malloc(ADDRESS_COUNT * sizeof *rows);
    for (int table = 0; rows && table < 2; table++) {
        bool by_routine = table == 0;
        fprintf(out, "\n%14s %7s %12s  %s\n", "T-states", "share", by_routine ? "calls" : "runs",
                by_routine ? "routine" : "line");
        int count = gather(program, by_routine, rows);
        for (int i = 0; i < count; i++) {
            write_row(out, program, &rows[i], busy, by_routine);
        }
    }
    free(rows);
}
