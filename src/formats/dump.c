#include "formats/dump.h"

#include "formats/dump/readers.h"
#include "formats/text.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { SMALLEST_CHIP = 256 };

static bool is_plain(uint8_t c) {
    return (c >= ' ' && c < 0x7F) || c == '\n' || c == '\r' || c == '\t';
}

static bool is_all(const uint8_t *data, size_t size, uint8_t value) {
    for (size_t i = 0; i < size; i++) {
        if (data[i] != value) {
            return false;
        }
    }
    return true;
}

static bool is_mostly_plain(const uint8_t *data, size_t size, size_t percent) {
    size_t plain = 0, count = 0;
    for (size_t i = 0; i < size; i++) {
        plain += is_plain(data[i]);
        count += data[i] < 0x80 || data[i] >= 0xC0;
    }
    return size > 0 && plain * 100 >= (percent > 90 ? size : count) * percent;
}

/* NULL for a binary. Text with a few stray control codes is still text, in which they are
 * question marks, so that its reader can name the damaged line. */
static char *text_of(const uint8_t *data, size_t size) {
    if (is_all(data, size, data[0])) {
        return NULL;
    }
    char *text = text_decode(data, size);
    if (text && !is_mostly_plain((const uint8_t *)text, strlen(text), 85)) {
        free(text);
        return NULL;
    }
    uint8_t *mended = !text && is_mostly_plain(data, size, 95) ? malloc(size) : NULL;
    if (mended) {
        for (size_t i = 0; i < size; i++) {
            mended[i] = data[i] < ' ' && !is_plain(data[i]) ? '?' : data[i];
        }
        text = text_decode(mended, size);
        free(mended);
    }
    return text;
}

static bool read_text(const text_format *format, const char *text, const char *origin, dump *out,
                      failure *why) {
    dump_canvas *canvas = calloc(1, sizeof *canvas);
    if (!canvas) {
        return failed(why, "not enough memory to read %s", origin);
    }
    line_walk line = {.rest = text};
    bool ok = format->read(&line, canvas, why) ||
              failed(why, "%s, line %d: %s", origin, line.number, why->message);
    canvas_to_dump(canvas, out);
    out->format = format->name;
    if (canvas->overwritten > 0) {
        snprintf(out->remark, sizeof out->remark,
                 "%s gives %zu addresses two different values; the later ones stand", origin,
                 canvas->overwritten);
    }
    free(canvas);
    return ok && (out->size > 0 || failed(why, "%s (%s) holds no data", origin, format->name));
}

static const char *packer_of(const uint8_t *data, size_t size) {
    static const char *const marks[][2] = {
        {"\x1F\x8B\x08", "gzip"}, {"7z\xBC\xAF", "7-Zip"}, {"Rar!\x1A", "RAR"},
        {"\xFD\x37zXZ", "xz"},    {"PK\3\4", "zip"},
    };
    for (size_t i = 0; i < sizeof marks / sizeof *marks; i++) {
        size_t length = strlen(marks[i][0]);
        if (size >= length && memcmp(data, marks[i][0], length) == 0) {
            return marks[i][1];
        }
    }
    return NULL;
}

static bool read_binary(const uint8_t *data, size_t size, const char *origin, dump *out,
                        failure *why) {
    if (packer_of(data, size)) {
        return failed(why, "%s is packed with %s: unpack it first", origin, packer_of(data, size));
    }
    out->size = size < DUMP_MAX_SIZE ? size : DUMP_MAX_SIZE;
    for (size_t i = out->size; i < size; i++) {
        if (data[i] != 0xFF && data[i] != data[i % DUMP_MAX_SIZE]) {
            return failed(why, "%s has %zu bytes, more than the 64 KB that an 8080 addresses",
                          origin, size);
        }
    }
    if (size > out->size) {
        snprintf(out->remark, sizeof out->remark,
                 "%s has %zu bytes, but past 64 KB only copies or FF", origin, size);
    }
    memcpy(out->bytes, data, out->size);
    out->format = "raw binary";
    return true;
}

decode_result dump_decode_plain(const uint8_t *data, size_t size, const char *origin, dump *out,
                                failure *why) {
    static const text_format *const formats[] = {&intel_hex_format, &s_record_format,
                                                 &byte_array_format, &listing_format, NULL};
    memset(out, 0, sizeof *out);
    if (size == 0) {
        failure_set(why, "%s is empty", origin);
        return DECODE_FAILED;
    }
    char *text = text_of(data, size);
    const text_format *const *format = formats;
    while (text && *format && !(*format)->claims(text)) {
        format++;
    }
    decode_result result;
    if (text && *format) {
        result = read_text(*format, text, origin, out, why) ? DECODE_DONE : DECODE_FAILED;
    } else if (text && strlen(text) * 4 + 4 >= size && strpbrk(text, " \n")) {
        failure_set(why, "%s is text, but not Intel HEX, S-records or a hex listing", origin);
        result = DECODE_PROSE;
    } else {
        result = read_binary(data, size, origin, out, why) ? DECODE_DONE : DECODE_FAILED;
    }
    free(text);
    return result;
}

static bool decode(const uint8_t *data, size_t size, const char *origin, zip_choice choice,
                   dump *out, failure *why) {
    if (dump_is_zip(data, size)) {
        return dump_decode_zip(data, size, origin, choice, out, why);
    }
    return choice.member ? failed(why, "%s is not a zip", origin)
                         : dump_decode_plain(data, size, origin, out, why) == DECODE_DONE;
}

bool dump_decode(const uint8_t *data, size_t size, const char *origin, dump *out, failure *why) {
    return decode(data, size, origin, (zip_choice){0}, out, why);
}

static bool read_file(const char *path, bool font, dump *out, failure *why) {
    zip_choice choice = {.font = font};
    char archive[PATH_MAX];
    const char *mark = strcasestr(path, ".zip:");
    if (mark && access(path, F_OK) != 0) {
        choice.member = mark + strlen(".zip:");
        snprintf(archive, sizeof archive, "%.*s", (int)(choice.member - 1 - path), path);
        path = archive;
    }
    bytes file;
    if (!file_read(path, DUMP_FILE_LIMIT, &file, why)) {
        return false;
    }
    bool ok = decode(file.data, file.size, path, choice, out, why);
    free(file.data);
    return ok;
}

bool dump_read(const char *path, dump *out, failure *why) {
    return read_file(path, false, out, why);
}

bool dump_read_font(const char *path, dump *out, failure *why) {
    return read_file(path, true, out, why);
}

/* The chip's bytes within a larger read. In a socket for a larger chip, one of its enable pins
 * may get an address line, and it then answers only in a later part. */
typedef struct cut {
    size_t from;
    bool repeated, padded;
} cut;

static bool find_cut(const dump *image, size_t size, cut *found) {
    *found = (cut){0};
    while (!image->has_address && image->size % size == 0 && found->from + size < image->size &&
           is_all(image->bytes + found->from, size, 0xFF)) {
        found->from += size;
        found->padded = true;
    }
    for (size_t at = found->from + size; at < image->size; at += size) {
        const uint8_t *block = image->bytes + at;
        size_t count = image->size - at < size ? image->size - at : size;
        if (is_all(block, count, 0xFF) || is_all(block, count, 0) ||
            (count < 128 && is_all(block, count, 0x1A))) {
            found->padded = true;
        } else if (memcmp(block, image->bytes + found->from, count) == 0) {
            found->repeated = true;
        } else {
            return false;
        }
    }
    return true;
}

bool dump_cut_to(dump *image, size_t size, char *remark, size_t remark_size) {
    cut found;
    snprintf(remark, remark_size, "%s", "");
    if (image->size <= size) {
        return true;
    }
    if (size == 0 || !find_cut(image, size, &found)) {
        return false;
    }
    snprintf(remark, remark_size,
             "its %zu bytes are %zu %s, as when a chip is read as a larger one; using those %zu",
             image->size, size,
             !found.repeated ? "padded with blank bytes"
             : found.padded  ? "repeated and padded"
                             : "repeated",
             size);
    memmove(image->bytes, image->bytes + found.from, size);
    image->size = size;
    return true;
}

size_t dump_chip_size(const dump *image) {
    cut found;
    size_t size = SMALLEST_CHIP;
    while (size < image->size && !find_cut(image, size, &found)) {
        size *= 2;
    }
    return size < image->size ? size : image->size;
}
