/* The source lines that addresses came from. */
#include "formats/text.h"
#include "workbench/debugger/state.h"

#include <limits.h>
#include <string.h>

enum { LINES_AROUND = 5 };

static const char *file_name(const debugger *d, int file) {
    const char *path = d->names.map->files[file], *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

/* NULL where the file or the line is not there. */
static const char *find_line(debugger *d, int file, int line) {
    if (!d->sources[file]) {
        d->sources[file] = source_map_file_text(d->names.map, file);
    }
    const char *text = line > 0 ? d->sources[file] : NULL;
    while (text && --line > 0) {
        text = strchr(text, '\n');
        text = text ? text + 1 : NULL;
    }
    return text && *text ? text : NULL;
}

static void show_place(debugger *d, const map_span *span) {
    show_safely(d, file_name(d, span->file), strlen(file_name(d, span->file)));
    fprintf(d->out, ":%d", span->line);
}

static void show_line(debugger *d, const char *text) {
    show_safely(d, text, strcspn(text, "\n"));
    fputc('\n', d->out);
}

void show_source_of(debugger *d, uint16_t address) {
    const map_span *span = source_map_span_at(d->names.map, address);
    if (span) {
        const char *text = find_line(d, span->file, span->line);
        show_place(d, span);
        fputs(text ? "  " : "", d->out);
        show_line(d, text ? text + strspn(text, " \t") : "");
    }
}

bool do_list(debugger *d, char *words, failure *why) {
    uint16_t address = machine_cpu(d->m)->pc;
    if ((*words && !take_address(d, &words, &address, why)) || !nothing_follows(words, why)) {
        return false;
    }
    const map_span *span = source_map_span_at(d->names.map, address);
    if (!span) {
        return failed(why, "no source is known for %04X; try \"disassemble\"", address);
    }
    if (!find_line(d, span->file, span->line)) {
        return failed(why, "cannot read line %d of %s", span->line,
                      d->names.map->files[span->file]);
    }
    show_place(d, span);
    fputc('\n', d->out);
    for (int line = span->line - LINES_AROUND; line <= span->line + LINES_AROUND; line++) {
        const char *text = find_line(d, span->file, line);
        if (text) {
            fprintf(d->out, "%s %4d ", line == span->line ? "=>" : "  ", line);
            show_line(d, text);
        }
    }
    return true;
}

/* A line without bytes stands for the next that has some. */
bool address_of_line(const debugger *d, char *file_and_line, uint16_t *address, failure *why) {
    const source_map *map = d->names.map;
    char *colon = strrchr(file_and_line, ':');
    long line;
    if (!text_to_decimal(colon + 1, 1, INT_MAX, &line)) {
        return failed(why, "expected FILE:LINE, not \"%s\"", file_and_line);
    }
    *colon = '\0';
    const map_span *best = NULL;
    for (int i = 0; i < map->span_count; i++) {
        const map_span *span = &map->spans[i];
        if (span->line >= line && (!best || span->line < best->line) &&
            (strcmp(file_and_line, file_name(d, span->file)) == 0 ||
             strcmp(file_and_line, map->files[span->file]) == 0)) {
            best = span;
        }
    }
    *address = best ? best->address : 0;
    return best || failed(why, "no code is known for %s from line %ld on", file_and_line, line);
}
