#include "workbench/probe/typescript.h"

#include <stdlib.h>
#include <string.h>

enum { LINE_COUNT = 70, FEWEST_ROWS = 8 };

typedef struct typing {
    const sandbox *box;
    typescript *record;
    bool learns; /* which cells and latches are written */
    int landed, last_written;
} typing;

static void add_latch(typescript *record, place at) {
    for (int i = 0; i < record->latch_count; i++) {
        if (record->latches[i] == at) {
            return;
        }
    }
    if (record->latch_count < MAX_LATCHES) {
        record->latches[record->latch_count++] = at;
    }
}

static void watch(void *context, const bus_access *access) {
    typing *now = context;
    typescript *record = now->record;
    if (!access->is_write) {
        return;
    }
    bool is_marker = (access->value & 0x7F) == record->sample.marker && access->at < FIRST_PORT;
    if (is_marker && access->pc == record->sample.shown_by && now->landed < 0) {
        now->landed = access->at;
        record->landed_as = access->value;
    }
    if (!now->learns) {
        return;
    }
    if (access->is_device && !wiring_is_chip(&now->box->wiring, access->at) &&
        !(now->box->now.marks[access->at] & MARK_READ_BACK)) {
        add_latch(record, access->at);
    }
    if (access->at < FIRST_PORT) {
        bool starts_run = abs(access->at - now->last_written) > 1;
        record->cells[access->at] |= (uint8_t)(CELL_WRITTEN | (starts_run ? CELL_STARTS_RUN : 0) |
                                               (is_marker ? CELL_HELD_MARKER : 0));
        now->last_written = access->at;
    }
}

static void type_marker(sandbox *box, channel_name way, typing *now) {
    typescript *record = now->record;
    now->landed = -1;
    sandbox_give(box, way, record->sample.marker);
    if (now->landed < 0 || record->count == MAX_LANDINGS) {
        return;
    }
    landing *spot = &record->landings[record->count++];
    *spot = (landing){.at = now->landed};
    for (int i = 0; i < record->latch_count; i++) {
        spot->latches[i] = box->now.cells[record->latches[i]];
    }
    if (record->count == 1) {
        const uint8_t *cells = box->now.cells;
        record->marks_cursor = (cells[spot->at + 1] ^ cells[(uint16_t)(spot->at + 2)]) == 0x80;
    }
}

void typescript_lines(sandbox *box, const wiring *guess, channel_name way, typescript *record) {
    /* The first pass finds the latches, so that the second has them from its first landing. */
    for (int pass = 0; pass < 2 && (pass == 0 || record->latch_count > 0); pass++) {
        sandbox_boot(box, guess);
        memcpy(record->at_start, box->now.cells, FIRST_PORT);
        typing now = {.box = box, .record = record, .learns = pass == 0};
        box->watcher = watch;
        box->context = &now;
        record->count = 0;
        for (int line = 0; line < LINE_COUNT; line++) {
            type_marker(box, way, &now);
            for (const char *end = record->sample.line_end; *end; end++) {
                sandbox_give(box, way, (uint8_t)*end);
            }
        }
        box->watcher = NULL;
    }
    record->line_count = record->count;
}

void typescript_long_line(sandbox *box, const wiring *guess, channel_name way, int length,
                          typescript *record) {
    sandbox_boot(box, guess);
    typing now = {.box = box, .record = record};
    box->watcher = watch;
    box->context = &now;
    for (int i = 0; i < length; i++) {
        type_marker(box, way, &now);
    }
    box->watcher = NULL;
}

typedef struct glimpse {
    reply sample;
    int byte;
} glimpse;

static void catch_marker(void *context, const bus_access *access) {
    glimpse *seen = context;
    if (access->is_write && access->pc == seen->sample.shown_by &&
        (access->value & 0x7F) == seen->sample.marker) {
        seen->byte = access->value;
    }
}

int typescript_lands_as(sandbox *box, channel_name way, reply sample) {
    glimpse seen = {sample, -1};
    sandbox_give(box, way, sample.marker);
    box->watcher = catch_marker;
    box->context = &seen;
    sandbox_give(box, way, sample.marker);
    box->watcher = NULL;
    return seen.byte;
}

/* A number that some latch should hold at each landing; negative where that is not known. */
typedef struct expectation {
    int values[MAX_LANDINGS];
    bool may_be_inverted;
} expectation;

static bool bit_follows(const typescript *record, const expectation *number, int weight, int latch,
                        int bit, bool inverted) {
    for (int i = 0; i < record->count; i++) {
        if (number->values[i] >= 0 &&
            ((number->values[i] >> weight ^ record->landings[i].latches[latch] >> bit) & 1) !=
                inverted) {
            return false;
        }
    }
    return true;
}

static int varying_bits(const typescript *record, const expectation *number) {
    int ones = 0, zeros = 0;
    for (int i = 0; i < record->count; i++) {
        ones |= number->values[i] >= 0 ? number->values[i] : 0;
        zeros |= number->values[i] >= 0 ? ~number->values[i] : 0;
    }
    return ones & zeros;
}

/* Looks from `*next`, a latch times 8 plus a bit, since neighbouring bits are mostly neighbours. */
static bool find_bit(const typescript *record, const expectation *number, int weight,
                     const findings *found, int *next, pin *where) {
    int count = 8 * record->latch_count;
    for (int i = 0; i < count; i++) {
        int latch = (*next + i) % count / 8, bit = (*next + i) % 8;
        for (int inverted = 0; inverted <= number->may_be_inverted; inverted++) {
            if (!findings_pin(found, record->latches[latch], true, bit) &&
                bit_follows(record, number, weight, latch, bit, inverted)) {
                *where = (pin){record->latches[latch], true, inverted, bit, .basis = where->basis};
                *next = 8 * latch + bit + 1;
                return true;
            }
        }
    }
    return false;
}

/* Adds a pin for each bit of the number that ever changes, or none where one is in no latch.
 * Bits from 8 up are `high_name`'s, where that is given. */
static bool find_number(const typescript *record, const expectation *number, const char *name,
                        const char *high_name, basis why, findings *found) {
    int varying = varying_bits(record, number), pins_before = found->pin_count, next = 0;
    for (int weight = 0; weight < 16; weight++) {
        pin where = {.basis = why};
        if (!(varying >> weight & 1)) {
            continue;
        }
        if (!find_bit(record, number, weight, found, &next, &where)) {
            found->pin_count = pins_before;
            return false;
        }
        bool is_high = high_name && weight >= 8;
        findings_add_pin(found, where, is_high ? high_name : name, is_high ? weight - 8 : weight);
    }
    return __builtin_popcount((unsigned)varying) >= 2 || (found->pin_count = pins_before, false);
}

static bool try_scroll(const typescript *record, int rows, int step, bool from_the_top,
                       findings *found) {
    const screen_findings *screen = &found->screen;
    expectation top = {.may_be_inverted = from_the_top};
    for (int i = 0; i < record->count; i++) {
        int row = record->landings[i].row - (rows - 1);
        bool counts = i < record->line_count && (from_the_top || 2 * i > record->line_count);
        top.values[i] = counts ? (row > 0 ? row : 0) * screen->stride % screen->size / step : -1;
    }
    basis why = {95, "they count up as lines scroll"};
    return find_number(record, &top, "scroll", NULL, why, found);
}

bool typescript_find_scroll(const typescript *record, findings *found) {
    screen_findings *screen = &found->screen;
    for (int from_the_top = 1; from_the_top >= 0; from_the_top--) {
        for (int rows = screen->size / screen->stride; rows >= FEWEST_ROWS; rows--) {
            const int steps[] = {screen->size % screen->stride ? 1 : screen->stride, 1};
            for (int i = 0; i < 2; i++) {
                if (try_scroll(record, rows, steps[i], from_the_top, found)) {
                    screen->rows = rows;
                    screen->scroll_step = steps[i];
                    return true;
                }
            }
        }
    }
    return false;
}

void typescript_find_cursor(const typescript *record, findings *found) {
    screen_findings *screen = &found->screen;
    expectation rows = {.may_be_inverted = true}, columns = rows, addresses = rows;
    for (int i = 0; i < record->count; i++) {
        const landing *spot = &record->landings[i];
        bool at_edge =
            spot->column + 1 >= screen->columns || (i >= record->line_count + screen->columns);
        rows.values[i] = at_edge ? -1 : spot->row < screen->rows ? spot->row : screen->rows - 1;
        columns.values[i] = at_edge ? -1 : spot->column + 1;
        addresses.values[i] = at_edge ? -1 : (spot->at + 1 - screen->base) % screen->size;
    }
    int pins_before = found->pin_count;
    basis why = {95, "they follow the place of the next character"};
    if (find_number(record, &columns, "cursor.column", NULL, why, found) &&
        find_number(record, &rows, "cursor.row", NULL, why, found)) {
        screen->cursor = CURSOR_POSITION;
        return;
    }
    found->pin_count = pins_before;
    if (find_number(record, &addresses, "cursor.column", "cursor.row", why, found)) {
        screen->cursor = CURSOR_ADDRESS;
    }
}
