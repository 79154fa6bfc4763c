#include "workbench/source_map.h"

#include "workbench/growing.h"

#include <string.h>
#include <strings.h>
#include <zlib.h>

void source_map_free(source_map *map) {
    for (int i = 0; i < map->file_count; i++) {
        free(map->files[i]);
    }
    for (int i = 0; i < map->symbol_count; i++) {
        free(map->symbols[i].name);
    }
    free(map->files);
    free(map->symbols);
    free(map->spans);
    *map = (source_map){0};
}

bool source_map_add_file(source_map *map, const char *path) {
    char **files = grown_by_one(map->files, map->file_count, sizeof *files);
    if (!files) {
        return false;
    }
    map->files = files;
    files[map->file_count] = strdup(path);
    return files[map->file_count++] != NULL;
}

bool source_map_add_symbol(source_map *map, const char *name, uint16_t value,
                           map_symbol_kind kind) {
    map_symbol *symbols = grown_by_one(map->symbols, map->symbol_count, sizeof *symbols);
    if (!symbols) {
        return false;
    }
    map->symbols = symbols;
    symbols[map->symbol_count] = (map_symbol){strdup(name), value, kind};
    return symbols[map->symbol_count++].name != NULL;
}

bool source_map_add_span(source_map *map, map_span span) {
    map_span *spans = grown_by_one(map->spans, map->span_count, sizeof *spans);
    if (!spans) {
        return false;
    }
    map->spans = spans;
    spans[map->span_count++] = span;
    return true;
}

static int compare_symbols(const void *first, const void *second) {
    const map_symbol *a = first, *b = second;
    if (a->value != b->value) {
        return a->value - b->value;
    }
    return a->kind != b->kind ? (int)a->kind - (int)b->kind : strcmp(a->name, b->name);
}

static int compare_spans(const void *a, const void *b) {
    return ((const map_span *)a)->address - ((const map_span *)b)->address;
}

void source_map_sort(source_map *map) {
    if (map->symbols) {
        qsort(map->symbols, (size_t)map->symbol_count, sizeof *map->symbols, compare_symbols);
    }
    if (map->spans) {
        qsort(map->spans, (size_t)map->span_count, sizeof *map->spans, compare_spans);
    }
}

bool source_map_matches(const source_map *map, const uint8_t *image, size_t size) {
    return map->size > 0 && size >= map->size && crc32_z(0, image, map->size) == map->crc32;
}

static int compare_with_span(const void *key, const void *item) {
    const map_span *span = item;
    int offset = *(const uint16_t *)key - span->address;
    return offset < 0 ? -1 : offset >= span->size;
}

const map_span *source_map_span_at(const source_map *map, uint16_t address) {
    if (!map->spans) {
        return NULL;
    }
    return bsearch(&address, map->spans, (size_t)map->span_count, sizeof *map->spans,
                   compare_with_span);
}

const map_symbol *source_map_symbol_named(const source_map *map, const char *name) {
    for (int i = 0; i < map->symbol_count; i++) {
        if (strcasecmp(map->symbols[i].name, name) == 0) {
            return &map->symbols[i];
        }
    }
    return NULL;
}

static int count_symbols_up_to(const source_map *map, uint16_t value) {
    int low = 0, high = map->symbol_count;
    while (low < high) {
        int middle = (low + high) / 2;
        if (map->symbols[middle].value <= value) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

const map_symbol *source_map_label_before(const source_map *map, uint16_t address, bool local_too) {
    bool in_image = address >= map->address && address < map->address + map->size;
    int lowest = in_image ? map->address : address;
    const map_symbol *found = NULL;
    for (int i = count_symbols_up_to(map, address); i-- > 0 && map->symbols[i].value >= lowest;) {
        const map_symbol *symbol = &map->symbols[i];
        if (symbol->kind == MAP_LABEL || (local_too && symbol->kind == MAP_LOCAL_LABEL)) {
            found = symbol;
            lowest = symbol->value;
        }
    }
    return found;
}
