#include "formats/dump/readers.h"

static bool begins_record(const line_walk *line) {
    return (*line->begin == 'S' || *line->begin == 's') && digit_value(line->begin[1], 10) >= 0;
}

static bool is_record(const line_walk *line) {
    return begins_record(line) && hex_run(line->begin + 2) >= 8;
}

static bool claims(const char *text) {
    return text_has_line(text, is_record);
}

typedef struct progress {
    uint64_t data_records;
    bool inside; /* after a record, and before the one that ends the file */
} progress;

static bool take_record(const line_walk *line, progress *file, dump_canvas *canvas, failure *why) {
    static const size_t address_sizes[10] = {2, 2, 3, 4, 0, 2, 3, 4, 3, 2};
    int type = line->begin[1] - '0';
    size_t address_size = address_sizes[type];
    hex_record record;
    if (!record_decode(line, 2, &record, why) ||
        !record_check(&record, record.bytes[0] + 1U, 0xFF, why)) {
        return false;
    }
    if (address_size == 0 || record.count < address_size + 2) {
        return failed(why, "there is no S%d record of this length", type);
    }
    uint64_t address = 0;
    for (size_t i = 0; i < address_size; i++) {
        address = address << 8 | record.bytes[1 + i];
    }
    file->inside = type < 5;
    if (type >= 1 && type <= 3) {
        file->data_records++;
        return canvas_put(canvas, address, record.bytes + 1 + address_size,
                          record.count - address_size - 2, why);
    }
    if ((type == 5 || type == 6) && address != file->data_records) {
        return failed(why, "the file should have %llu data records, but has %llu",
                      (unsigned long long)address, (unsigned long long)file->data_records);
    }
    file->data_records = 0;
    return true;
}

static bool read_records(line_walk *line, dump_canvas *canvas, failure *why) {
    progress file = {0};
    canvas->has_address = true;
    while (line_next(line)) {
        if (is_record(line) || (file.inside && begins_record(line))) {
            if (!take_record(line, &file, canvas, why)) {
                return false;
            }
        } else if (line_is_broken_record(line) || (file.inside && !line_is_comment(line))) {
            return failed(why, "this is no S-record, which is an S, its type and hex digits");
        }
    }
    return true;
}

const text_format s_record_format = {"S-records", claims, read_records};
