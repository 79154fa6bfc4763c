#include "workbench/font_compiler.h"

#include "formats/text.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum { FONT_VERSION = 1, FONT_FILE_LIMIT = 1 << 20 };
enum { GLYPH_DOTS = 5, GLYPH_LINES = 8, COLUMN_WIDTH = 8 };

static const char blanks[] = " \t";

typedef struct compiler {
    uint8_t *image;
    bool has_format, drawn[FONT_GLYPHS];
    int codes[FONT_GLYPHS], code_count; /* of the block being read */
    int lines_left;
} compiler;

static bool take_format(compiler *c, char *line, failure *why) {
    char *rest;
    const char *word = strtok_r(line, blanks, &rest), *number = strtok_r(NULL, blanks, &rest);
    long version;
    if (strcmp(word, "format") != 0 || !number || !text_to_decimal(number, 1, INT_MAX, &version)) {
        return failed(why, "a font begins with \"format %d\"", FONT_VERSION);
    }
    c->has_format = true;
    return version == FONT_VERSION ||
           failed(why, "this font has format %ld, and this program reads format %d", version,
                  FONT_VERSION);
}

static bool take_code(compiler *c, const char *word, failure *why) {
    long code;
    if (!text_to_hex(word, 0, FONT_GLYPHS - 1, &code)) {
        return failed(why, "expected a glyph's code from 00 to 7F, not \"%.20s\"", word);
    }
    if (c->drawn[code]) {
        return failed(why, "glyph %02lX is drawn twice", code);
    }
    c->drawn[code] = true;
    c->codes[c->code_count++] = (int)code;
    return true;
}

/* Only its column tells a code from a name such as "FF". */
static bool take_heading(compiler *c, const char *line, failure *why) {
    c->code_count = 0;
    c->lines_left = GLYPH_LINES;
    bool after_blank = true;
    for (int column = 0; *line;) {
        bool blank = strchr(blanks, *line) != NULL;
        if (!blank && after_blank && column % COLUMN_WIDTH == 0) {
            char word[24] = {0};
            size_t length = strcspn(line, blanks);
            memcpy(word, line, length < sizeof word ? length : sizeof word - 1);
            if (!take_code(c, word, why)) {
                return false;
            }
        }
        after_blank = blank;
        column += text_take_utf8(&line) == '\t' ? COLUMN_WIDTH - column % COLUMN_WIDTH : 1;
    }
    return true;
}

static bool take_dots(compiler *c, char *line, failure *why) {
    int row = GLYPH_LINES - c->lines_left--, count = 0;
    char *rest;
    for (char *word = strtok_r(line, blanks, &rest); word; word = strtok_r(NULL, blanks, &rest)) {
        if (strlen(word) != GLYPH_DOTS || strspn(word, ".#") != GLYPH_DOTS) {
            return failed(why, "line %d of a glyph must be %d dots, each . or #, not \"%.20s\"",
                          row + 1, GLYPH_DOTS, word);
        }
        for (int dot = 0; dot < GLYPH_DOTS && count < c->code_count; dot++) {
            uint8_t *bits = &c->image[c->codes[count] * FONT_GLYPH_BYTES + row];
            *bits = (uint8_t)(*bits << 1 | (word[dot] == '#'));
        }
        count++;
    }
    return count == c->code_count ||
           failed(why, "this line has %d glyphs, but its heading has %d codes, %d columns apart",
                  count, c->code_count, COLUMN_WIDTH);
}

static bool take_line(compiler *c, char *line, failure *why) {
    line += strspn(line, blanks);
    if (!*line || *line == ';') {
        return true;
    }
    if (!c->has_format) {
        return take_format(c, line, why);
    }
    return c->lines_left ? take_dots(c, line, why) : take_heading(c, line, why);
}

static bool take_lines(compiler *c, char *text, const char *origin, failure *why) {
    for (int number = 1; text; number++) {
        if (!take_line(c, strsep(&text, "\n"), why)) {
            return failed(why, "%s:%d: %s", origin, number, why->message);
        }
    }
    if (c->lines_left) {
        return failed(why, "%s ends after %d of the %d lines of glyph %02X", origin,
                      GLYPH_LINES - c->lines_left, GLYPH_LINES, c->codes[0]);
    }
    return c->code_count > 0 || failed(why, "%s has no glyphs", origin);
}

bool font_compile(const char *text, const char *origin, uint8_t image[FONT_IMAGE_SIZE],
                  failure *why) {
    memset(image, 0, FONT_IMAGE_SIZE);
    compiler c = {.image = image};
    char *copy = strdup(text);
    bool ok = copy ? take_lines(&c, copy, origin, why)
                   : failed(why, "not enough memory to read %s", origin);
    free(copy);
    return ok;
}

bool font_compile_file(const char *path, uint8_t image[FONT_IMAGE_SIZE], failure *why) {
    char *text = text_read(path, FONT_FILE_LIMIT, why);
    bool ok = text && font_compile(text, path, image, why);
    free(text);
    return ok;
}
