#include "formats/parts.h"

#include "formats/board_file.h"
#include "formats/builtin.h"
#include "formats/dump.h"
#include "formats/text.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char default_board[] = "vdt40c";

typedef struct loading {
    const parts_request *request;
    machine_parts *parts;
    const char *board_path; /* NULL for a board that is no file */
    failure *why;
    dump image;
} loading;

static const builtin_file *builtin_of(const char *board, const char *file) {
    char name[PATH_MAX];
    snprintf(name, sizeof name, "%s/%s", board, file);
    return builtin_find(name);
}

static void remark(const loading *l, const char *path, const char *text) {
    char line[PATH_MAX + 300];
    if (l->request->remark && text[0]) {
        snprintf(line, sizeof line, "%s: %s", path, text);
        l->request->remark(l->request->context, line);
    }
}

static bool refuse_board_name(const char *name, failure *why) {
    char known[300] = "";
    for (const builtin_file *file = builtin_files; file->name; file++) {
        const char *slash = strchr(file->name, '/');
        size_t length = strlen(known);
        if (slash && strcmp(slash, "/board.ini") == 0) {
            snprintf(known + length, sizeof known - length, "%s%.*s", length ? ", " : "",
                     (int)(slash - file->name), file->name);
        }
    }
    return failed(why, "board '%s' is no file, and none of those built in: %s", name, known);
}

bool parts_load_board(const char *name, board_description *board, failure *why) {
    name = name ? name : default_board;
    const builtin_file *builtin = builtin_of(name, "board.ini");
    if (builtin) {
        return board_file_parse((const char *)builtin->data, name, board, why);
    }
    if (!strpbrk(name, "./") && strcmp(name, "-") != 0 && access(name, F_OK) != 0) {
        return refuse_board_name(name, why);
    }
    char *text = text_read(name, BOARD_FILE_LIMIT, why);
    bool ok = text && board_file_parse(text, name, board, why);
    free(text);
    return ok;
}

static bool load_board(loading *l) {
    const char *name = l->request->board ? l->request->board : default_board;
    if (l->request->board_text) {
        return board_file_parse(l->request->board_text, name, &l->parts->board, l->why);
    }
    l->board_path = builtin_of(name, "board.ini") ? NULL : name;
    return parts_load_board(name, &l->parts->board, l->why);
}

/* An image that a board file names is beside that file. Our own two need not be, so that a copy of
 * the default board runs from anywhere. Returns the built-in one, or else writes `path`. */
static const builtin_file *find_image(const loading *l, const char *name, char path[PATH_MAX]) {
    file_beside(l->board_path ? l->board_path : "", name, path, PATH_MAX);
    return l->board_path && access(path, F_OK) == 0 ? NULL : builtin_of(default_board, name);
}

static bool cut_to(loading *l, const char *path, size_t size, const char *sockets) {
    char text[300] = "";
    if (l->image.size > size && !dump_cut_to(&l->image, size, text, sizeof text)) {
        return failed(l->why,
                      "%s has %zu bytes, but this board's %s holds %zu; "
                      "'vdt40c probe' writes a board file that fits a dump",
                      path, l->image.size, sockets, size);
    }
    remark(l, path, text);
    return true;
}

/* Copies by address, where the file has addresses and every programmed byte falls into a ROM. */
static bool place_by_address(loading *l) {
    const board_description *board = &l->parts->board;
    const dump *image = &l->image;
    for (int copying = 0; copying <= 1 && image->has_address; copying++) {
        for (size_t i = 0; i < image->size; i++) {
            int at = -1;
            for (int n = 0; n < board->memory_count && at < 0; n++) {
                const board_memory *rom = &board->memories[n];
                int offset = board_memory_offset(rom, (uint16_t)(image->address + i));
                at = rom->kind == MEMORY_ROM && offset >= 0 ? rom->offset + offset : -1;
            }
            if (at < 0 && (image->bytes[i] != 0xFF || i == 0)) {
                return false;
            }
            if (copying && at >= 0 && image->bytes[i] != 0xFF) {
                l->parts->rom[at] = image->bytes[i];
            }
        }
    }
    return image->has_address;
}

/* The socket for one of several parts: each its own where the numbers agree, else NULL. */
static const board_memory *socket_for(const board_description *board, int part, int parts) {
    const board_memory *found = NULL;
    int count = 0;
    for (int i = 0; i < board->memory_count; i++) {
        if (board->memories[i].kind == MEMORY_ROM && count++ == part) {
            found = &board->memories[i];
        }
    }
    return count == parts ? found : NULL;
}

static bool load_rom_parts(loading *l, const char *const *paths, int count) {
    machine_parts *parts = l->parts;
    size_t next = 0;
    for (int i = 0; i < count; i++) {
        if (!dump_read(paths[i], &l->image, l->why)) {
            return false;
        }
        remark(l, paths[i], l->image.remark);
        /* A programmer saves each chip from address 0, whatever its place on the board. */
        if ((count == 1 || l->image.address != 0) && place_by_address(l)) {
            next = parts->rom_size - next < l->image.size ? parts->rom_size : next + l->image.size;
            continue;
        }
        if (l->image.has_address && l->image.address != 0) {
            remark(l, paths[i], "its addresses are not those of this board's ROM, and are ignored");
        }
        const board_memory *socket = count > 1 ? socket_for(&parts->board, i, count) : NULL;
        next = socket ? (size_t)socket->offset : next;
        size_t room = socket ? (size_t)socket->size : parts->rom_size - next;
        if (!socket && i + 1 < count && dump_chip_size(&l->image) < room) {
            room = dump_chip_size(&l->image);
        }
        if (!cut_to(l, paths[i], room, next > 0 && !socket ? "remaining ROM" : "ROM")) {
            return false;
        }
        memcpy(parts->rom + next, l->image.bytes, l->image.size);
        next += l->image.size;
    }
    return true;
}

static bool load_rom(loading *l) {
    machine_parts *parts = l->parts;
    parts->rom_size = board_rom_size(&parts->board);
    memset(parts->rom, 0xFF, parts->rom_size);
    if (l->request->rom_count > 0) {
        return load_rom_parts(l, l->request->roms, l->request->rom_count);
    }
    if (!parts->board.rom_image[0]) {
        return failed(l->why, "the board '%s' comes without a ROM; name a dump with --rom",
                      parts->board.name);
    }
    char path[PATH_MAX];
    const builtin_file *builtin = find_image(l, parts->board.rom_image, path);
    if (builtin) {
        memcpy(parts->rom, builtin->data, builtin->size);
        return true;
    }
    return load_rom_parts(l, (const char *[]){path}, 1);
}

/* A board's layout is that of its own character generator; ours is put in the middle of the cell.
 */
static const builtin_file *use_our_font(board_description *board) {
    board->chargen = board_builtin_font_layout;
    board->chargen.top = (int)later(0, (board->video.cell_height - board->chargen.lines + 1) / 2);
    board->chargen.left = (int)later(0, (board->video.cell_width - board->chargen.dots) / 2);
    return builtin_of(default_board, "chargen.bin");
}

static bool load_chargen(loading *l) {
    machine_parts *parts = l->parts;
    char beside[PATH_MAX];
    const char *path = l->request->chargen ? l->request->chargen : beside;
    const builtin_file *builtin = NULL;
    if (!l->request->chargen) {
        const char *named = parts->board.chargen_image;
        builtin = named[0] ? find_image(l, named, beside) : use_our_font(&parts->board);
    }
    if (builtin) {
        memcpy(parts->chargen, builtin->data, parts->chargen_size = builtin->size);
        return true;
    }
    if (!dump_read_font(path, &l->image, l->why)) {
        return false;
    }
    remark(l, path, l->image.remark);
    size_t chip = 256;
    while (chip < board_chargen_size(&parts->board)) {
        chip *= 2;
    }
    char text[300] = "";
    if (l->image.size > chip && !dump_cut_to(&l->image, chip, text, sizeof text)) {
        snprintf(text, sizeof text, "this board reads only the first %zu of its %zu bytes", chip,
                 l->image.size);
    } else if (l->image.size < board_chargen_size(&parts->board)) {
        snprintf(text, sizeof text, "it has %zu bytes, and this board's layout reads %zu",
                 l->image.size, board_chargen_size(&parts->board));
    }
    remark(l, path, text);
    memcpy(parts->chargen, l->image.bytes, parts->chargen_size = l->image.size);
    return true;
}

bool parts_load(const parts_request *request, machine_parts *parts, failure *why) {
    loading *l = calloc(1, sizeof *l);
    if (!l) {
        return failed(why, "not enough memory to load a board");
    }
    l->request = request;
    l->parts = parts;
    l->why = why;
    memset(parts, 0, sizeof *parts);
    bool ok = load_board(l) && load_rom(l) && load_chargen(l);
    parts->switches = board_default_switches(&parts->board);
    free(l);
    return ok;
}
