#include "formats/dump/readers.h"

#include <ctype.h>
#include <string.h>

bool canvas_put(dump_canvas *canvas, uint64_t address, const uint8_t *bytes, size_t count,
                failure *why) {
    if (count == 0) {
        return true;
    }
    bool empty = canvas->first == canvas->end;
    uint64_t first = empty || address < canvas->first ? address : canvas->first;
    uint64_t end = empty || address + count > canvas->end ? address + count : canvas->end;
    if (end - first > DUMP_MAX_SIZE) {
        return failed(why, "the dump spans more than the 64 KB that an 8080 addresses");
    }
    canvas->first = first;
    canvas->end = end;
    for (size_t i = 0; i < count; i++) {
        uint16_t at = (uint16_t)(address + i);
        canvas->overwritten += canvas->filled[at] && canvas->bytes[at] != bytes[i];
        canvas->filled[at] = true;
        canvas->bytes[at] = bytes[i];
    }
    return true;
}

void canvas_to_dump(const dump_canvas *canvas, dump *out) {
    out->size = (size_t)(canvas->end - canvas->first);
    out->has_address = canvas->has_address && canvas->end <= DUMP_MAX_SIZE;
    out->address = out->has_address ? (uint16_t)canvas->first : 0;
    for (size_t i = 0; i < out->size; i++) {
        uint16_t at = (uint16_t)(canvas->first + i);
        out->bytes[i] = canvas->filled[at] ? canvas->bytes[at] : 0xFF;
    }
}

bool line_next(line_walk *line) {
    if (!*line->rest) {
        return false;
    }
    line->begin = line->rest + strspn(line->rest, " \t");
    line->end = line->begin + strcspn(line->begin, "\n");
    line->rest = line->end + (*line->end == '\n');
    while (line->end > line->begin && isblank((unsigned char)line->end[-1])) {
        line->end--;
    }
    line->number++;
    return true;
}

bool line_is_comment(const line_walk *line) {
    const char *text = line->begin;
    return text == line->end || *text == ';' || *text == '#' || strncmp(text, "//", 2) == 0 ||
           strncmp(text, "--", 2) == 0;
}

bool text_has_line(const char *text, bool (*is_wanted)(const line_walk *line)) {
    for (line_walk line = {.rest = text}; line_next(&line);) {
        if (is_wanted(&line)) {
            return true;
        }
    }
    return false;
}

int digit_value(char c, int radix) {
    int letter = c | 0x20;
    int value = c >= '0' && c <= '9'             ? c - '0'
                : letter >= 'a' && letter <= 'f' ? letter - 'a' + 10
                                                 : -1;
    return value < radix ? value : -1;
}

size_t hex_run(const char *text) {
    size_t length = 0;
    while (digit_value(text[length], 16) >= 0) {
        length++;
    }
    return length;
}

bool record_decode(const line_walk *line, size_t skip, hex_record *record, failure *why) {
    *record = (hex_record){0};
    size_t digits = 0;
    for (const char *at = line->begin + skip; at < line->end && *at != ';'; at++) {
        if (isblank((unsigned char)*at)) {
            continue;
        }
        int value = digit_value(*at, 16);
        if (value < 0) {
            return failed(why, "character %td is not a hex digit", at - line->begin + 1);
        }
        if (digits / 2 == RECORD_MAX_BYTES) {
            return failed(why, "the record is too long");
        }
        record->bytes[digits / 2] |= (uint8_t)(digits % 2 ? value : value << 4);
        digits++;
    }
    record->count = digits / 2;
    return digits % 2 == 0 || failed(why, "the record has a digit too few or too many");
}

bool record_check(const hex_record *record, size_t count, uint8_t sum, failure *why) {
    if (record->count != count) {
        return failed(why, "the record is %s than its length byte says",
                      record->count < count ? "shorter" : "longer");
    }
    for (size_t i = 0; i + 1 < count; i++) {
        sum -= record->bytes[i];
    }
    return sum == record->bytes[count - 1] ||
           failed(why, "bad checksum: it is %02X, but the record's bytes need %02X",
                  record->bytes[count - 1], sum);
}

bool line_is_broken_record(const line_walk *line) {
    size_t length = (size_t)(line->end - line->begin), digits = 0;
    for (size_t i = 0; i < length; i++) {
        digits += digit_value(line->begin[i], 16) >= 0;
    }
    return digits >= 10 && digits + 2 >= length;
}
