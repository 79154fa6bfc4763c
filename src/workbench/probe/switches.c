/* Option switches, named by what flipping each does. They get the VDT 40C's names and numbers, so
 * that --switch and the test suite work on the probed board. */
#include "workbench/probe/chips.h"
#include "workbench/probe/findings.h"

#include <stdio.h>
#include <string.h>

enum { KEY_UP_ARROW = 0x9E, ESC = 0x1B, MODE_PARITY = 0x10, MODE_EVEN = 0x20 };
enum { HALF_DUPLEX, WRAP, CREDIT_ARROWS, AUTO_LF, TEST, OPTION_COUNT };
enum { PARITY_SWITCH = 6, CURSOR_SWITCH = 5 };

static const struct option {
    const char *name, *down, *up, *why;
    int number;
} options[OPTION_COUNT] = {
    {"duplex", "full", "half", "with it flipped, typed keys also reach the screen", 1},
    {"wrap", "off", "on", "it decides whether a long line goes on in the next row", 2},
    {"arrows", "vt52", "credit", "it decides whether an arrow key sends ESC", 3},
    {"auto-lf", "off", "on", "it decides whether CR moves down a row", 4},
    {"test", "off", "on", "with it flipped, CR is stored like any character", 8},
};

typedef struct habits {
    bool works;
    bool is_up[OPTION_COUNT];
    const char *parity;
} habits;

typedef struct onlooker {
    const findings *found;
    int first, last; /* the cells at which markers landed */
    bool sent_escape;
} onlooker;

static void look(void *context, const bus_access *access) {
    onlooker *seen = context;
    const screen_findings *screen = &seen->found->screen;
    if (!access->is_write) {
        return;
    }
    seen->sent_escape |=
        access->at == seen->found->wiring.usart.data && (access->value & 0x7F) == ESC;
    if ((access->value & 0x7F) == MARKER && access->at >= screen->base &&
        access->at < screen->base + screen->size) {
        seen->first = seen->first < 0 ? access->at : seen->first;
        seen->last = access->at;
    }
}

/* Gives `count` codes and then `last`, to a firmware that has just started. */
static onlooker observe(sandbox *box, const findings *found, const wiring *guess, channel_name way,
                        int count, const char *last) {
    onlooker seen = {found, .first = -1, .last = -1};
    sandbox_boot(box, guess);
    box->watcher = look;
    box->context = &seen;
    bool taken = guess->channels[way].present;
    for (int i = 0; taken && i < count; i++) {
        taken = sandbox_give(box, way, MARKER);
    }
    for (; taken && *last; last++) {
        taken = sandbox_give(box, way, (uint8_t)*last);
    }
    box->watcher = NULL;
    return seen;
}

static const char *parity_of(sandbox *box, const wiring *guess) {
    static const char *const by_bit_7[] = {"space", "even", "odd", "mark"};
    usart_wiring usart = {0};
    sandbox_boot(box, guess);
    if (usart_is_set_up_at(&box->now.journal, guess->usart.control, &usart) &&
        usart.mode & MODE_PARITY) {
        return usart.mode & MODE_EVEN ? by_bit_7[1] : by_bit_7[2];
    }
    return by_bit_7[guess->channels[KEYS].present ? talk(box, KEYS).parities : 0];
}

static habits habits_of(sandbox *box, const findings *found, const wiring *guess) {
    const char marked_lines[] = {'\r', MARKER, 0}, arrow[] = {(char)KEY_UP_ARROW, 0};
    int columns = found->screen.columns;
    onlooker cr = observe(box, found, guess, LINE, 1, marked_lines);
    onlooker line = observe(box, found, guess, LINE, columns + 2, "");
    onlooker keys = observe(box, found, guess, KEYS, 1, arrow);
    habits seen = {.works = cr.first >= 0, .parity = parity_of(box, guess)};
    seen.is_up[HALF_DUPLEX] = keys.first >= 0;
    seen.is_up[CREDIT_ARROWS] = !keys.sent_escape;
    seen.is_up[TEST] = cr.last == cr.first + 2;
    seen.is_up[AUTO_LF] = cr.last == cr.first + found->screen.stride;
    seen.is_up[WRAP] = line.last >= line.first + columns;
    return seen;
}

static switch_findings *add_switch(findings *found, const char *name, const char *why) {
    switch_findings *added = &found->switches[found->switch_count++];
    *added = (switch_findings){.name = name, .why = why};
    return added;
}

static void add_option(findings *found, const struct option *option) {
    switch_findings *added = add_switch(found, option->name, option->why);
    snprintf(added->positions, sizeof added->positions, "%d", option->number);
    snprintf(added->values[0], sizeof added->values[0], "%s:1", option->down);
    snprintf(added->values[1], sizeof added->values[1], "%s:0", option->up);
    added->value_count = 2;
}

static void add_parity(sandbox *box, findings *found, const loose_bit *bits, int count) {
    switch_findings *added = add_switch(found, "parity", "they change the parity of what is sent");
    snprintf(added->positions, sizeof added->positions, count == 1 ? "%d" : "%d %d", PARITY_SWITCH,
             PARITY_SWITCH + 1);
    const char *names[4];
    for (int value = 0; value < 1 << count; value++) {
        wiring guess = found->wiring;
        char digits[3] = "";
        for (int i = 0; i < count; i++) {
            digits[i] = value >> i & 1 ? '1' : '0';
            if (value >> i & 1) {
                loose_bit_flip(&guess, bits[i]);
            }
        }
        names[value] = parity_of(box, &guess);
        int first = 0;
        while (names[first] != names[value]) {
            first++;
        }
        if (first == value) {
            snprintf(added->values[added->value_count++], sizeof added->values[0], "%s:%s",
                     names[value], digits);
        }
    }
    for (int i = 1; i < added->value_count; i++) {
        if (strncmp(added->values[i], "space", strlen("space")) == 0) {
            switch_findings found_order = *added;
            memcpy(added->values[0], found_order.values[i], sizeof added->values[0]);
            memcpy(added->values[i], found_order.values[0], sizeof added->values[0]);
        }
    }
    for (int i = 0; i < count; i++) {
        pin where = {bits[i].at, false, bits[i].level, bits[i].bit, .basis = {85, added->why}};
        findings_add_pin(found, where, "switch", PARITY_SWITCH + i);
    }
}

/* The test mode hides what CR does, so it is looked for first. */
static int option_changed(const habits *before, const habits *after) {
    for (int i = OPTION_COUNT - 1; i >= 0 && after->works; i--) {
        if (before->is_up[i] != after->is_up[i]) {
            return i;
        }
    }
    return -1;
}

void study_switches(sandbox *box, findings *found) {
    if (!found->screen.from_typing || found->screen.way != LINE) {
        return;
    }
    loose_bit bits[MAX_LOOSE_BITS], parity_bits[2];
    int count = findings_loose_bits(box, found, bits), parity_count = 0;
    const habits before = habits_of(box, found, &found->wiring);
    bool named[OPTION_COUNT] = {false};
    for (int i = 0; i < count && !sandbox_is_spent(box); i++) {
        wiring guess = found->wiring;
        loose_bit_flip(&guess, bits[i]);
        habits after = habits_of(box, found, &guess);
        int changed = option_changed(&before, &after);
        if (changed >= 0 && !named[changed]) {
            bool level_when_down = bits[i].level != before.is_up[changed];
            pin where = {
                bits[i].at, false, !level_when_down, bits[i].bit,
                .basis = {85, "each switch changes what the firmware does, as listed below"}};
            findings_add_pin(found, where, "switch", options[changed].number);
            add_option(found, &options[changed]);
            named[changed] = true;
        } else if (after.works && after.parity != before.parity && parity_count < 2) {
            parity_bits[parity_count++] = bits[i];
        }
    }
    if (parity_count > 0) {
        add_parity(box, found, parity_bits, parity_count);
    }
    if (found->screen.cursor != CURSOR_NONE) {
        add_option(found, &(struct option){"cursor", "underline", "block", NULL, CURSOR_SWITCH});
    }
}
