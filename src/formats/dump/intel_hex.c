#include "formats/dump/readers.h"

enum { DATA, END, SEGMENT, SEGMENT_START, LINEAR, LINEAR_START };
enum { HEADER_SIZE = 4, SMALLEST_CHIP = 256 };

static bool is_record(const line_walk *line) {
    return *line->begin == ':' && hex_run(line->begin + 1) >= 8;
}

static bool claims(const char *text) {
    return text_has_line(text, is_record);
}

typedef struct progress {
    uint64_t base;
    bool inside; /* after a record, and before the one that ends the file */
} progress;

static bool take_record(const line_walk *line, progress *file, dump_canvas *canvas, failure *why) {
    hex_record record;
    if (!record_decode(line, 1, &record, why)) {
        return false;
    }
    size_t count = record.bytes[0];
    unsigned address = (unsigned)record.bytes[1] << 8 | record.bytes[2], type = record.bytes[3];
    const uint8_t *data = record.bytes + HEADER_SIZE;
    /* The first assemblers ended with an empty data record, some without its checksum. */
    bool ends = record.count >= HEADER_SIZE && count == 0 && (type == DATA || type == END);
    if (!(ends && record.count == HEADER_SIZE) &&
        !record_check(&record, HEADER_SIZE + count + 1, 0, why)) {
        return false;
    }
    file->inside = !ends;
    if (type == DATA) {
        return canvas_put(canvas, file->base + address, data, count, why);
    }
    if ((type == SEGMENT || type == LINEAR) && count == 2) {
        file->base = ((uint64_t)data[0] << 8 | data[1]) << (type == SEGMENT ? 4 : 16);
        return true;
    }
    return ends || type == SEGMENT_START || type == LINEAR_START ||
           failed(why, "Intel HEX has no record of type %02X and length %zu", type, count);
}

static bool read_records(line_walk *line, dump_canvas *canvas, failure *why) {
    progress file = {0};
    canvas->has_address = true;
    while (line_next(line)) {
        if (is_record(line) || (file.inside && *line->begin == ':')) {
            if (!take_record(line, &file, canvas, why)) {
                return false;
            }
        } else if (line_is_broken_record(line) || (file.inside && !line_is_comment(line))) {
            return failed(why, "this is no Intel HEX record, which is a colon and hex digits");
        }
    }
    uint64_t size = canvas->end - canvas->first;
    bool whole_chip = size >= SMALLEST_CHIP && (size & (size - 1)) == 0;
    return !file.inside || whole_chip ||
           failed(why, "the file stops without an end record, so it may be cut short; if it is "
                       "whole, add the line :00000001FF");
}

const text_format intel_hex_format = {"Intel HEX", claims, read_records};
