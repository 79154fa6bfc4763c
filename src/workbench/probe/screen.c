/* Where the screen is in memory, and its shape, from where typed characters land. */
#include "workbench/probe/typescript.h"

#include <stdlib.h>
#include <string.h>

enum { NARROWEST = 16, WIDEST_STRIDE = 512, ESC = 0x1B, SHIFT_OUT = 0x0E, NEVER_WRITTEN = 0xFF };

static int commonest_step(const typescript *record) {
    int best = record->sample.pitch, best_count = 0;
    for (int i = 1; i < record->line_count; i++) {
        int step = record->landings[i].at - record->landings[i - 1].at, count = 0;
        for (int j = 1; j < record->line_count && step >= NARROWEST; j++) {
            count += record->landings[j].at - record->landings[j - 1].at == step;
        }
        if (count > best_count) {
            best = step;
            best_count = count;
        }
    }
    return best;
}

/* The bytes after which the lines come round to the start of memory, or 0 where they do not. */
static int ring_size(const typescript *record, int pitch) {
    for (int i = 1; i < record->line_count; i++) {
        int step = record->landings[i].at - record->landings[i - 1].at;
        if (step < -2 * NARROWEST) {
            return pitch - step;
        }
    }
    return 0;
}

static bool has(const typescript *record, int at, int flag) {
    return at >= 0 && at < FIRST_PORT && record->cells[at] & flag;
}

/* Whether a row begins at `at`, or before a short prompt there. */
static bool begins_row(const typescript *record, int at) {
    return has(record, at + 1, CELL_WRITTEN) &&
           (has(record, at, CELL_STARTS_RUN) || has(record, at - 1, CELL_STARTS_RUN) ||
            has(record, at - 2, CELL_STARTS_RUN));
}

/* A monitor answers each line with more, so its lines are several rows apart. The rows between show
 * in how far a scroll copies, or in where the writing of each begins. */
static int find_stride(const typescript *record, int pitch, int size) {
    int first = record->landings[0].at, last = record->landings[record->line_count - 1].at;
    for (int stride = NARROWEST; stride < pitch; stride++) {
        int copies = 0, starts = 0;
        for (int row = 1; row <= 6 && pitch % stride == 0; row++) {
            int step = first + 6 * stride <= last || first < 6 * stride ? stride : -stride;
            copies += has(record, last - row * stride, CELL_HELD_MARKER);
            starts += begins_row(record, first + row * step);
        }
        if (size == 0 ? copies == 6
                      : starts == 6 && stride >= 2 * NARROWEST && size % stride == 0) {
            return stride;
        }
    }
    return pitch;
}

static uint8_t commonest_byte(const uint8_t *cells, int from, int count) {
    int counts[256] = {0}, best = 0;
    for (int at = from; at < from + count && at < FIRST_PORT; at++) {
        best = ++counts[cells[at]] > counts[best] ? cells[at] : best;
    }
    return (uint8_t)best;
}

static bool is_text(const screen_findings *screen, uint8_t code) {
    return (code & 0x7F) == (screen->blank & 0x7F) ||
           ((code & 0x80) == screen->text_bit && (code & 0x7F) >= ' ');
}

/* Whether the cell was text at the start, and was written as the lines went by. */
static bool is_screen(const typescript *record, const screen_findings *screen, int at) {
    return has(record, at, CELL_WRITTEN) && is_text(screen, record->at_start[at]);
}

static bool is_row(const typescript *record, const screen_findings *screen, int at) {
    for (int i = 0; i < NARROWEST / 2; i++) {
        if (!is_screen(record, screen, at + i)) {
            return false;
        }
    }
    return true;
}

/* Memory that was merely cleared looks like a screen whose blank is 00. */
static bool blank_is_telling(const screen_findings *screen) {
    return (screen->blank & 0x7F) != 0;
}

static int find_base(const typescript *record, const screen_findings *screen) {
    int lowest = FIRST_PORT;
    for (int i = 0; i < record->line_count; i++) {
        lowest = record->landings[i].at < lowest ? record->landings[i].at : lowest;
    }
    int base = lowest;
    while (has(record, base - screen->stride, CELL_HELD_MARKER) ||
           (blank_is_telling(screen) && is_row(record, screen, base - screen->stride))) {
        base -= screen->stride;
    }
    int top = base;
    while (is_screen(record, screen, base - 1) &&
           (blank_is_telling(screen) || record->at_start[base - 1] != screen->blank)) {
        base--;
    }
    /* A variable just below may look like text. */
    int aligned = (base + 15) / 16 * 16;
    return aligned <= top && aligned - base <= 3 ? aligned : base;
}

static int find_size(const typescript *record, const screen_findings *screen) {
    int rows = 0;
    for (int i = 0; i < record->line_count; i++) {
        int row = (record->landings[i].at - screen->base) / screen->stride;
        /* Firmware that cannot scroll runs on past what it has cleared. */
        bool is_inside =
            !screen->is_cleared || is_text(screen, record->at_start[record->landings[i].at]);
        rows = is_inside && row >= rows ? row + 1 : rows;
    }
    while (blank_is_telling(screen) && rows < BOARD_MAX_ROWS &&
           is_row(record, screen, screen->base + rows * screen->stride)) {
        rows++;
    }
    return rows * screen->stride;
}

/* Gives each landing its row and column, as if the ring were unrolled. */
static void unroll(typescript *record, const screen_findings *screen) {
    int laps = 0;
    for (int i = 0; i < record->count; i++) {
        landing *spot = &record->landings[i];
        laps =
            i == 0 || i == record->line_count ? 0 : laps + (spot->at < spot[-1].at - 2 * NARROWEST);
        int offset = spot->at - screen->base + laps * screen->size;
        spot->row = offset / screen->stride;
        spot->column = offset % screen->stride;
    }
}

static void find_columns(const typescript *record, screen_findings *screen) {
    int run = 1, first = record->line_count;
    while (first + run < record->count &&
           record->landings[first + run].at == record->landings[first].at + run) {
        run++;
    }
    int written = 0;
    while (written < screen->stride &&
           has(record, screen->base + screen->stride + written, CELL_WRITTEN)) {
        written++;
    }
    bool takes_text =
        first < record->count && record->landings[first].column == 0 && run >= NARROWEST;
    int columns = takes_text ? run : written >= NARROWEST ? written : screen->stride;
    /* Some never store in the last column, but wrap as the cursor gets there. */
    columns += takes_text && columns % 8 == 7;
    columns = columns < screen->stride ? columns : screen->stride;
    screen->columns = columns < BOARD_MAX_COLUMNS ? columns : BOARD_MAX_COLUMNS;
    screen->takes_text = takes_text;
    screen->columns_basis = takes_text ? (basis){95, "a long line fills so many cells"}
                                       : (basis){75, "so many cells of a row are written"};
}

/* Whether the usual commands for reverse video turn bit 7 over. */
static bool has_reverse_video(sandbox *box, const findings *found, const typescript *record) {
    static const uint8_t commands[] = {SHIFT_OUT, ESC, 'N', ESC, 'p'};
    sandbox_boot(box, &found->wiring);
    for (size_t i = 0; i < sizeof commands; i++) {
        sandbox_give(box, found->screen.way, commands[i]);
    }
    return typescript_lands_as(box, found->screen.way, record->sample) ==
           (record->landed_as ^ 0x80);
}

static void measure(sandbox *box, findings *found, typescript *record) {
    screen_findings *screen = &found->screen;
    int pitch = commonest_step(record), ring = ring_size(record, pitch);
    screen->stride = find_stride(record, pitch, ring);
    screen->stride_basis = screen->stride == pitch
                               ? (basis){95, "typed lines land so far apart"}
                               : (basis){85, "rows between typed lines are so far apart"};
    screen->blank = commonest_byte(record->at_start, record->landings[0].at, NARROWEST);
    screen->text_bit = record->landed_as & 0x80;
    screen->is_cleared = screen->blank != NEVER_WRITTEN;
    screen->base = find_base(record, screen);
    screen->size = ring ? ring : find_size(record, screen);
    screen->rows = screen->size / screen->stride;
    screen->present = screen->from_typing = screen->rows > 1 && screen->stride <= WIDEST_STRIDE &&
                                            screen->base + screen->size <= FIRST_PORT;
    if (!screen->present) {
        return;
    }
    typescript_long_line(box, &found->wiring, screen->way, MAX_LANDINGS - record->count, record);
    unroll(record, screen);
    find_columns(record, screen);
    bool scrolls = ring && typescript_find_scroll(record, found);
    screen->rows_basis = scrolls ? (basis){95, "the scroll latch moves after so many lines"}
                         : ring  ? (basis){60, "after so many lines it starts again at the top"}
                                 : (basis){90, "after so many lines it scrolls by copying"};
    if (ring && !scrolls) {
        findings_note(
            found, "how the screen scrolls: lines come round in memory, but no latch follows them");
    }
    screen->rows = screen->rows < BOARD_MAX_ROWS ? screen->rows : BOARD_MAX_ROWS;
    typescript_find_cursor(record, found);
    screen->blank = screen->is_cleared ? screen->blank : ' ';
    screen->attribute = has_reverse_video(box, found, record) ? ATTRIBUTE_REVERSE
                        : record->marks_cursor                ? ATTRIBUTE_CURSOR
                                                              : ATTRIBUTE_NONE;
}

/* The longest stretch of memory that is mostly one blank and otherwise text. */
static int find_cleared_stretch(const sandbox_state *state, uint8_t blank, int *base) {
    int best = 0;
    for (int at = 0, from = 0, blanks = 0; at <= FIRST_PORT; at++) {
        uint8_t code = state->cells[at];
        if (at < FIRST_PORT && state->marks[at] & MARK_WRITTEN &&
            (code == blank || (code & 0x7F) >= ' ')) {
            blanks += code == blank;
            continue;
        }
        if (at - from > best && blanks * 4 >= (at - from) * 3) {
            best = at - from;
            *base = from;
        }
        from = at + 1;
        blanks = 0;
    }
    return best;
}

/* A screen whose rows follow each other without a gap. */
static screen_findings guessed_screen(int base, int rows, int columns, basis why) {
    return (screen_findings){
        .present = rows > 0,
        .base = base,
        .stride = columns,
        .size = rows * columns,
        .rows = rows,
        .columns = columns,
        .rows_basis = why,
        .columns_basis = why,
        .stride_basis = why,
    };
}

/* With no way to type, the size of what was cleared suggests one of the usual shapes. */
static void guess_from_start(sandbox *box, findings *found) {
    static const uint8_t blanks[] = {' ', ' ' | 0x80, 0x7F};
    static const int shapes[][2] = {{16, 32}, {16, 40}, {24, 40}, {16, 64},
                                    {24, 64}, {24, 80}, {25, 80}, {32, 64}};
    screen_findings *screen = &found->screen;
    sandbox_boot(box, &found->wiring);
    for (size_t i = 0; i < sizeof blanks && !screen->present; i++) {
        int base = 0, end = find_cleared_stretch(&box->now, blanks[i], &base);
        end += base;
        base = (base + 15) / 16 * 16;
        for (size_t s = 0; s < sizeof shapes / sizeof *shapes; s++) {
            int rows = shapes[s][0], columns = shapes[s][1];
            const basis why = {GUESSED, "a usual shape of the size that is cleared"};
            if (rows * columns <= end - base) {
                *screen = guessed_screen(base, rows, columns, why);
                screen->blank = blanks[i];
                screen->is_cleared = true;
            }
        }
    }
}

/* Text that runs on in memory whatever ends its lines shows where the screen begins, no more. */
static void guess_from_run(sandbox *box, findings *found, int base) {
    enum { ROWS = 24, COLUMNS = 80 };
    const basis why = {GUESSED, "no code shows it; this is the VDT 40C's"};
    int rows = (FIRST_PORT - base) / COLUMNS < ROWS ? (FIRST_PORT - base) / COLUMNS : ROWS;
    sandbox_boot(box, &found->wiring);
    bool is_cleared = box->now.marks[base + 1] & MARK_WRITTEN;
    found->screen = guessed_screen(base, rows, COLUMNS, why);
    found->screen.is_cleared = is_cleared;
    found->screen.blank = is_cleared ? box->now.cells[base + 1] : ' ';
}

void study_screen(sandbox *box, findings *found) {
    const reply *replies = found->verdict.replies;
    channel_name way = replies[LINE].pitch > 0 ? LINE : KEYS;
    typescript *record = replies[way].pitch > 0 ? calloc(1, sizeof *record) : NULL;
    if (record) {
        found->screen.way = way;
        record->sample = replies[way];
        typescript_lines(box, &found->wiring, way, record);
        if (record->line_count > 2) {
            measure(box, found, record);
        }
    }
    free(record);
    if (!found->screen.present) {
        guess_from_start(box, found);
    }
    if (!found->screen.present && replies[LINE].runs_from && !replies[LINE].sent) {
        guess_from_run(box, found, replies[LINE].runs_from);
    }
}
