/* A zip of dumps. Its parts are joined at their own addresses, or else in the order of their
 * names. Read-mes, pictures and second copies are passed over. */
#include "formats/dump/readers.h"
#include "formats/dump_health.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <zip.h>

enum { MAX_PARTS = 32, MAX_MEMBERS = 256 };

typedef struct part {
    const char *name;
    dump *image;
    bool is_font;
} part;

typedef struct part_list {
    part parts[MAX_PARTS];
    size_t count;
} part_list;

bool dump_is_zip(const uint8_t *data, size_t size) {
    return size >= 4 && (memcmp(data, "PK\3\4", 4) == 0 || memcmp(data, "PK\5\6", 4) == 0);
}

static const char *base_name(const char *name) {
    const char *slash = strrchr(name, '/');
    return slash ? slash + 1 : name;
}

/* Folders, what file managers hide, and documents. */
static bool is_passed_over(const char *name) {
    static const char *const documents[] = {".pdf", ".png",  ".jpg", ".jpeg", ".gif",
                                            ".doc", ".docx", ".htm", ".html", ".md",
                                            ".asm", ".lst",  ".prn", ".ini",  ".db"};
    const char *base = base_name(name), *extension = strrchr(base, '.');
    for (size_t i = 0; extension && i < sizeof documents / sizeof *documents; i++) {
        if (strcasecmp(extension, documents[i]) == 0) {
            return true;
        }
    }
    return *base == '\0' || *base == '.' || strncasecmp(base, "readme", 6) == 0;
}

static bool check_size(zip_t *archive, const char *origin, failure *why) {
    zip_int64_t count = zip_get_num_entries(archive, 0);
    if (count > MAX_MEMBERS) {
        return failed(why, "%s holds more than the limit of %d files", origin, MAX_MEMBERS);
    }
    zip_uint64_t room = DUMP_FILE_LIMIT;
    for (zip_int64_t i = 0; i < count; i++) {
        zip_stat_t info;
        if (zip_stat_index(archive, (zip_uint64_t)i, 0, &info) != 0) {
            return failed(why, "cannot read %s: %s", origin, zip_strerror(archive));
        }
        if (info.size > room) {
            return failed(why, "%s is over the limit of %d MB when unpacked", origin,
                          DUMP_FILE_LIMIT >> 20);
        }
        room -= info.size;
    }
    return true;
}

static decode_result decode_member(zip_t *archive, const zip_stat_t *info, const char *origin,
                                   dump *out, failure *why) {
    char label[sizeof why->message / 2];
    snprintf(label, sizeof label, "%s:%s", origin, info->name);
    zip_file_t *file = zip_fopen_index(archive, info->index, 0);
    if (!file) {
        failure_set(why, "cannot unpack %s: %s", label, zip_strerror(archive));
        return DECODE_FAILED;
    }
    /* Asking for a byte more makes libzip check the CRC, and shows up a false size. */
    uint8_t *data = malloc(info->size + 1);
    decode_result result = DECODE_FAILED;
    uint8_t extra;
    if (data && zip_fread(file, data, info->size) == (zip_int64_t)info->size &&
        zip_fread(file, &extra, 1) == 0) {
        result = dump_decode_plain(data, info->size, label, out, why);
    } else {
        failure_set(why, "cannot unpack %s: the zip is damaged", label);
    }
    free(data);
    zip_fclose(file);
    return result;
}

static bool is_copy(const part_list *list, const dump *image) {
    for (size_t i = 0; i < list->count; i++) {
        const dump *other = list->parts[i].image;
        if (other->size == image->size && memcmp(other->bytes, image->bytes, image->size) == 0) {
            return true;
        }
    }
    return false;
}

static bool add_part(part_list *list, const char *name, const dump *image, const char *origin,
                     failure *why) {
    dump *copy = list->count < MAX_PARTS ? malloc(sizeof *copy) : NULL;
    if (!copy) {
        return failed(why, "%s holds more than %d dumps; name one, as %s:%s", origin, MAX_PARTS,
                      origin, name);
    }
    *copy = *image;
    list->parts[list->count++] = (part){name, copy, dump_kind_of(image) == DUMP_FONT};
    return true;
}

static bool gather(zip_t *archive, const char *origin, const char *member, part_list *list,
                   dump *scratch, failure *why) {
    for (zip_int64_t i = 0; i < zip_get_num_entries(archive, 0); i++) {
        zip_stat_t info;
        if (zip_stat_index(archive, (zip_uint64_t)i, 0, &info) != 0 || !info.name ||
            (member ? strcmp(member, info.name) != 0 && strcmp(member, base_name(info.name)) != 0
                    : is_passed_over(info.name) || info.size == 0)) {
            continue;
        }
        decode_result result = decode_member(archive, &info, origin, scratch, why);
        if (result == DECODE_FAILED || (result == DECODE_PROSE && member)) {
            return false;
        }
        if (result == DECODE_DONE && !is_copy(list, scratch) &&
            !add_part(list, info.name, scratch, origin, why)) {
            return false;
        }
    }
    return list->count > 0 || (member ? failed(why, "%s holds no file named %s", origin, member)
                                      : failed(why, "%s holds no dump", origin));
}

static void keep_kind(part_list *list, bool font) {
    size_t wanted = 0, kept = 0;
    for (size_t i = 0; i < list->count; i++) {
        wanted += list->parts[i].is_font == font;
    }
    for (size_t i = 0; i < list->count; i++) {
        if (wanted == 0 || list->parts[i].is_font == font) {
            list->parts[kept++] = list->parts[i];
        } else {
            free(list->parts[i].image);
        }
    }
    list->count = kept;
}

static int by_name(const void *a, const void *b) {
    return strverscmp(((const part *)a)->name, ((const part *)b)->name);
}

static bool have_own_addresses(const part_list *list) {
    bool differ = list->count == 1;
    for (size_t i = 0; i < list->count; i++) {
        if (!list->parts[i].image->has_address) {
            return false;
        }
        differ |= list->parts[i].image->address != list->parts[0].image->address;
    }
    return differ;
}

static bool join(const part_list *list, const char *origin, dump *out, failure *why) {
    dump_canvas *canvas = calloc(1, sizeof *canvas);
    if (!canvas) {
        return failed(why, "not enough memory to read %s", origin);
    }
    canvas->has_address = have_own_addresses(list);
    bool ok = true;
    for (size_t i = 0; ok && i < list->count; i++) {
        const dump *image = list->parts[i].image;
        uint64_t address = canvas->has_address ? image->address : canvas->end;
        ok = (canvas_put(canvas, address, image->bytes, image->size, why) &&
              (canvas->overwritten == 0 || failed(why, "they overlap"))) ||
             failed(why, "%s: its dumps do not join (%s); name one, as %s:%s", origin, why->message,
                    origin, list->parts[i].name);
    }
    canvas_to_dump(canvas, out);
    free(canvas);
    return ok;
}

static void word_choice(const part_list *list, const char *origin, dump *out) {
    size_t room = sizeof out->remark;
    size_t length = (size_t)snprintf(out->remark, room, "from %s, took", origin);
    for (size_t i = 0; i < list->count && length < room; i++) {
        length += (size_t)snprintf(out->remark + length, room - length, "%s %s", i ? ", then" : "",
                                   list->parts[i].name);
    }
}

static bool read_archive(zip_t *archive, const char *origin, zip_choice choice, dump *out,
                         failure *why) {
    part_list list = {0};
    bool ok =
        check_size(archive, origin, why) && gather(archive, origin, choice.member, &list, out, why);
    if (ok) {
        size_t found = list.count;
        keep_kind(&list, choice.font);
        qsort(list.parts, list.count, sizeof *list.parts, by_name);
        ok = join(&list, origin, out, why);
        out->format = "zip";
        if (found > 1) {
            word_choice(&list, origin, out);
        }
    }
    for (size_t i = 0; i < list.count; i++) {
        free(list.parts[i].image);
    }
    return ok;
}

bool dump_decode_zip(const uint8_t *data, size_t size, const char *origin, zip_choice choice,
                     dump *out, failure *why) {
    zip_error_t error;
    zip_error_init(&error);
    zip_source_t *source = zip_source_buffer_create(data, size, 0, &error);
    zip_t *archive = source ? zip_open_from_source(source, ZIP_RDONLY, &error) : NULL;
    bool ok = false;
    if (archive) {
        ok = read_archive(archive, origin, choice, out, why);
        zip_discard(archive);
    } else {
        failure_set(why, "%s is a damaged zip: %s", origin, zip_error_strerror(&error));
        zip_source_free(source);
    }
    zip_error_fini(&error);
    return ok;
}
