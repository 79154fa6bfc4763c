/* The first array of bytes in C or VHDL source: { 0x31, 0, ... } or ( X"31", X"00", ... ). */
#include "formats/dump/readers.h"

#include <ctype.h>
#include <string.h>

/* Steps past blanks, line ends and comments. */
static const char *skip_space(const char *at) {
    for (;;) {
        at += strspn(at, " \t\n");
        if (strncmp(at, "//", 2) == 0 || strncmp(at, "--", 2) == 0) {
            at += strcspn(at, "\n");
        } else if (strncmp(at, "/*", 2) == 0) {
            for (at += 2; *at && strncmp(at, "*/", 2) != 0;) {
                at++;
            }
            at += *at ? 2 : 0;
        } else {
            return at;
        }
    }
}

/* Returns the place after the literal at `at`, or NULL where that is no byte. */
static const char *take_byte(const char *at, uint8_t *byte) {
    bool quoted = tolower((unsigned char)at[0]) == 'x' && at[1] == '"';
    bool hex = quoted || (at[0] == '0' && tolower((unsigned char)at[1]) == 'x');
    int radix = hex ? 16 : at[0] == '0' ? 8 : 10, value = 0;
    const char *digits = hex ? at + 2 : at;
    for (at = digits; digit_value(*at, radix) >= 0 && value <= 0xFF; at++) {
        value = value * radix + digit_value(*at, radix);
    }
    if (at == digits || value > 0xFF || (quoted && *at != '"') || isalnum((unsigned char)*at)) {
        return NULL;
    }
    *byte = (uint8_t)value;
    return at + quoted;
}

/* The first element after "=" and an opening bracket. The text column of a listing may hold those
 * too, so the line must not begin like one. */
static const char *find_array(const char *text) {
    bool listing_line = hex_run(text) >= 4;
    for (const char *at = skip_space(text); *at;) {
        if (*at == '\n') {
            at = skip_space(at);
            listing_line = hex_run(at) >= 4;
            continue;
        }
        if (*at++ != '=' || listing_line) {
            continue;
        }
        at = skip_space(at);
        if (*at && strchr("{([", *at)) {
            at = skip_space(at + 1);
            uint8_t byte;
            const char *after = take_byte(at, &byte);
            if (after && *skip_space(after) == ',') {
                return at;
            }
        }
    }
    return NULL;
}

static bool claims(const char *text) {
    return find_array(text) != NULL;
}

static bool take_elements(const char **at, dump_canvas *canvas, failure *why) {
    while (**at && !strchr("})]", **at)) {
        uint8_t byte;
        const char *after = take_byte(*at, &byte);
        if (!after) {
            return failed(why, "an element of the array is not a byte");
        }
        if (!canvas_put(canvas, canvas->end, &byte, 1, why)) {
            return false;
        }
        *at = skip_space(after);
        if (**at == ',') {
            *at = skip_space(*at + 1);
        } else if (!strchr("})]", **at)) {
            return failed(why, "a comma is missing in the array");
        }
    }
    return **at || failed(why, "the array is not closed, so the file may be cut short");
}

static bool read_array(line_walk *line, dump_canvas *canvas, failure *why) {
    const char *at = find_array(line->rest);
    bool ok = at && take_elements(&at, canvas, why);
    while (line_next(line) && line->rest <= at) {
    }
    return ok;
}

const text_format byte_array_format = {"byte array in source code", claims, read_array};
