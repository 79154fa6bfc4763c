#include "formats/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { BYTE_ORDER_MARK = 0xFEFF, REPLACEMENT = 0xFFFD, CPM_END = 0x1A };

size_t text_put_utf8(uint32_t point, char *out) {
    if (point < 0x80) {
        out[0] = (char)point;
        return 1;
    }
    size_t length = point < 0x800 ? 2 : point < 0x10000 ? 3 : 4;
    for (size_t i = length - 1; i > 0; i--, point >>= 6) {
        out[i] = (char)(0x80 | (point & 0x3F));
    }
    out[0] = (char)(0xF00U >> length | point);
    return length;
}

static bool is_character(uint32_t point) {
    return point <= 0x10FFFF && (point < 0xD800 || point > 0xDFFF);
}

static uint32_t take_utf8(const uint8_t **at, size_t available) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const uint8_t *in = (*at)++;
    size_t length = in[0] < 0xC0 || in[0] > 0xF7 ? 1 : in[0] < 0xE0 ? 2 : in[0] < 0xF0 ? 3 : 4;
    if (length == 1 || length > available) {
        return in[0];
    }
    uint32_t point = in[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((in[i] & 0xC0) != 0x80) {
            return in[0];
        }
        point = point << 6 | (in[i] & 0x3FU);
    }
    if (point < least[length] || !is_character(point)) {
        return in[0];
    }
    *at = in + length;
    return point;
}

uint32_t text_take_utf8(const char **text) {
    const uint8_t *at = (const uint8_t *)*text;
    uint32_t point = take_utf8(&at, 4);
    *text = (const char *)at;
    return point;
}

typedef struct encoding {
    size_t unit;
    bool big_endian;
} encoding;

static uint32_t unit_at(const uint8_t *at, encoding form) {
    uint32_t value = 0;
    for (size_t i = 0; i < form.unit; i++) {
        value = value << 8 | at[form.big_endian ? i : form.unit - 1 - i];
    }
    return value;
}

/* Without a mark, a wide encoding shows in the zero bytes of the first ASCII characters. */
static encoding detect_encoding(const uint8_t *data, size_t size) {
    static const encoding wide[] = {{4, false}, {4, true}, {2, false}, {2, true}};
    for (size_t i = 0; i < sizeof wide / sizeof *wide; i++) {
        size_t units = size / wide[i].unit, sample = units < 32 ? units : 32, ascii = 0;
        for (size_t n = 0; n < sample; n++) {
            uint32_t unit = unit_at(data + n * wide[i].unit, wide[i]);
            ascii += unit > 0 && unit < 0x80;
        }
        if (units > 0 &&
            (unit_at(data, wide[i]) == BYTE_ORDER_MARK || (sample > 1 && ascii * 4 > sample * 3))) {
            return wide[i];
        }
    }
    return (encoding){1, false};
}

static uint32_t take_point(const uint8_t **at, const uint8_t *end, encoding form) {
    if (form.unit == 1) {
        return take_utf8(at, (size_t)(end - *at));
    }
    uint32_t point = unit_at(*at, form);
    *at += form.unit;
    if (form.unit == 2 && point >> 10 == 0x36 && *at < end && unit_at(*at, form) >> 10 == 0x37) {
        point = 0x10000 + ((point & 0x3FF) << 10 | (unit_at(*at, form) & 0x3FF));
        *at += form.unit;
    }
    return is_character(point) ? point : REPLACEMENT;
}

char *text_decode(const uint8_t *data, size_t size) {
    encoding form = detect_encoding(data, size);
    char *text = malloc(2 * size + 1);
    if (!text) {
        return NULL;
    }
    /* Paper tape begins and ends with NULs. */
    const uint8_t *at = data, *end = data + size - size % form.unit;
    while (at < end && unit_at(at, form) == 0) {
        at += form.unit;
    }
    while (at < end &&
           (unit_at(end - form.unit, form) == 0 || unit_at(end - form.unit, form) == CPM_END)) {
        end -= form.unit;
    }
    size_t length = 0;
    for (uint32_t previous = 0, point; at < end; previous = point) {
        point = take_point(&at, end, form);
        bool line_begins = length > 0 && text[length - 1] == '\n';
        if (point == CPM_END && line_begins && end - at < 128) {
            break; /* CP/M leaves old bytes in the rest of the last record. */
        }
        if (point == BYTE_ORDER_MARK || point == 0x200B || (point == '\n' && previous == '\r') ||
            (point == 0 && line_begins)) {
            continue;
        }
        if (point == '\r' || point == '\f' || point == 0x2028) {
            text[length++] = '\n';
        } else if (point == 0xA0 || point == 0x202F) {
            text[length++] = ' ';
        } else if (point >= ' ' || point == '\t' || point == '\n') {
            length += text_put_utf8(point, text + length);
        } else {
            free(text);
            return NULL;
        }
    }
    text[length] = '\0';
    return text;
}

char *text_read(const char *path, size_t limit, failure *why) {
    bytes file;
    if (!file_read(path, limit, &file, why)) {
        return NULL;
    }
    char *text = text_decode(file.data, file.size);
    free(file.data);
    if (!text) {
        failure_set(why, "%s is not a text file", path);
    }
    return text;
}

uint32_t text_visible(uint32_t point) {
    if (point < 0x20) {
        return 0x2400 + point;
    }
    return point == 0x7F ? 0x2421 : point >= 0x80 && point < 0xA0 ? REPLACEMENT : point;
}

void text_make_safe(const char *text, char *out, size_t size) {
    size_t length = 0;
    while (*text) {
        char encoded[4];
        size_t count = text_put_utf8(text_visible(text_take_utf8(&text)), encoded);
        if (length + count >= size) {
            break;
        }
        memcpy(out + length, encoded, count);
        length += count;
    }
    out[length] = '\0';
}

enum { LONGEST_WORD = 48 };

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

/* Edits from one word to the other, a swap of neighbours counting as one. */
static size_t edit_distance(const char *a, const char *b) {
    size_t rows = strnlen(a, LONGEST_WORD), columns = strnlen(b, LONGEST_WORD);
    size_t cost[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            bool differs = tolower((unsigned char)a[i - 1]) != tolower((unsigned char)b[j - 1]);
            cost[i][j] =
                least(cost[i - 1][j - 1] + differs, least(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                cost[i][j] = least(cost[i][j], cost[i - 2][j - 2] + 1);
            }
        }
    }
    return cost[rows][columns];
}

void suggestion_offer(suggestion *guess, const char *candidate) {
    size_t length = strlen(guess->word), distance = edit_distance(guess->word, candidate);
    bool near = distance <= 1 + length / 4 || (length > 2 && strstr(candidate, guess->word));
    if (near && (!guess->best || distance < guess->distance)) {
        guess->best = candidate;
        guess->distance = distance;
    }
}

static bool to_number(const char *text, int base, long low, long high, long *out) {
    char *end;
    bool begins = isxdigit((unsigned char)text[text[0] == '-']);
    long value = strtol(text, &end, base);
    if (!begins || end == text) {
        return false;
    }
    end += base == 16 && (*end == 'h' || *end == 'H');
    if (*end || value < low || value > high) {
        return false;
    }
    *out = value;
    return true;
}

bool text_to_decimal(const char *text, long low, long high, long *out) {
    return to_number(text, 10, low, high, out);
}

bool text_to_hex(const char *text, long low, long high, long *out) {
    return to_number(text + (text[0] == '$'), 16, low, high, out);
}
