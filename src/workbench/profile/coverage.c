#include "formats/text.h"
#include "workbench/profile/reports.h"

#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>

int coverage_count(const profiled_program *program, int *instructions) {
    int covered = 0;
    *instructions = 0;
    for (int i = 0; i < program->map->span_count; i++) {
        const map_span *span = &program->map->spans[i];
        *instructions += span->is_code;
        covered += span->is_code && profile_at(program->counts, span->address)->runs > 0;
    }
    return covered;
}

typedef struct file_code {
    const profiled_program *program;
    map_span *spans; /* its instructions, by line */
    int count;
} file_code;

static const instruction_counts *counts_of(const file_code *code, int index) {
    return profile_at(code->program->counts, code->spans[index].address);
}

static void write_routines(FILE *out, const file_code *code) {
    int found = 0, hit = 0;
    for (int i = 0; i < code->count; i++) {
        const map_span *span = &code->spans[i];
        const map_symbol *label = source_map_label_before(code->program->map, span->address, false);
        if (label && label->value == span->address) {
            fprintf(out, "FN:%d,%s\nFNDA:%" PRId64 ",%s\n", span->line, label->name,
                    counts_of(code, i)->runs, label->name);
            found++;
            hit += counts_of(code, i)->runs > 0;
        }
    }
    fprintf(out, "FNF:%d\nFNH:%d\n", found, hit);
}

static void write_branches(FILE *out, const file_code *code) {
    const profiled_program *program = code->program;
    int found = 0, hit = 0;
    for (int i = 0; i < code->count; i++) {
        const map_span *span = &code->spans[i];
        size_t offset = (size_t)(span->address - program->map->address);
        if (offset >= program->map->size || !profile_is_conditional(program->image[offset])) {
            continue;
        }
        const instruction_counts *counts = counts_of(code, i);
        int64_t ways[] = {counts->jumps, counts->runs - counts->jumps};
        for (int way = 0; way < 2; way++) {
            fprintf(out, "BRDA:%d,%d,%d,", span->line, span->address, way);
            fprintf(out, counts->runs ? "%" PRId64 "\n" : "-\n", ways[way]);
            found++;
            hit += ways[way] > 0;
        }
    }
    fprintf(out, "BRF:%d\nBRH:%d\n", found, hit);
}

/* A line that uses a macro counts as often as the least run of its instructions. */
static void write_lines(FILE *out, const file_code *code) {
    int found = 0, hit = 0;
    for (int i = 0; i < code->count; found++) {
        int line = code->spans[i].line;
        int64_t runs = INT64_MAX;
        for (; i < code->count && code->spans[i].line == line; i++) {
            runs = earlier(runs, counts_of(code, i)->runs);
        }
        fprintf(out, "DA:%d,%" PRId64 "\n", line, runs);
        hit += runs > 0;
    }
    fprintf(out, "LF:%d\nLH:%d\n", found, hit);
}

static int by_line(const void *first, const void *second) {
    const map_span *a = first, *b = second;
    return a->line != b->line ? a->line - b->line : a->address - b->address;
}

void coverage_write(FILE *out, const void *program) {
    file_code code = {.program = program};
    const source_map *map = code.program->map;
    code.spans = calloc((size_t)map->span_count + 1, sizeof *code.spans);
    for (int file = 0; code.spans && file < map->file_count; file++) {
        code.count = 0;
        for (int i = 0; i < map->span_count; i++) {
            if (map->spans[i].is_code && map->spans[i].file == file) {
                code.spans[code.count++] = map->spans[i];
            }
        }
        if (code.count == 0) {
            continue;
        }
        qsort(code.spans, (size_t)code.count, sizeof *code.spans, by_line);
        char path[PATH_MAX];
        text_make_safe(map->files[file], path, sizeof path);
        fprintf(out, "TN:\nSF:%s\n", path);
        write_routines(out, &code);
        write_branches(out, &code);
        write_lines(out, &code);
        fputs("end_of_record\n", out);
    }
    free(code.spans);
}
