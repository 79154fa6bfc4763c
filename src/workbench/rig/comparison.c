#include "workbench/rig/comparison.h"

#include "formats/text.h"
#include "workbench/rig/quoting.h"

#include <stdlib.h>
#include <string.h>

typedef struct row {
    const char *text;
    size_t length;
} row;

/* Past the end of the screen, rows are blank. */
static row take_row(const char **screen) {
    row taken = {*screen, strcspn(*screen, "\n")};
    *screen += taken.length + (taken.text[taken.length] == '\n');
    while (taken.length > 0 && taken.text[taken.length - 1] == ' ') {
        taken.length--;
    }
    return taken;
}

static bool same_row(row a, row b) {
    return a.length == b.length && memcmp(a.text, b.text, a.length) == 0;
}

int screens_differ(const char *expected, const char *actual) {
    for (int number = 1; *expected || *actual; number++) {
        if (!same_row(take_row(&expected), take_row(&actual))) {
            return number;
        }
    }
    return 0;
}

static uint32_t take_cell(row *r) {
    if (r->length == 0) {
        return ' ';
    }
    const char *before = r->text;
    uint32_t point = text_take_utf8(&r->text);
    r->length -= (size_t)(r->text - before);
    return point;
}

static void mark_cells(FILE *out, row a, row b) {
    int gap = 0;
    fputs("       ", out);
    while (a.length > 0 || b.length > 0) {
        gap++;
        if (take_cell(&a) != take_cell(&b)) {
            fprintf(out, "%*c", gap, '^');
            gap = 0;
        }
    }
    fputc('\n', out);
}

/* Rows that are blank on both screens are left out. */
static void show(FILE *out, const char *title, const char *screen, const char *other, bool carets) {
    bool blank = true;
    fprintf(out, "%s:", title);
    for (int number = 1; *screen || *other; number++) {
        row own = take_row(&screen), theirs = take_row(&other);
        bool same = same_row(own, theirs);
        if (same && own.length == 0) {
            continue;
        }
        fprintf(out, "%s %c %2d |", blank ? "\n" : "", same ? ' ' : '!', number);
        quote_text(out, own.text, own.length);
        fputc('\n', out);
        if (!same && carets) {
            mark_cells(out, own, theirs);
        }
        blank = false;
    }
    fputs(blank ? " blank\n" : "", out);
}

void screens_show(FILE *out, const char *expected_title, const char *expected,
                  const char *actual_title, const char *actual) {
    show(out, expected_title, expected, actual, false);
    show(out, actual_title, actual, expected, true);
}

void screen_show(FILE *out, const char *title, const char *screen) {
    show(out, title, screen, screen, false);
}

static bool is_lit(const png_picture *picture, int index) {
    return picture->pixels[index] >= 128;
}

int pictures_differ(const png_picture *expected, const png_picture *actual, int *x, int *y) {
    int count = 0;
    for (int i = actual->width * actual->height - 1; i >= 0; i--) {
        if (is_lit(expected, i) != is_lit(actual, i)) {
            count++;
            *x = i % actual->width;
            *y = i / actual->width;
        }
    }
    return count;
}

bool pictures_mark(const png_picture *expected, const png_picture *actual, png_picture *marked) {
    static const uint8_t colours[2][2][3] = {{{0, 0, 0}, {0, 255, 0}},
                                             {{255, 40, 40}, {140, 140, 140}}};
    int dots = actual->width * actual->height;
    *marked = (png_picture){actual->width, actual->height, 3, calloc((size_t)dots, 3)};
    for (int i = 0; marked->pixels && i < dots; i++) {
        memcpy(marked->pixels + 3 * i, colours[is_lit(expected, i)][is_lit(actual, i)], 3);
    }
    return marked->pixels != NULL;
}
