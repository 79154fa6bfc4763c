#include "desktop/lettering.h"

#include "formats/builtin.h"
#include "formats/text.h"
#include "hosts/ascii.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { GLYPH_BYTES = 16, GLYPH_LINES = 8, GLYPH_DOTS = 5, TEXT_SIZE = 1024, BLOCK_LINES = 4 };

/* In dots: a capital spans six steps and a stroke, and letters are narrower than on the tube. */
static const float capital_height = 7, stroke_width = 0.95F, narrowing = 0.86F, letter_gap = 1.95F;
static const float line_spacing = 1.55F;

typedef struct glyph {
    const uint8_t *lines;
    int first, last; /* the columns with ink */
} glyph;

static bool has_dot(const glyph *g, int x, int y) {
    return x >= 0 && x < GLYPH_DOTS && y < GLYPH_LINES && (g->lines[y] >> (GLYPH_DOTS - 1 - x) & 1);
}

static const uint8_t *font(void) {
    return builtin_find("vdt40c/chargen.bin")->data;
}

static glyph glyph_of(const uint8_t *glyphs, char code) {
    glyph g = {glyphs + (code & 0x7F) * GLYPH_BYTES, GLYPH_DOTS, 0};
    for (int y = 0; y < GLYPH_LINES; y++) {
        for (int x = 0; x < GLYPH_DOTS; x++) {
            if (has_dot(&g, x, y)) {
                g.first = SDL_min(g.first, x);
                g.last = SDL_max(g.last, x);
            }
        }
    }
    return g.first <= g.last ? g : (glyph){g.lines, 0, 3};
}

static float advance(const glyph *g) {
    return (float)(g->last - g->first) * narrowing + letter_gap;
}

/* A diagonal neighbour is joined only where no way leads to it round the corner. */
static bool is_joined(const glyph *g, int x, int y, int dx, int dy) {
    bool round_corner = dx && dy && (has_dot(g, x + dx, y) || has_dot(g, x, y + dy));
    return has_dot(g, x + dx, y + dy) && !round_corner;
}

static void paint_glyph(const canvas *c, const glyph *g, colour ink) {
    static const SDL_Point steps[] = {{1, 0}, {0, 1}, {1, 1}, {-1, 1}};
    stroke strokes[GLYPH_LINES * GLYPH_DOTS * 2];
    int count = 0;
    for (int i = 0; i < GLYPH_LINES * GLYPH_DOTS; i++) {
        int x = i % GLYPH_DOTS, y = i / GLYPH_DOTS, before = count;
        if (!has_dot(g, x, y)) {
            continue;
        }
        stroke dot = {(float)(x - g->first) * narrowing, (float)y, 0, 0};
        for (const SDL_Point *step = steps; step < steps + SDL_arraysize(steps); step++) {
            if (is_joined(g, x, y, step->x, step->y)) {
                strokes[count++] = (stroke){dot.x0, dot.y0, dot.x0 + (float)step->x * narrowing,
                                            dot.y0 + (float)step->y};
            }
        }
        if (count == before) {
            strokes[count++] = (stroke){dot.x0, dot.y0, dot.x0, dot.y0};
        }
    }
    canvas_strokes(c, strokes, count, stroke_width, ink);
}

static void spell_in_ascii(const char *text, char ascii[TEXT_SIZE]) {
    ascii_speller speller = {0};
    size_t length = 0;
    while (*text && length + ASCII_SPELLING_SIZE < TEXT_SIZE) {
        uint32_t point = text_take_utf8(&text);
        if (point < 0x80) {
            ascii[length++] = (char)point;
        } else {
            length += ascii_spell(&speller, point, false, ascii + length);
        }
    }
    ascii[length] = 0;
    ascii_speller_free(&speller);
}

static float width_of(float size, const char *ascii, size_t length) {
    const uint8_t *glyphs = font();
    float width = stroke_width - letter_gap;
    for (size_t i = 0; i < length; i++) {
        glyph g = glyph_of(glyphs, ascii[i]);
        width += advance(&g);
    }
    return width * size / capital_height;
}

float lettering_width(float size, const char *text) {
    char ascii[TEXT_SIZE] = "";
    spell_in_ascii(text, ascii);
    return width_of(size, ascii, strlen(ascii));
}

static void paint_ascii(const canvas *c, float x, float y, text_style style, const char *ascii,
                        size_t length) {
    float width = width_of(style.size, ascii, length);
    x -= width * (float)style.align / 2;
    SDL_Rect touched;
    if (!canvas_pixels_of(c, box_grown((box){x, y, width, 0}, style.size), &touched)) {
        return;
    }
    const uint8_t *glyphs = font();
    canvas pen = *c;
    pen.scale = c->scale * style.size / capital_height;
    pen.left = c->left + x * c->scale + pen.scale * stroke_width / 2;
    /* The base line, where most ink lies, is kept on whole pixels. */
    pen.top = roundf(c->top + (y + style.size / 2) * c->scale) - pen.scale * (6 + stroke_width / 2);
    for (size_t i = 0; i < length; i++) {
        glyph g = glyph_of(glyphs, ascii[i]);
        paint_glyph(&pen, &g, style.ink);
        pen.left += advance(&g) * pen.scale;
    }
}

void lettering_line(const canvas *c, float x, float y, text_style style, const char *text) {
    lettering_fitted(c, x, y, INFINITY, style, text);
}

void lettering_fitted(const canvas *c, float x, float y, float room, text_style style,
                      const char *text) {
    char whole[TEXT_SIZE] = "", shown[TEXT_SIZE];
    spell_in_ascii(text, whole);
    int length = (int)strlen(whole);
    memcpy(shown, whole, (size_t)length + 1);
    /* A message names its file first and its cause last, so the end is worth more. */
    for (int kept = length - 4; kept > 0 && width_of(style.size, shown, strlen(shown)) > room;
         kept--) {
        snprintf(shown, sizeof shown, "%.*s...%s", kept / 4, whole,
                 whole + length - (kept - kept / 4));
    }
    paint_ascii(c, x, y, style, shown, strlen(shown));
}

typedef struct text_line {
    const char *text;
    size_t length;
} text_line;

/* Returns the number of lines, or 0 where the text does not fit at this size. */
static int break_lines(const char *text, float size, box b, text_line lines[BLOCK_LINES]) {
    int count = 0;
    for (; *text; text += strspn(text, " ")) {
        size_t length = 0;
        while (text[length]) {
            size_t longer = length + 1 + strcspn(text + length + 1, " ");
            if (width_of(size, text, longer) > b.w) {
                break;
            }
            length = longer;
        }
        if (!length || count == BLOCK_LINES || size * (1 + (float)count * line_spacing) > b.h) {
            return 0;
        }
        lines[count++] = (text_line){text, length};
        text += length;
    }
    return count;
}

void lettering_block(const canvas *c, box b, text_style style, const char *text) {
    SDL_Rect touched;
    if (!canvas_pixels_of(c, box_grown(b, style.size), &touched)) {
        return;
    }
    char ascii[TEXT_SIZE] = "";
    spell_in_ascii(text, ascii);
    text_line lines[BLOCK_LINES];
    int count = break_lines(ascii, style.size, b, lines);
    while (!count && style.size > 2) {
        style.size *= 0.94F;
        count = break_lines(ascii, style.size, b, lines);
    }
    style.align = ALIGN_CENTRE;
    for (int i = 0; i < count; i++) {
        float y = b.y + b.h / 2 + ((float)i - (float)(count - 1) / 2) * style.size * line_spacing;
        paint_ascii(c, b.x + b.w / 2, y, style, lines[i].text, lines[i].length);
    }
}
