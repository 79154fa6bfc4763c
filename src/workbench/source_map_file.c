#include "formats/text.h"
#include "workbench/source_map.h"
#include "workbench/text_stream.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAP_VERSION = 1, MAP_FILE_LIMIT = 16 << 20, ADDRESSES = 0x10000 };

static const char *const symbol_words[] = {
    [MAP_LABEL] = "label", [MAP_LOCAL_LABEL] = "local", [MAP_CONSTANT] = "constant"};

static void print_map(const source_map *map, FILE *out) {
    fprintf(out, "vdt40c-map %d\nimage %04X %zu %08X\n", MAP_VERSION, map->address, map->size,
            map->crc32);
    for (int i = 0; i < map->file_count; i++) {
        char path[PATH_MAX];
        text_make_safe(map->files[i], path, sizeof path);
        fprintf(out, "file %s\n", path);
    }
    for (int i = 0; i < map->symbol_count; i++) {
        const map_symbol *symbol = &map->symbols[i];
        fprintf(out, "%s %04X %s\n", symbol_words[symbol->kind], symbol->value, symbol->name);
    }
    for (int i = 0; i < map->span_count; i++) {
        const map_span *span = &map->spans[i];
        fprintf(out, "%s %04X %d %d %d\n", span->is_code ? "code" : "data", span->address,
                span->size, span->file + 1, span->line);
    }
    fputs("end\n", out);
}

bool source_map_save(const source_map *map, const char *path, failure *why) {
    text_stream stream;
    if (text_stream_open(&stream)) {
        print_map(map, stream.out);
    }
    char *text = text_stream_close(&stream);
    bool ok = text ? file_write(path, text, stream.size, why)
                   : failed(why, "not enough memory to write %s", path);
    free(text);
    return ok;
}

/* A line is read through strtok_r()'s pointer to its rest. */
static const char *take_word(char **rest) {
    const char *word = strtok_r(NULL, " \t", rest);
    return word ? word : "";
}

static bool take_decimal(char **rest, long low, long high, long *out) {
    return text_to_decimal(take_word(rest), low, high, out);
}

static bool take_extent(char **rest, long *address, long *size) {
    return text_to_hex(take_word(rest), 0, ADDRESSES - 1, address) &&
           take_decimal(rest, 1, ADDRESSES - *address, size);
}

static bool take_image(char **rest, source_map *map) {
    long address, size;
    if (map->size || !take_extent(rest, &address, &size)) {
        return false;
    }
    char *end;
    const char *sum = take_word(rest);
    map->address = (uint16_t)address;
    map->size = (size_t)size;
    map->crc32 = (uint32_t)strtoul(sum, &end, 16);
    return end == sum + 8 && !*end;
}

static bool take_file(char **rest, source_map *map) {
    char *path = *rest + strspn(*rest, " \t"), *end = path + strlen(path);
    while (end > path && (end[-1] == ' ' || end[-1] == '\t')) {
        *--end = '\0';
    }
    *rest = end;
    return *path && source_map_add_file(map, path);
}

static bool take_symbol(char **rest, map_symbol_kind kind, source_map *map) {
    long value;
    if (!text_to_hex(take_word(rest), 0, ADDRESSES - 1, &value)) {
        return false;
    }
    const char *name = take_word(rest);
    for (const char *at = name; *at; at++) {
        if (*at < '!' || *at > '~') {
            return false;
        }
    }
    return *name && source_map_add_symbol(map, name, (uint16_t)value, kind);
}

static bool take_span(char **rest, bool is_code, source_map *map) {
    const map_span *last = map->span_count ? &map->spans[map->span_count - 1] : NULL;
    long address, size, file, line;
    return take_extent(rest, &address, &size) && take_decimal(rest, 1, map->file_count, &file) &&
           take_decimal(rest, 1, MAP_FILE_LIMIT, &line) &&
           address >= (last ? last->address + last->size : map->address) &&
           address + size <= map->address + (long)map->size &&
           source_map_add_span(
               map, (map_span){(uint16_t)address, (int)size, is_code, (int)file - 1, (int)line});
}

static bool take_record(const char *word, char **rest, source_map *map) {
    for (map_symbol_kind kind = MAP_LABEL; kind <= MAP_CONSTANT; kind++) {
        if (strcmp(word, symbol_words[kind]) == 0) {
            return take_symbol(rest, kind, map);
        }
    }
    if (strcmp(word, "code") == 0 || strcmp(word, "data") == 0) {
        return take_span(rest, word[0] == 'c', map);
    }
    if (strcmp(word, "file") == 0) {
        return take_file(rest, map);
    }
    return strcmp(word, "image") == 0 && take_image(rest, map);
}

static bool take_heading(const char *word, char **rest, const char *origin, failure *why) {
    long version;
    if (strcmp(word, "vdt40c-map") != 0 || !take_decimal(rest, 1, INT_MAX, &version)) {
        return failed(why, "%s is not a map from \"vdt40c asm --map\"", origin);
    }
    return version == MAP_VERSION ||
           failed(why, "%s is a map of version %ld, and this program reads version %d", origin,
                  version, MAP_VERSION);
}

static bool parse_lines(char *text, const char *origin, source_map *map, failure *why) {
    bool begun = false;
    for (int number = 1; text; number++) {
        char *rest, *word = strtok_r(strsep(&text, "\n"), " \t", &rest);
        if (!word) {
            continue;
        }
        if (!begun) {
            if (!take_heading(word, &rest, origin, why)) {
                return false;
            }
            begun = true;
        } else if (strcmp(word, "end") == 0 && map->size) {
            source_map_sort(map);
            return true;
        } else if (!take_record(word, &rest, map) || *take_word(&rest)) {
            return failed(why, "%s:%d: this line of the map is damaged", origin, number);
        }
    }
    return failed(why, begun ? "%s is cut short" : "%s is empty", origin);
}

bool source_map_parse(const char *text, const char *origin, source_map *map, failure *why) {
    *map = (source_map){0};
    char *copy = strdup(text);
    bool ok = copy ? parse_lines(copy, origin, map, why)
                   : failed(why, "not enough memory to read %s", origin);
    free(copy);
    if (!ok) {
        source_map_free(map);
    }
    return ok;
}

bool source_map_read(const char *path, source_map *map, failure *why) {
    *map = (source_map){0};
    char *text = text_read(path, MAP_FILE_LIMIT, why);
    bool ok = text && source_map_parse(text, path, map, why);
    free(text);
    return ok;
}
