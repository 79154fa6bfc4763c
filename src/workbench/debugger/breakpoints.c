/* The commands that set, list and delete breakpoints. */
#include "workbench/assembler/words.h"
#include "workbench/debugger/state.h"
#include "workbench/debugger/values.h"

#include <limits.h>
#include <string.h>

enum { PORT_COUNT = 256 };

static void show_range(debugger *d, const breakpoint *b) {
    char name[CODE_TEXT_SIZE];
    int digits = b->kind == BREAK_PORT ? 2 : 4;
    fprintf(d->out, "%0*X", digits, b->first);
    if (b->last != b->first) {
        fprintf(d->out, "..%0*X", digits, b->last);
    }
    if (b->kind == BREAK_PORT ? board_device_name(d->names.board, true, b->first, b->on_write, name)
                              : code_place_text(d->names.map, b->first, name)) {
        fprintf(d->out, " (%s)", name);
    }
}

static void show_breakpoint(debugger *d, const breakpoint *b) {
    const char *access = !b->on_write ? "read" : !b->on_read ? "write" : "read or write";
    fprintf(d->out, "Breakpoint %d: ", b->number);
    if (b->kind == BREAK_BEAM) {
        fprintf(d->out, "beam at line %d, dot %d", b->place.line, b->place.dot);
    } else {
        fprintf(d->out, "%s%s ", b->kind == BREAK_CODE ? "code" : access,
                b->kind == BREAK_CODE   ? " at"
                : b->kind == BREAK_PORT ? " of port"
                                        : " of");
        show_range(d, b);
    }
    fputs(*b->condition ? " if " : "", d->out);
    show_safely(d, b->condition, strlen(b->condition));
    fputc('\n', d->out);
}

void show_hit(debugger *d) {
    const breakpoint *b = d->lookout.hit;
    if (!b) {
        return;
    }
    show_breakpoint(d, b);
    if (b->on_read || b->on_write) {
        const i8080_cycle *first = &d->lookout.last.cycles[0];
        char place[CODE_TEXT_SIZE];
        bool named = code_place_text(d->names.map, first->address, place);
        bool is_port = b->kind == BREAK_PORT;
        fprintf(d->out, "  %s of %02X at %0*X, by %s at %04X%s%s%s\n",
                cpu_cycle_name(b->touch.status), b->touch.data, is_port ? 2 : 4,
                b->touch.address & (is_port ? 0xFF : 0xFFFF),
                first->status == I8080_FETCH ? "the instruction" : "an interrupt", first->address,
                named ? " (" : "", place, named ? ")" : "");
    }
}

static bool take_condition(debugger *d, char *words, breakpoint *b, failure *why) {
    if (!name_is(words, "if")) {
        return nothing_follows(words, why);
    }
    const char *text = trimmed(words + strlen("if"));
    if (strlen(text) >= CONDITION_SIZE) {
        return failed(why, "a condition has %d characters at most", CONDITION_SIZE - 1);
    }
    stpcpy(b->condition, text);
    int64_t value;
    value_scope scope = {d->m, d->names.map, b->on_read || b->on_write ? &b->touch : NULL};
    return value_of(scope, text, &value, why);
}

static bool add(debugger *d, breakpoint b, char *words, failure *why) {
    lookout *l = &d->lookout;
    if (l->breakpoint_count == MAX_BREAKPOINTS) {
        return failed(why, "there is room for %d breakpoints", MAX_BREAKPOINTS);
    }
    if (!take_condition(d, words, &b, why)) {
        return false;
    }
    b.number = ++d->breakpoints_made;
    l->breakpoints[l->breakpoint_count++] = b;
    show_breakpoint(d, &b);
    return true;
}

bool do_break(debugger *d, char *words, failure *why) {
    breakpoint b = {.kind = BREAK_CODE};
    if (!take_address(d, &words, &b.first, why)) {
        return false;
    }
    b.last = b.first;
    return add(d, b, words, why);
}

static bool take_range(debugger *d, char **words, breakpoint *b, failure *why) {
    char *first = take_word(words), *last = strstr(first, "..");
    if (last) {
        *last = '\0';
        last += strlen("..");
    }
    if (!take_address(d, &first, &b->first, why)) {
        return false;
    }
    b->last = b->first;
    return !last || (take_address(d, &last, &b->last, why) &&
                     (b->last >= b->first || failed(why, "the range ends before it begins")));
}

static void take_direction(char **words, breakpoint *b) {
    bool reads = name_is(*words, "read") || name_is(*words, "in");
    bool writes = name_is(*words, "write") || name_is(*words, "out");
    if (reads || writes || name_is(*words, "any")) {
        take_word(words);
        b->on_read = !writes;
        b->on_write = !reads;
    }
}

bool do_watch(debugger *d, char *words, failure *why) {
    breakpoint b = {.kind = BREAK_MEMORY, .on_write = true};
    if (!take_range(d, &words, &b, why)) {
        return false;
    }
    take_direction(&words, &b);
    return add(d, b, words, why);
}

static bool is_port_named(const debugger *d, int port, bool is_write, const char *words) {
    char name[BOARD_NAME_SIZE];
    size_t length = strcspn(words, " \t");
    return board_device_name(d->names.board, true, (uint16_t)port, is_write, name) &&
           strlen(name) == length && strncasecmp(name, words, length) == 0;
}

/* A device's name says the direction too, since a buffer and a latch may share a port. */
static bool take_device(const debugger *d, char **words, breakpoint *b) {
    for (int port = 0; port < PORT_COUNT; port++) {
        bool reads = is_port_named(d, port, false, *words);
        bool writes = is_port_named(d, port, true, *words);
        if (reads || writes) {
            take_word(words);
            b->first = b->last = (uint16_t)port;
            b->on_read = reads;
            b->on_write = writes;
            return true;
        }
    }
    return false;
}

bool do_port(debugger *d, char *words, failure *why) {
    breakpoint b = {.kind = BREAK_PORT, .on_read = true, .on_write = true};
    if (!take_device(d, &words, &b) && !take_range(d, &words, &b, why)) {
        return false;
    }
    if (b.last >= PORT_COUNT) {
        return failed(why, "ports go from 00 to FF; \"watch\" is for devices in memory");
    }
    take_direction(&words, &b);
    return add(d, b, words, why);
}

bool do_beam(debugger *d, char *words, failure *why) {
    const board_video *video = &d->names.board->video;
    if (!video->present) {
        return failed(why, "this board has no video");
    }
    long line = -1, dot = 0;
    if (!take_count(&words, 0, video->frame_lines - 1, &line, why) ||
        (!name_is(words, "if") && !take_count(&words, 0, video->line_dots - 1, &dot, why))) {
        return false;
    }
    return line >= 0 ? add(d, (breakpoint){.kind = BREAK_BEAM, .place = {(int)line, (int)dot}},
                           words, why)
                     : failed(why, "a line is missing");
}

bool do_breaks(debugger *d, char *words, failure *why) {
    if (!nothing_follows(words, why)) {
        return false;
    }
    for (int i = 0; i < d->lookout.breakpoint_count; i++) {
        show_breakpoint(d, &d->lookout.breakpoints[i]);
    }
    fputs(d->lookout.breakpoint_count ? "" : "There are no breakpoints.\n", d->out);
    return true;
}

bool do_delete(debugger *d, char *words, failure *why) {
    lookout *l = &d->lookout;
    long number = 0;
    if (!take_count(&words, 1, INT_MAX, &number, why) || !nothing_follows(words, why)) {
        return false;
    }
    int before = l->breakpoint_count;
    l->breakpoint_count = 0;
    for (int i = 0; i < before && number > 0; i++) {
        if (l->breakpoints[i].number != number) {
            l->breakpoints[l->breakpoint_count++] = l->breakpoints[i];
        }
    }
    return number == 0 || l->breakpoint_count < before ||
           failed(why, "there is no breakpoint %ld", number);
}
