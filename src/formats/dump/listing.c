/* Hex listings: xxd, hexdump, od, a monitor's dump command, or bare bytes.
 *
 * The first line of data gives the shape of all. Addresses must follow on, so a lost line or byte
 * is found, and the radix in which they do so is theirs. */
#include "formats/dump/readers.h"

#include <ctype.h>
#include <string.h>

enum { MAX_ROW_BYTES = 256, OD_ADDRESS_DIGITS = 7 };

typedef struct word {
    const char *digits, *end; /* `end` is past any suffix */
    size_t width;             /* 0 where the word is no hex number */
    bool colon;
} word;

static bool is_separator(char c) {
    return c == ' ' || c == '\t' || c == ',';
}

static word take_word(const char *at, const char *end) {
    /* Monitors put a dash in the middle of a row. */
    while (at < end && (is_separator(*at) || *at == '-')) {
        at++;
    }
    if (at >= end) {
        return (word){end, end, 0, false};
    }
    at += *at == '$' ? 1 : at[0] == '0' && tolower((unsigned char)at[1]) == 'x' ? 2 : 0;
    word found = {.digits = at, .width = hex_run(at)};
    at += found.width;
    at += at < end && tolower((unsigned char)*at) == 'h';
    const char *mark = at + (at < end && *at == ' ');
    found.colon = found.width > 0 && mark < end && (*mark == ':' || *mark == '=') &&
                  (mark == at || mark[1] == ' ');
    if (!found.colon && at < end && !is_separator(*at) && *at != '-') {
        found.width = 0;
        while (at < end && !is_separator(*at)) {
            at++;
        }
    }
    found.end = at;
    return found;
}

/* An address may have a colon after it, and a segment before it. */
static word take_address(const line_walk *line) {
    word address = take_word(line->begin, line->end);
    if (address.colon) {
        address.end += strspn(address.end, " ") + 1;
        word offset = take_word(address.end, line->end);
        if (address.width == 4 && offset.width == 4 && offset.digits == address.end &&
            take_word(offset.end, line->end).width == 2) {
            address = offset;
            address.colon = true;
        }
    }
    return address;
}

static int64_t word_value(word number, int radix) {
    int64_t value = number.width > 0 && number.width <= 12 ? 0 : -1;
    for (size_t i = 0; i < number.width && value >= 0; i++) {
        int digit = digit_value(number.digits[i], radix);
        value = digit < 0 ? -1 : value * radix + digit;
    }
    return value;
}

/* Whether a line is mostly numbers, damaged or not. */
static bool looks_like_data(const line_walk *line) {
    size_t in_numbers = 0, digits = 0, visible = 0;
    for (word w = take_word(line->begin, line->end); w.digits < line->end;
         w = take_word(w.end + w.colon, line->end)) {
        in_numbers += w.width > 1 ? w.width : 0;
        visible += (size_t)(w.end - w.digits);
        for (const char *at = w.digits; at < w.end; at++) {
            digits += digit_value(*at, 16) >= 0;
        }
    }
    return !line_is_comment(line) && ((in_numbers >= 12 && 2 * in_numbers >= visible) ||
                                      (digits >= 6 && digits * 10 >= visible * 9));
}

/* The column numbers over a listing with addresses. */
static bool is_ruler(const line_walk *line) {
    word w = take_word(line->begin, line->end);
    for (int skipped = 0; skipped < 2 && w.width == 0; skipped++) {
        w = take_word(w.end, line->end);
    }
    for (int column = 0; column < 8; column++, w = take_word(w.end, line->end)) {
        if (w.width > 2 || word_value(w, 16) != column) {
            return false;
        }
    }
    line_walk next = *line;
    while (line_next(&next) && line_is_comment(&next)) {
    }
    word address = take_address(&next);
    return next.number > line->number && (address.colon || address.width > 2);
}

static bool find_first_row(line_walk *line) {
    while (line_next(line)) {
        if (looks_like_data(line) && !is_ruler(line)) {
            return true;
        }
    }
    return false;
}

static bool claims(const char *text) {
    return find_first_row(&(line_walk){.rest = text});
}

typedef struct shape {
    int first_row;        /* its line */
    size_t address_width; /* 0 without addresses */
    int address_radix;
    size_t width; /* the digits of a group of bytes */
    bool octal, low_byte_first;
} shape;

static shape shape_of(const line_walk *row) {
    word first = take_address(row), second = take_word(first.end, row->end);
    line_walk next = *row;
    int64_t step =
        line_next(&next) ? word_value(take_address(&next), 16) - word_value(first, 16) : 0;
    bool counts_up = first.width >= 4 && (step == 0x10 || step == 0x20);
    if (!first.colon && (first.width <= 2 || first.width > 12 || second.digits == row->end ||
                         (first.width == second.width && !counts_up))) {
        return (shape){.first_row = row->number, .width = first.width};
    }
    bool od_address = !first.colon && first.width >= OD_ADDRESS_DIGITS - 1;
    return (shape){
        .first_row = row->number,
        .address_width = first.width,
        .width = second.width ? second.width : 2,
        .octal = second.width == 3 || (od_address && second.width == 6),
        .low_byte_first = od_address && second.width <= 8,
    };
}

typedef struct row {
    uint8_t bytes[MAX_ROW_BYTES];
    size_t count;
} row;

static bool take_group(word group, const shape *form, row *out) {
    size_t count = group.width / (form->octal ? 3 : 2);
    bool last_of_xxd = group.width < form->width && !form->low_byte_first && !form->octal;
    if (count == 0 || (group.width != form->width && !last_of_xxd) ||
        (form->octal ? word_value(group, 8) >> 8 * count != 0 : group.width % 2 != 0) ||
        out->count + count > MAX_ROW_BYTES) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        word pair = {.digits = group.digits + 2 * (form->low_byte_first ? count - 1 - i : i),
                     .width = 2};
        out->bytes[out->count++] =
            (uint8_t)(form->octal ? word_value(group, 8) >> 8 * i : word_value(pair, 16));
    }
    return true;
}

/* Whether the text from `at` spells the row's bytes. It may look like more of them. */
static bool spells_row(const char *at, const char *end, const row *bytes) {
    at += strspn(at, " ");
    size_t first = 0, last = bytes->count;
    while (first < last && bytes->bytes[first] == ' ') {
        first++;
    }
    while (first < last && bytes->bytes[last - 1] == ' ') {
        last--;
    }
    if (at >= end || (size_t)(end - at) != last - first) {
        return false;
    }
    for (size_t i = first; i < last; i++, at++) {
        if (*at != (bytes->bytes[i] & 0x7F) && *at != '.') {
            return false;
        }
    }
    return true;
}

/* Whether what follows a row's bytes is about the size of a column of their characters. */
static bool is_text_column(const char *at, const char *end, const row *bytes) {
    size_t gap = strspn(at, " \t,"), length = 0, blanks = 0;
    for (const char *c = at + gap; c < end; c++) {
        length += (*c & 0xC0) != 0x80;
    }
    for (size_t i = 0; i < bytes->count; i++) {
        blanks += (bytes->bytes[i] & 0x7F) == ' ';
    }
    line_walk rest = {.begin = at + gap, .end = end};
    bool fills_row = bytes->count % 8 == 0 && length + blanks >= bytes->count;
    return length == 0 || line_is_comment(&rest) || spells_row(at, end, bytes) ||
           (length <= bytes->count + 3 && (gap > 1 || fills_row));
}

static bool take_row(const char *at, const line_walk *line, const shape *form, row *out,
                     failure *why) {
    out->count = 0;
    word group = take_word(at, line->end);
    while (take_group(group, form, out)) {
        at = group.end;
        bool may_end = out->count % 16 == 0 || strspn(at, " ") > 1;
        if (may_end && spells_row(at, line->end, out)) {
            return true;
        }
        bool was_short = group.width < form->width;
        group = take_word(at, line->end);
        if (was_short) {
            break;
        }
    }
    return is_text_column(at, line->end, out) ||
           failed(why, "character %td begins something that is not a %s of this listing",
                  group.digits - line->begin + 1, form->width > 3 ? "group of bytes" : "byte");
}

static bool read_bare_row(const line_walk *line, const shape *form, dump_canvas *canvas,
                          failure *why) {
    word w = take_word(line->begin, line->end);
    if (w.width <= 2 * (size_t)MAX_ROW_BYTES || w.width % 2 || w.end < line->end) {
        shape any = {.width = w.end < line->end && form->width ? form->width : w.width};
        row bytes;
        return take_row(line->begin, line, &any, &bytes, why) &&
               (bytes.count > 0 || failed(why, "this is not a row of bytes")) &&
               canvas_put(canvas, canvas->end, bytes.bytes, bytes.count, why);
    }
    for (size_t i = 0; i < w.width; i += 2) {
        uint8_t byte = (uint8_t)word_value((word){.digits = w.digits + i, .width = 2}, 16);
        if (!canvas_put(canvas, canvas->end, &byte, 1, why)) {
            return false;
        }
    }
    return true;
}

static bool read_bare(line_walk *line, const shape *form, dump_canvas *canvas, failure *why) {
    while (line_next(line)) {
        line_walk later = *line;
        if (line->number < form->first_row || line_is_comment(line)) {
            continue;
        }
        if (take_word(line->begin, line->end).width == 0 && !looks_like_data(line) &&
            !find_first_row(&later)) {
            break; /* a prompt or a checksum after the last row */
        }
        if (!read_bare_row(line, form, canvas, why)) {
            return false;
        }
    }
    return true;
}

/* Brings the canvas up to `address`, where the next row begins. */
static bool follow_on(dump_canvas *canvas, uint64_t address, const row *repeated, bool is_last,
                      failure *why) {
    while (repeated && repeated->count > 0 && canvas->end + repeated->count <= address) {
        if (!canvas_put(canvas, canvas->end, repeated->bytes, repeated->count, why)) {
            return false;
        }
    }
    if (is_last && address + 1 == canvas->end) {
        canvas->end--; /* od rounds an odd size up to a word */
    }
    return canvas->first == canvas->end || address == canvas->end ||
           failed(why, "the address should be %04llX (hex): the line before it is damaged or lost",
                  (unsigned long long)canvas->end);
}

static bool read_addressed(line_walk *line, const shape *form, dump_canvas *canvas, failure *why) {
    row last = {0}, next;
    bool repeats = false;
    canvas->has_address = true;
    while (line_next(line)) {
        if (*line->begin == '*' && line->end == line->begin + 1) {
            repeats = last.count > 0;
            continue;
        }
        word first = take_address(line);
        int64_t address = word_value(first, form->address_radix);
        bool begins_well = address >= 0 && (first.colon || first.width == form->address_width);
        bool is_row = begins_well && take_row(first.end, line, form, &next, why);
        bool is_data = looks_like_data(line) && !is_ruler(line);
        if (!is_row && (is_data || (begins_well && line->number > form->first_row))) {
            return begins_well ? false : failed(why, "the row does not begin with an address");
        }
        if (!is_row || (next.count == 0 && last.count == 0)) {
            continue;
        }
        if (!follow_on(canvas, (uint64_t)address, repeats ? &last : NULL, next.count == 0, why) ||
            !canvas_put(canvas, (uint64_t)address, next.bytes, next.count, why)) {
            return false;
        }
        last = next;
        repeats = false;
    }
    return !repeats || failed(why, "no address follows the \"*\", so the file may be cut short");
}

static bool read_listing(line_walk *line, dump_canvas *canvas, failure *why) {
    const line_walk start = *line;
    line_walk first_row = start;
    if (!find_first_row(&first_row)) {
        return failed(why, "there is no row of bytes");
    }
    shape form = shape_of(&first_row);
    if (form.address_width == 0) {
        return read_bare(line, &form, canvas, why);
    }
    /* Of the failures, that of the radix which gets furthest is the true one. */
    const int radixes[] = {form.octal ? 8 : 16, form.octal ? 16 : 8, 10};
    for (size_t i = 0; i < sizeof radixes / sizeof *radixes; i++) {
        line_walk attempt = start;
        failure cause;
        form.address_radix = radixes[i];
        memset(canvas, 0, sizeof *canvas);
        if (read_addressed(&attempt, &form, canvas, &cause)) {
            return true;
        }
        if (attempt.number > line->number) {
            *line = attempt;
            *why = cause;
        }
    }
    return false;
}

const text_format listing_format = {"hex listing", claims, read_listing};
