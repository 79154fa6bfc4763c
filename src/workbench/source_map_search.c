#include "formats/builtin.h"
#include "formats/text.h"
#include "workbench/assembler/assembler.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static const char *extension_of(const char *path) {
    const char *dot = strrchr(path, '.');
    return dot && !strchr(dot, '/') ? dot : path + strlen(path);
}

static bool find_builtin(const uint8_t *image, size_t size, source_map *map) {
    for (const builtin_file *file = builtin_files; file->name; file++) {
        failure ignored;
        if (strcmp(extension_of(file->name), ".map") == 0 &&
            source_map_parse((const char *)file->data, file->name, map, &ignored)) {
            if (source_map_matches(map, image, size)) {
                return true;
            }
            source_map_free(map);
        }
    }
    return false;
}

static bool find_beside(const char *rom_path, const uint8_t *image, size_t size, source_map *map,
                        failure *why) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%.*s.map", (int)(extension_of(rom_path) - rom_path), rom_path);
    if (access(path, F_OK) != 0) {
        return failed(why, "there is no %s; \"vdt40c asm --map\" writes one", path);
    }
    if (!source_map_read(path, map, why)) {
        return false;
    }
    if (!source_map_matches(map, image, size)) {
        source_map_free(map);
        return failed(why, "%s is the map of another image; assemble again with --map", path);
    }
    return true;
}

bool source_map_find(const char *rom_path, const uint8_t *image, size_t size, source_map *map,
                     failure *why) {
    *map = (source_map){0};
    failure_set(why, "this ROM has no map; \"vdt40c asm --map\" writes one");
    return (rom_path && find_beside(rom_path, image, size, map, why)) ||
           find_builtin(image, size, map);
}

/* The built-in source is right for the built-in image, whatever has become of the files. */
char *source_map_file_text(const source_map *map, int file) {
    static const char folder[] = "roms/";
    const char *path = map->files[file];
    const builtin_file *source =
        strncmp(path, folder, strlen(folder)) == 0 ? builtin_find(path + strlen(folder)) : NULL;
    for (const builtin_file *image = builtin_files; source && image->name; image++) {
        if (source_map_matches(map, image->data, image->size)) {
            return text_decode(source->data, source->size);
        }
    }
    failure ignored;
    return strcmp(path, "-") == 0 ? NULL : text_read(path, ASSEMBLER_FILE_LIMIT, &ignored);
}
