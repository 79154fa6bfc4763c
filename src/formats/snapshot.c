#include "formats/snapshot.h"

#include "board/inspect.h"
#include "board/state.h"
#include "formats/fingerprint.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

static const char magic[] = "vdt40c snapshot\n";

enum { FORMAT = 1, FILE_LIMIT = 4 << 20, MAGIC_SIZE = sizeof magic - 1, WORD = 4 };

/* The words that follow the magic. The zlib stream after them has a checksum of its own. */
enum { VERSION, ROM, CHARGEN, BOARD, HEADER_CRC, WORD_COUNT };
enum { HEADER_SIZE = MAGIC_SIZE + WORD * WORD_COUNT };

static void put_number(uint8_t **at, size_t width, uint64_t value) {
    for (size_t i = 0; i < width; i++, value >>= 8) {
        *(*at)++ = (uint8_t)value;
    }
}

static uint64_t take_number(const uint8_t **at, size_t width) {
    uint64_t value = 0;
    for (size_t i = 0; i < width; i++) {
        value |= (uint64_t) * (*at)++ << 8 * i;
    }
    return value;
}

/* A record is a name with its NUL, a byte for the width, a word for the count, and the values. */
static size_t records_size(const state_field *fields, size_t count) {
    size_t size = 0;
    for (const state_field *field = fields; field < fields + count; field++) {
        size += strlen(field->name) + 2 + WORD + field->width * field->count;
    }
    return size;
}

static void put_record(uint8_t **at, const state_field *field) {
    *at = (uint8_t *)stpcpy((char *)*at, field->name) + 1;
    put_number(at, 1, field->width);
    put_number(at, WORD, field->count);
    for (size_t i = 0; i < field->count; i++) {
        put_number(at, field->width, (uint64_t)state_field_get(field, i));
    }
}

static bool take_record(const uint8_t **at, const state_field *field) {
    size_t name_size = strlen(field->name) + 1;
    bool sound = memcmp(*at, field->name, name_size) == 0;
    *at += name_size;
    sound = sound && take_number(at, 1) == field->width && take_number(at, WORD) == field->count;
    for (size_t i = 0; sound && i < field->count; i++) {
        state_field_put(field, i, (int64_t)take_number(at, field->width));
        int64_t value = state_field_get(field, i);
        sound = value >= field->low && value <= field->high;
    }
    return sound;
}

static uint32_t header_crc(const uint8_t *header) {
    return (uint32_t)crc32(0, header, HEADER_SIZE - WORD);
}

bool snapshot_encode(machine *m, bytes *out, failure *why) {
    state_field fields[STATE_MAX_FIELDS];
    size_t count = state_fields(m, fields), size = records_size(fields, count);
    uLongf packed = compressBound(size);
    uint8_t *records = malloc(size + 1), *file = calloc(1, HEADER_SIZE + packed + 1), *at = records;
    for (size_t i = 0; records && i < count; i++) {
        put_record(&at, &fields[i]);
    }
    bool ok = records && file && compress(file + HEADER_SIZE, &packed, records, size) == Z_OK;
    free(records);
    if (!ok) {
        free(file);
        return failed(why, "not enough memory for a snapshot");
    }
    fingerprint print = fingerprint_of(machine_get_parts(m));
    at = (uint8_t *)stpcpy((char *)file, magic);
    put_number(&at, WORD, FORMAT);
    put_number(&at, WORD, print.rom);
    put_number(&at, WORD, print.chargen);
    put_number(&at, WORD, print.board);
    put_number(&at, WORD, header_crc(file));
    *out = (bytes){file, HEADER_SIZE + packed};
    return true;
}

static bool damaged(const char *origin, failure *why) {
    return failed(why, "the snapshot %s is damaged or cut short", origin);
}

static bool check_header(const machine *m, const uint8_t *data, size_t size, const char *origin,
                         failure *why) {
    if (size < MAGIC_SIZE || memcmp(data, magic, MAGIC_SIZE) != 0) {
        return failed(why, "%s is not a snapshot", origin);
    }
    uint32_t words[WORD_COUNT] = {0};
    const uint8_t *at = data + MAGIC_SIZE;
    for (int i = 0; size >= HEADER_SIZE && i < WORD_COUNT; i++) {
        words[i] = (uint32_t)take_number(&at, WORD);
    }
    if (words[VERSION] == 0 || words[HEADER_CRC] != header_crc(data)) {
        return damaged(origin, why);
    }
    if (words[VERSION] > FORMAT) {
        return failed(why, "the snapshot %s has format %u, which needs a newer vdt40c", origin,
                      words[VERSION]);
    }
    fingerprint ours = fingerprint_of(machine_get_parts(m));
    if (words[BOARD] != ours.board) {
        return failed(why, "the snapshot %s is of another board, or of one with other faults",
                      origin);
    }
    if (words[ROM] != ours.rom) {
        return failed(why, "the snapshot %s is of another ROM: CRC32 %08x, where this one is %08x",
                      origin, words[ROM], ours.rom);
    }
    return words[CHARGEN] == ours.chargen ||
           failed(why, "the snapshot %s is of another character generator", origin);
}

bool snapshot_decode(machine *m, const uint8_t *data, size_t size, const char *origin,
                     failure *why) {
    if (!check_header(m, data, size, origin, why)) {
        return false;
    }
    state_field fields[STATE_MAX_FIELDS];
    size_t count = state_fields(m, fields), expected = records_size(fields, count);
    uLongf unpacked = expected;
    uLong packed = size - HEADER_SIZE;
    uint8_t *records = malloc(expected + 1);
    checkpoint *before = machine_checkpoint(m);
    bool ok = (records && before) || failed(why, "not enough memory for the snapshot %s", origin);
    if (ok) {
        const uint8_t *at = records;
        ok = uncompress2(records, &unpacked, data + HEADER_SIZE, &packed) == Z_OK &&
             unpacked == expected && packed == size - HEADER_SIZE;
        for (size_t i = 0; ok && i < count; i++) {
            ok = take_record(&at, &fields[i]);
        }
        ok = (ok && state_resume(m)) || damaged(origin, why);
        if (!ok) {
            machine_rewind(m, before);
        }
    }
    free(records);
    free(before);
    return ok;
}

bool snapshot_save(machine *m, const char *path, failure *why) {
    bytes file = {0};
    bool ok = snapshot_encode(m, &file, why) && file_write(path, file.data, file.size, why);
    free(file.data);
    return ok;
}

bool snapshot_load(machine *m, const char *path, failure *why) {
    bytes file;
    bool ok = file_read(path, FILE_LIMIT, &file, why) &&
              snapshot_decode(m, file.data, file.size, path, why);
    free(file.data);
    return ok;
}
