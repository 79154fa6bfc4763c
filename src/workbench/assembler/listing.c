/* Each source file with the addresses and bytes of its lines. */
#include "formats/text.h"
#include "workbench/assembler/state.h"
#include "workbench/text_stream.h"

#include <stdlib.h>
#include <string.h>

enum { BYTES_A_ROW = 4, BYTES_WIDTH = 6 + 3 * BYTES_A_ROW };

static int compare_places(const void *first, const void *second) {
    const map_span *a = first, *b = second;
    if (a->file != b->file) {
        return a->file - b->file;
    }
    return a->line != b->line ? a->line - b->line : a->address - b->address;
}

static int print_bytes(const assembler *a, int address, int count, FILE *out) {
    int width = fprintf(out, "%04X ", address);
    for (int i = 0; i < count && i < BYTES_A_ROW; i++) {
        width += fprintf(out, " %02X", a->now.memory[address + i]);
    }
    return width;
}

static void print_further_rows(const assembler *a, const map_span *span, int from, FILE *out) {
    for (int offset = from; offset < span->size; offset += BYTES_A_ROW) {
        print_bytes(a, span->address + offset, span->size - offset, out);
        fputc('\n', out);
    }
}

/* Returns the first span of a later file. */
static const map_span *print_file(const assembler *a, int file, const map_span *span, FILE *out) {
    const map_span *end = a->map.spans + a->map.span_count;
    const char *text = a->texts[file];
    for (int line = 1; *text; line++) {
        int length = (int)strcspn(text, "\n"), count = 0;
        while (span + count < end && span[count].file == file && span[count].line == line) {
            count++;
        }
        int width = count ? print_bytes(a, span->address, span->size, out) : 0;
        fprintf(out, "%*s%5d %.*s\n", BYTES_WIDTH - width, "", line, length, text);
        for (int i = 0; i < count; i++) {
            print_further_rows(a, span++, i == 0 ? BYTES_A_ROW : 0, out);
        }
        text += length + (text[length] == '\n');
    }
    return span;
}

char *listing_make(assembler *a) {
    text_stream listing;
    if (!text_stream_open(&listing)) {
        return NULL;
    }
    qsort(a->map.spans, (size_t)a->map.span_count, sizeof *a->map.spans, compare_places);
    const map_span *span = a->map.spans;
    for (int file = 0; file < a->map.file_count; file++) {
        char path[LINE_SIZE];
        text_make_safe(a->map.files[file], path, sizeof path);
        fprintf(listing.out, "%s%s\n", file ? "\n" : "", path);
        span = print_file(a, file, span, listing.out);
    }
    return text_stream_close(&listing);
}
