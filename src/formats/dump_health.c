#include "formats/dump_health.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { BLOCK = 16, PAGES = 256, SIZE_OF_2716 = 2048, LEAST_TO_JUDGE = 128 };

static bool is_uniform(const uint8_t *bytes, size_t size) {
    return size < 2 || memcmp(bytes, bytes + 1, size - 1) == 0;
}

/* The bytes that are not padding. */
static size_t used_size(const dump *image) {
    size_t used = image->size % BLOCK;
    for (size_t at = 0; at + BLOCK <= image->size; at += BLOCK) {
        used += is_uniform(image->bytes + at, BLOCK) ? 0 : BLOCK;
    }
    return used;
}

/* How a reader may have garbled each byte. */
typedef enum garbling { AS_READ, INVERTED, MIRRORED } garbling;

static uint8_t restored(uint8_t byte, garbling how) {
    unsigned mirrored = 0;
    for (int bit = 0; bit < 8; bit++) {
        mirrored = mirrored << 1 | ((unsigned)byte >> bit & 1U);
    }
    return (uint8_t)(how == INVERTED ? byte ^ 0xFFU : how == MIRRORED ? mirrored : byte);
}

typedef struct jump_census {
    size_t total, inside; /* inside: to the stretch, of the dump's size, that most of them go to */
    size_t pages[PAGES];
} jump_census;

/* Counts the different targets of the commonest jumps and calls. */
static jump_census count_jumps(const dump *image, garbling how) {
    static const uint8_t jumps[] = {0xC3, 0xCD, 0xC2, 0xCA, 0xD2, 0xDA};
    jump_census census = {0};
    uint8_t seen[PAGES][PAGES / 8] = {{0}};
    for (size_t i = 0; i + 2 < image->size; i++) {
        uint8_t low = restored(image->bytes[i + 1], how), page = restored(image->bytes[i + 2], how);
        if (memchr(jumps, restored(image->bytes[i], how), sizeof jumps) &&
            !(seen[page][low / 8] >> low % 8 & 1)) {
            seen[page][low / 8] |= (uint8_t)(1 << low % 8);
            census.pages[page]++;
            census.total++;
        }
    }
    size_t span = (image->size + 255) / 256;
    span = span < PAGES / 4 ? span : PAGES / 4;
    for (size_t first = 0; first + span <= PAGES; first++) {
        size_t inside = 0;
        for (size_t page = first; page < first + span; page++) {
            inside += census.pages[page];
        }
        census.inside = inside > census.inside ? inside : census.inside;
    }
    return census;
}

/* Code jumps often, and mostly into itself. */
static bool is_code(const dump *image, garbling how) {
    jump_census census = count_jumps(image, how);
    size_t chip = dump_chip_size(image), used = used_size(image);
    return census.inside > (used < chip ? used : chip) / 100 && census.inside * 2 > census.total;
}

/* A line of a glyph is much like the line under it, which is `step` bytes on. */
static bool is_smooth(const dump *image, size_t step) {
    size_t changes = 0, pairs = 0;
    for (size_t at = 0; at + BLOCK + step <= image->size; at += BLOCK) {
        for (size_t i = at; i < at + BLOCK && !is_uniform(image->bytes + at, BLOCK); i++) {
            changes += (size_t)__builtin_popcount(image->bytes[i] ^ image->bytes[i + step]);
            pairs++;
        }
    }
    return pairs >= 2 * (size_t)LEAST_TO_JUDGE && changes > pairs / 4 && changes * 10 < pairs * 23;
}

dump_kind dump_kind_of(const dump *image) {
    if (is_uniform(image->bytes, image->size)) {
        return DUMP_BLANK;
    }
    if (is_code(image, AS_READ)) {
        return DUMP_CODE;
    }
    bool smooth = is_smooth(image, 1);
    for (size_t glyphs = 64; glyphs <= 256; glyphs *= 2) {
        smooth |= is_smooth(image, glyphs);
    }
    return smooth ? DUMP_FONT : DUMP_UNKNOWN;
}

__attribute__((format(printf, 2, 3))) static void add(dump_faults *faults, const char *format,
                                                      ...) {
    if (faults->count < DUMP_MAX_FAULTS) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(faults->lines[faults->count++], DUMP_FAULT_SIZE, format, arguments);
        va_end(arguments);
    }
}

/* A font leaves the bits at either side of its dots unused. */
static void find_stuck_data(const dump *image, bool font, dump_faults *faults) {
    unsigned varying = 0;
    size_t size = image->size;
    while (size > 1 && image->bytes[size - 1] == 0xFF) {
        size--; /* the programmer's padding has not passed through the bad line */
    }
    for (size_t i = 0; i < size; i++) {
        varying |= (unsigned)(image->bytes[i] ^ image->bytes[0]);
    }
    for (int bit = 0; bit < 8; bit++) {
        bool between = (varying >> bit) != 0 && (varying & ((1U << bit) - 1)) != 0;
        if (!(varying >> bit & 1) && (between || !font)) {
            add(faults, "data line D%d is stuck %s: bit %d is %d in every byte", bit,
                image->bytes[0] >> bit & 1 ? "high" : "low", bit, image->bytes[0] >> bit & 1);
        }
    }
}

/* Whether the code jumps to both halves of a stretch of twice `half` bytes. */
static bool spans_both_halves(const dump *image, size_t half) {
    jump_census census = count_jumps(image, AS_READ);
    size_t pages = half / 256;
    for (size_t first = 0; pages > 0 && first + 2 * pages <= PAGES; first += 2 * pages) {
        size_t lower = 0, upper = 0;
        for (size_t page = first; page < first + pages; page++) {
            lower += census.pages[page];
            upper += census.pages[page + pages];
        }
        if (lower * 6 > census.total && upper * 6 > census.total) {
            return true;
        }
    }
    return false;
}

/* Whole copies of a 2716 or more are only a small chip read as a large one, unless the code needs
 * what they stand in place of. */
static void find_stuck_address(const dump *image, dump_faults *faults) {
    size_t chip = dump_chip_size(image);
    for (size_t line = 0, step = 1; 2 * step <= image->size; line++, step *= 2) {
        bool same = true;
        for (size_t i = 0; same && (i | step) < image->size; i++) {
            same = image->bytes[i] == image->bytes[i | step];
        }
        if (same && (step < chip || step < SIZE_OF_2716 || spans_both_halves(image, step))) {
            add(faults, "address line A%zu is stuck%s: each block of %zu byte%s comes twice", line,
                step >= chip ? ", unless the chip is that small" : "", step, step > 1 ? "s" : "");
        }
    }
}

void dump_find_faults(const dump *image, dump_faults *faults) {
    faults->count = 0;
    dump_kind kind = dump_kind_of(image);
    if (kind == DUMP_BLANK) {
        add(faults, "it is blank: every byte is %02X, so the chip is erased or was not read",
            image->bytes[0]);
        return;
    }
    if (image->size < LEAST_TO_JUDGE || used_size(image) < LEAST_TO_JUDGE / 2) {
        return;
    }
    find_stuck_data(image, kind == DUMP_FONT, faults);
    find_stuck_address(image, faults);
    if (kind != DUMP_CODE && is_code(image, INVERTED)) {
        add(faults, "its bits are inverted: with every bit flipped it is 8080 code");
    } else if (kind != DUMP_CODE && is_code(image, MIRRORED)) {
        add(faults, "its data lines are in reverse order: with D0 for D7 it is 8080 code");
    }
}
