/* Output bits that are not part of a number: the bell, the printer and the picture's switch. */
#include "workbench/probe/findings.h"

enum { MAX_WATCHED = 16 };

typedef struct latch_activity {
    place at;
    uint8_t rest, stirred; /* the value before, and the bits that have left it */
} latch_activity;

typedef struct activity {
    const sandbox *box;
    const sandbox_state *before;
    int count;
    latch_activity latches[MAX_WATCHED];
} activity;

static bool is_latch(const sandbox *box, place at) {
    return !wiring_is_chip(&box->wiring, at) && !(box->now.marks[at] & MARK_READ_BACK) &&
           (at >= FIRST_PORT || !sandbox_page_is_ram(&box->now, at >> 8));
}

static void watch(void *context, const bus_access *access) {
    activity *seen = context;
    if (!access->is_write || !access->is_device) {
        return;
    }
    int i = 0;
    while (i < seen->count && seen->latches[i].at != access->at) {
        i++;
    }
    if (i == seen->count && i < MAX_WATCHED) {
        bool was_written = seen->before->marks[access->at] & MARK_WRITTEN;
        seen->latches[seen->count++] =
            (latch_activity){access->at, was_written ? seen->before->cells[access->at] : 0, 0};
    }
    if (i < seen->count) {
        seen->latches[i].stirred |= seen->latches[i].rest ^ access->value;
    }
}

/* Names the one bit that `code` stirs and that has no name yet. */
static void name_stirred_bit(sandbox *box, findings *found, uint8_t code, const char *signal,
                             basis why) {
    sandbox_boot(box, &found->wiring);
    sandbox_state before = box->now;
    activity seen = {box, &before, .count = 0};
    box->watcher = watch;
    box->context = &seen;
    sandbox_give(box, found->screen.way, code);
    box->watcher = NULL;
    pin only = {0};
    int count = 0;
    for (const latch_activity *latch = seen.latches; latch < seen.latches + seen.count; latch++) {
        for (int bit = 0;
             bit < 8 && is_latch(box, latch->at) && latch->at != found->wiring.tick.done; bit++) {
            if (latch->stirred >> bit & 1 && !findings_pin(found, latch->at, true, bit)) {
                only = (pin){latch->at, true, latch->rest >> bit & 1, bit, .basis = why};
                count++;
            }
        }
    }
    if (count == 1) {
        findings_add_pin(found, only, signal, -1);
    }
}

/* A bit beside the bell's that is turned over once, at the end of the start, and then stays. */
static void find_picture_switch(sandbox *box, findings *found, place at) {
    sandbox_boot(box, &found->wiring);
    const journal *log = &box->now.journal;
    const bus_access *first = log->entries;
    while (first < log->entries + log->count && !(first->at == at && first->is_write)) {
        first++;
    }
    if (first == log->entries + log->count) {
        return;
    }
    uint8_t on = box->now.cells[at], turned = first->value == on ? on : first->value ^ on;
    for (int bit = 0; bit < 8; bit++) {
        turned &= (uint8_t)(findings_pin(found, at, true, bit) ? ~(1 << bit) : 0xFF);
    }
    talk(box, found->screen.way);
    if (__builtin_popcount(turned) == 1 && !((box->now.cells[at] ^ on) & turned)) {
        pin where = {at, true, on & turned, __builtin_ctz(turned),
                     .basis = {60, "it is turned over once the screen is clear"}};
        findings_add_pin(found, where, "video.off", -1);
    }
}

void study_latches(sandbox *box, findings *found) {
    if (!found->screen.from_typing) {
        return;
    }
    place printer = found->verdict.replies[LINE].copied_to;
    if (printer != NOWHERE && !findings_pin(found, printer, true, 0)) {
        found->printer = printer;
        for (int bit = 0; bit < 8; bit++) {
            pin where = {printer, true, false, bit, .basis = {80, "it gets all that is received"}};
            findings_add_pin(found, where, "printer.data", bit);
        }
        name_stirred_bit(box, found, MARKER, "printer.strobe",
                         (basis){80, "it pulses for each character"});
    }
    int pins_before = found->pin_count;
    name_stirred_bit(box, found, '\a', "bell", (basis){85, "BEL turns it on"});
    if (found->pin_count > pins_before) {
        find_picture_switch(box, found, found->pins[pins_before].at);
    }
}
