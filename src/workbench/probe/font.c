#include "workbench/probe/font.h"

#include "formats/parts.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum {
    GRID = 12,
    USUAL_LINES = 8,
    CLEAR_GAIN = 10,
    LEAST_LIKENESS = 55,
    SHEET_COLUMNS = 16,
    SHEET_SCALE = 4
};

static const char telling[] = "ABCDEFGHJKLMNPRSTUVWYZ234579";

typedef struct font {
    const uint8_t *bytes;
    size_t size;
    board_chargen layout;
} font;

static int line_of(const font *f, int code, int line) {
    const board_chargen *layout = &f->layout;
    int at = layout->offset + code % layout->glyphs * layout->glyph_step + line * layout->line_step;
    return at < (int)f->size ? f->bytes[at] : 0xFF;
}

static bool is_lit(const font *f, int code, int line, int dot) {
    return (line_of(f, code, line) >> f->layout.bits[dot] & 1) == f->layout.lit;
}

/* A glyph stretched so that its lit dots span a fixed grid, which makes fonts of any size alike. */
typedef struct outline {
    bool dots[GRID][GRID];
} outline;

static outline outline_of(const font *f, int code) {
    int top = f->layout.lines, bottom = -1, left = f->layout.dots, right = -1;
    for (int line = 0; line < f->layout.lines; line++) {
        for (int dot = 0; dot < f->layout.dots; dot++) {
            if (is_lit(f, code, line, dot)) {
                top = line < top ? line : top;
                bottom = line;
                left = dot < left ? dot : left;
                right = dot > right ? dot : right;
            }
        }
    }
    outline shape = {0};
    for (int y = 0; y < GRID && bottom >= 0; y++) {
        for (int x = 0; x < GRID; x++) {
            shape.dots[y][x] = is_lit(f, code, top + (2 * y + 1) * (bottom - top + 1) / (2 * GRID),
                                      left + (2 * x + 1) * (right - left + 1) / (2 * GRID));
        }
    }
    return shape;
}

/* The mean of the shares of lit and of dark dots that agree, so that a solid block scores badly. */
static int likeness(const font *f, const outline ours[]) {
    int agree[2] = {0}, total[2] = {0};
    for (int i = 0; telling[i]; i++) {
        outline shape = outline_of(f, telling[i]);
        for (int y = 0; y < GRID; y++) {
            for (int x = 0; x < GRID; x++) {
                bool lit = shape.dots[y][x], model = ours[i].dots[y][x];
                agree[lit] += lit == model ? 2 : 0;
                total[lit]++;
                total[model]++;
            }
        }
    }
    return total[0] && total[1] ? 50 * agree[0] / total[0] + 50 * agree[1] / total[1] : 0;
}

/* Narrows the layout to the bits that capitals and digits use, and a tall one to the lines that
 * text uses. The space gives the dark level. */
static bool fit(font *f) {
    board_chargen *layout = &f->layout;
    int dark = line_of(f, ' ', 0), used = 0, first = layout->lines, last = 0;
    for (int code = '!'; code <= 'z'; code++) {
        for (int line = 0; line < layout->lines; line++) {
            int lit = line_of(f, code, line) ^ line_of(f, ' ', line);
            used |= isupper(code) || isdigit(code) ? lit : 0;
            first = lit && line < first ? line : first;
            last = lit && line > last ? line : last;
        }
    }
    if (__builtin_popcount((unsigned)used) < 3) {
        return false;
    }
    layout->dots = 0;
    for (int bit = 31 - __builtin_clz((unsigned)used); bit >= __builtin_ctz((unsigned)used);
         bit--) {
        layout->bits[layout->dots++] = (uint8_t)bit;
    }
    layout->lit = !(dark >> layout->bits[0] & 1);
    if (layout->lines > USUAL_LINES) {
        layout->offset += first * layout->line_step;
        layout->lines = last - first + 1;
    }
    return true;
}

static void swap_dots(board_chargen *layout, int a, int b) {
    uint8_t bit = layout->bits[a];
    layout->bits[a] = layout->bits[b];
    layout->bits[b] = bit;
}

static bool consider(const font *f, const outline ours[], int margin, font_layout *best) {
    int score = likeness(f, ours);
    bool is_better = score > best->likeness + margin;
    if (is_better) {
        *best = (font_layout){f->layout, score};
    }
    return is_better;
}

/* Later banks must be clearly better, since the first is the one that a board starts with. */
static void try_banks(font f, const outline ours[], font_layout *best) {
    const board_chargen plain = f.layout;
    int bank =
        plain.line_step == 1 ? plain.glyphs * plain.glyph_step : plain.line_step * plain.lines;
    for (int offset = 0; offset + bank <= (int)f.size; offset += bank) {
        f.layout = plain;
        f.layout.offset = offset;
        if (!fit(&f)) {
            continue;
        }
        int margin = offset > 0 || plain.glyphs < 128 ? 3 : 0;
        consider(&f, ours, margin, best);
        for (int dot = 0; dot < f.layout.dots / 2; dot++) {
            swap_dots(&f.layout, dot, f.layout.dots - 1 - dot);
        }
        consider(&f, ours, margin, best);
    }
}

/* A board's tracks may take the data lines to the shift register in any order. */
static void untangle(font f, const outline ours[], font_layout *best) {
    for (bool improved = true; improved;) {
        improved = false;
        for (int pair = 0; pair < 64; pair++) {
            f.layout = best->chargen;
            if (pair / 8 < pair % 8 && pair % 8 < f.layout.dots) {
                swap_dots(&f.layout, pair / 8, pair % 8);
                improved |= consider(&f, ours, 1, best);
            }
        }
    }
}

static bool outline_our_font(outline ours[], failure *why) {
    machine_parts *parts = malloc(sizeof *parts);
    bool ok =
        parts ? parts_load(&(parts_request){0}, parts, why) : failed(why, "not enough memory");
    for (int i = 0; ok && telling[i]; i++) {
        ours[i] = outline_of(&(font){parts->chargen, parts->chargen_size, parts->board.chargen},
                             telling[i]);
    }
    free(parts);
    return ok;
}

bool font_find_layout(const dump *image, font_layout *found, failure *why) {
    outline ours[sizeof telling];
    if (!outline_our_font(ours, why)) {
        return false;
    }
    *found = (font_layout){0};
    font f = {.bytes = image->bytes, .size = image->size};
    for (int glyphs = 128; glyphs >= 64; glyphs /= 2) {
        for (int step = 5; step <= 32; step = step < BOARD_MAX_CELL ? step + 1 : 2 * step) {
            int lines = step < BOARD_MAX_CELL ? step : BOARD_MAX_CELL;
            f.layout = (board_chargen){glyphs, lines, .glyph_step = step, .line_step = 1};
            try_banks(f, ours, found);
        }
        for (int step = glyphs; step <= 256; step *= 2) {
            int lines =
                (int)image->size / step < BOARD_MAX_CELL ? (int)image->size / step : BOARD_MAX_CELL;
            f.layout = (board_chargen){glyphs, lines, .glyph_step = 1, .line_step = step};
            if (lines >= 5) {
                try_banks(f, ours, found);
            }
        }
    }
    /* Swapping the strokes of a bold font gains a little by chance. */
    font_layout untangled = *found;
    untangle(f, ours, &untangled);
    if (untangled.likeness > found->likeness + CLEAR_GAIN) {
        *found = untangled;
    }
    return found->likeness >= LEAST_LIKENESS ||
           failed(why, "no layout makes letters of it, in the order of ASCII");
}

bool font_draw_sheet(const dump *image, const board_chargen *layout, png_picture *sheet,
                     failure *why) {
    enum { PAPER = 32, CELL = 0, INK = 255 };
    const font f = {image->bytes, image->size, *layout};
    int across = layout->dots + 2, down = layout->lines + 2;
    *sheet = (png_picture){SHEET_COLUMNS * across * SHEET_SCALE,
                           layout->glyphs / SHEET_COLUMNS * down * SHEET_SCALE, 1, NULL};
    sheet->pixels = malloc((size_t)sheet->width * (size_t)sheet->height);
    if (!sheet->pixels) {
        return failed(why, "not enough memory");
    }
    for (int i = 0; i < sheet->width * sheet->height; i++) {
        int x = i % sheet->width / SHEET_SCALE, y = i / sheet->width / SHEET_SCALE;
        int code = y / down * SHEET_COLUMNS + x / across, dot = x % across - 1, line = y % down - 1;
        bool inside = dot >= 0 && dot < layout->dots && line >= 0 && line < layout->lines;
        sheet->pixels[i] = !inside ? PAPER : is_lit(&f, code, line, dot) ? INK : CELL;
    }
    return true;
}
