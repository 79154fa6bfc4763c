/* What the assembler knew of an image: its symbols, and the source line of each byte.
 * docs/assembler.md gives the file format. */
#pragma once

#include "formats/files.h"

typedef enum map_symbol_kind {
    MAP_LABEL,
    MAP_LOCAL_LABEL, /* named "routine.label" */
    MAP_CONSTANT,
} map_symbol_kind;

typedef struct map_symbol {
    char *name;
    uint16_t value;
    map_symbol_kind kind;
} map_symbol;

/* One instruction, or the data of one line. A macro's bytes belong to the line that uses it. */
typedef struct map_span {
    uint16_t address;
    int size;
    bool is_code;
    int file, line; /* an index into `files`, and a line counted from 1 */
} map_span;

/* All zero is an empty map, which every function here accepts. */
typedef struct source_map {
    uint16_t address; /* of the image's first byte */
    size_t size;
    uint32_t crc32;
    int file_count, symbol_count, span_count;
    char **files;        /* as the assembler was given them; the built-in ones begin "roms/" */
    map_symbol *symbols; /* by value */
    map_span *spans;     /* by address */
} source_map;

void source_map_free(source_map *map);

/* For whoever makes a map. Each returns false when memory is short. Sort the map at the end. */
bool source_map_add_file(source_map *map, const char *path);
bool source_map_add_symbol(source_map *map, const char *name, uint16_t value, map_symbol_kind kind);
bool source_map_add_span(source_map *map, map_span span);
void source_map_sort(source_map *map);

bool source_map_matches(const source_map *map, const uint8_t *image, size_t size);

/* Each of these is NULL where there is none. */
const map_span *source_map_span_at(const source_map *map, uint16_t address);
const map_symbol *source_map_symbol_named(const source_map *map, const char *name);

/* The last label at or before an address of the image, or of exactly any other address. Without
 * `local_too` that is the routine which the address belongs to. */
const map_symbol *source_map_label_before(const source_map *map, uint16_t address, bool local_too);

/* ---- Files. `origin` names the text in messages, and a failure leaves `map` empty. ---- */

bool source_map_save(const source_map *map, const char *path, failure *why);
bool source_map_parse(const char *text, const char *origin, source_map *map, failure *why);
bool source_map_read(const char *path, source_map *map, failure *why);

/* The map of a ROM image: NAME.map beside `rom_path` (which may be NULL), else a built-in one that
 * matches. Fails, saying why, where there is none or it is of another image. */
bool source_map_find(const char *rom_path, const uint8_t *image, size_t size, source_map *map,
                     failure *why);

/* The text of one of the map's files, or NULL. Release with free(). */
char *source_map_file_text(const source_map *map, int file);
