#include "hosts/output_filter.h"

#include "formats/text.h"

#include <string.h>

enum { BEL = 0x07, CAN = 0x18, SUB = 0x1A, ESC = 0x1B };

/* A stray opener must not swallow a full-screen program, which may never send a line end. */
enum { LONGEST_STRING = 8192 };

static uint8_t *in_text(output_filter *filter, uint8_t byte, uint8_t *out) {
    filter->state = FILTER_TEXT;
    if (byte == ESC) {
        filter->state = FILTER_ESCAPE;
    } else if (byte >= 0xC2 && byte <= 0xF4) {
        filter->state = FILTER_UTF8;
        filter->character[0] = (char)byte;
        filter->length = 1;
    } else {
        *out++ = byte < 0x80 ? byte : '?';
    }
    return out;
}

static uint8_t *in_utf8(output_filter *filter, uint8_t byte, uint8_t *out) {
    if ((byte & 0xC0) != 0x80) {
        *out++ = '?';
        return in_text(filter, byte, out);
    }
    uint8_t lead = (uint8_t)filter->character[0];
    filter->character[filter->length++] = (char)byte;
    if (filter->length < (lead < 0xE0 ? 2U : lead < 0xF0 ? 3U : 4U)) {
        return out;
    }
    filter->state = FILTER_TEXT;
    const char *end = filter->character;
    uint32_t point = text_take_utf8(&end);
    char spelling[ASCII_SPELLING_SIZE] = "?";
    bool valid = end == filter->character + filter->length;
    size_t length = valid ? ascii_spell(&filter->speller, point, true, spelling) : 1;
    memcpy(out, spelling, length);
    return out + length;
}

static uint8_t *put_bracket(uint8_t *out) {
    *out++ = ESC;
    *out++ = '[';
    return out;
}

static uint8_t *after_escape(output_filter *filter, uint8_t byte, uint8_t *out) {
    bool has_bracket = filter->has_bracket;
    filter->has_bracket = false;
    if (byte == '[') {
        filter->state = FILTER_SEQUENCE_BEGUN;
    } else if (byte && strchr("]PX^_", byte)) {
        filter->state = FILTER_STRING;
        filter->length = 0;
    } else if (byte && strchr("()*+#%", byte)) {
        filter->state = FILTER_INTERMEDIATE;
    } else if (byte >= 0x80) {
        /* Its spelling, or what follows one of no width, could complete a command. */
        return in_text(filter, byte, out);
    } else if (byte != 0 && byte != ESC) { /* after either, a terminal may still await a command */
        out = has_bracket ? put_bracket(out) : out;
        *out++ = ESC;
        return in_text(filter, byte, out);
    }
    return out;
}

/* `first_final` is the lowest code that ends the sequence. */
static uint8_t *in_sequence(output_filter *filter, uint8_t byte, uint8_t first_final,
                            uint8_t *out) {
    if (byte < ' ' || byte > '~') {
        return in_text(filter, byte, out);
    }
    if (byte >= first_final) {
        filter->state = FILTER_TEXT;
    }
    return out;
}

static uint8_t *in_string(output_filter *filter, uint8_t byte, uint8_t *out) {
    if (byte == ESC) {
        filter->state = FILTER_STRING_ESCAPE;
    } else if (byte == BEL || byte == CAN || byte == SUB) {
        filter->state = FILTER_TEXT;
    } else if (byte == '\r' || byte == '\n' || ++filter->length > LONGEST_STRING) {
        return in_text(filter, byte, out);
    }
    return out;
}

static uint8_t *take(output_filter *filter, uint8_t byte, uint8_t *out) {
    switch (filter->state) {
    case FILTER_UTF8: return in_utf8(filter, byte, out);
    case FILTER_ESCAPE: return after_escape(filter, byte, out);
    case FILTER_SEQUENCE: return in_sequence(filter, byte, '@', out);
    case FILTER_INTERMEDIATE: return in_sequence(filter, byte, '0', out);
    case FILTER_STRING: return in_string(filter, byte, out);
    case FILTER_SEQUENCE_BEGUN:
        filter->has_bracket = byte == ESC;
        out = byte < ' ' && byte != ESC ? put_bracket(out) : out;
        filter->state = FILTER_SEQUENCE;
        return in_sequence(filter, byte, '@', out);
    case FILTER_STRING_ESCAPE:
        filter->state = byte == '\\' ? FILTER_TEXT : FILTER_ESCAPE;
        return byte == '\\' ? out : after_escape(filter, byte, out);
    default: return in_text(filter, byte, out);
    }
}

size_t output_filter_run(output_filter *filter, const uint8_t *in, size_t count, uint8_t *out) {
    uint8_t *end = out;
    for (size_t i = 0; i < count; i++) {
        end = take(filter, in[i], end);
    }
    return (size_t)(end - out);
}

void output_filter_free(output_filter *filter) {
    ascii_speller_free(&filter->speller);
}
