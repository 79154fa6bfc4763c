#include "workbench/diff/trial_script.h"

#include "workbench/rig/key_names.h"
#include "workbench/rig/quoting.h"

#include <string.h>

enum { BYTES_IN_LINE = 64, LONG_TRIAL = 100 /* moves */ };

static void write_string(FILE *out, const char *text) {
    quote_bytes(out, text, strlen(text));
}

/* By name where they have one, else by number. */
static void write_switches(FILE *out, const board_description *board, uint16_t before,
                           uint16_t after) {
    const char *separator = "{ ";
    int changed = before ^ after;
    for (const board_switch *named = board->switches; named < board->switches + board->switch_count;
         named++) {
        const char *value = board_switch_value(named, after);
        if (changed & named->mask && value) {
            fprintf(out, "%s[", separator);
            write_string(out, named->name);
            fputs("] = ", out);
            write_string(out, value);
            changed &= ~named->mask;
            separator = ", ";
        }
    }
    for (int bit = 0; bit < 16; bit++) {
        if (changed >> bit & 1) {
            fprintf(out, "%s[%d] = \"%s\"", separator, bit + 1, after >> bit & 1 ? "down" : "up");
            separator = ", ";
        }
    }
    fputs(before == after ? "{}" : " }", out);
}

static void write_fault(FILE *out, const machine_fault *fault) {
    if (fault->kind == FAULT_DRAM_CHIP) {
        fprintf(out, "{ chip = %d }", fault->bit);
    } else if (fault->kind == FAULT_ROM_BYTE) {
        fprintf(out, "{ rom = 0x%04X, flip = 0x%02X }", fault->address, fault->value);
    } else {
        fprintf(out, "{ ram = 0x%04X, bit = %d, stuck = %d }", fault->address, fault->bit,
                fault->value);
    }
}

static FILE *next_option(FILE *out, bool *any) {
    fputs(*any ? ", " : "{ ", out);
    *any = true;
    return out;
}

void trial_write_options(FILE *out, const trial *input, const board_description *board) {
    const boot_setup *setup = &input->setup;
    bool any = false;
    if (setup->switches != board_default_switches(board)) {
        fputs("switches = ", next_option(out, &any));
        write_switches(out, board, board_default_switches(board), setup->switches);
    }
    if (setup->start >= 0) {
        fprintf(next_option(out, &any), "start = %g", setup->start);
    }
    if (setup->seed != 0) {
        fprintf(next_option(out, &any), "seed = %u", setup->seed);
    }
    if (setup->decay) {
        fputs("decay = true", next_option(out, &any));
    }
    if (setup->keyboard == KEYBOARD_ROBOTRON) {
        fputs("keyboard = \"robotron\"", next_option(out, &any));
    }
    if (input->count > LONG_TRIAL) {
        fprintf(next_option(out, &any), "limit = %d", 120 + input->count);
    }
    for (int i = 0; i < setup->fault_count; i++) {
        fputs(i == 0 ? "faults = { " : "", next_option(out, &any));
        write_fault(out, &setup->faults[i]);
        fputs(i == setup->fault_count - 1 ? " }" : "", out);
    }
    fputs(any ? " }, " : "", out);
}

static void write_bytes(FILE *out, const char *method, const move *moves, int count) {
    fprintf(out, "t:%s(", method);
    for (int first = 0; first < count; first += BYTES_IN_LINE) {
        uint8_t line[BYTES_IN_LINE];
        size_t size = 0;
        for (; size < BYTES_IN_LINE && first + (int)size < count; size++) {
            line[size] = (uint8_t)moves[first + (int)size].value;
        }
        fputs(first ? "\n  .. " : "", out);
        quote_bytes(out, line, size);
    }
    fputs(")\n", out);
}

static void write_key(FILE *out, const char *before, uint8_t key, const char *after) {
    char name[KEY_TEXT_SIZE];
    key_name(key, name);
    fputs(before, out);
    write_string(out, name);
    fputs(after, out);
}

static void write_keys(FILE *out, const move *step) {
    int last = step->key_count - 1;
    for (int i = 0; i <= last; i++) {
        if (step->kind == MOVE_PRESS) {
            write_key(out, i ? ", " : "t:press(", step->keys[i], i == last ? ")\n" : "");
        } else {
            write_key(out, "t:key_down(", step->keys[i], ")\n");
        }
    }
    if (step->kind == MOVE_HOLD) {
        fprintf(out, "t:wait(%d)\n", HOLD_SECONDS);
        for (int i = last; i >= 0; i--) {
            write_key(out, "t:key_up(", step->keys[i], i ? ")\n" : ")\nt:settle()\n");
        }
    }
}

static void write_step(FILE *out, const move *step, int count, const board_description *board,
                       uint16_t *switches) {
    const char *flag = step->value ? "true" : "false";
    switch (step->kind) {
    case MOVE_BYTE: write_bytes(out, "send", step, count); break;
    case MOVE_DAMAGED: write_bytes(out, "send_damaged", step, 1); break;
    case MOVE_BREAK: fputs("t:send_break()\n", out); break;
    case MOVE_PRESS:
    case MOVE_HOLD: write_keys(out, step); break;
    case MOVE_FLIP:
        fputs("t:switch", out);
        write_switches(out, board, *switches, *switches ^ step->value);
        *switches ^= step->value;
        fputs("\nt:settle()\n", out);
        break;
    case MOVE_PRINTER:
        fprintf(out, step->value ? "t:printer{ speed = %d }\n" : "t:printer(false)\n", step->value);
        fputs("t:settle()\n", out);
        break;
    case MOVE_FLOW: fprintf(out, "t:host{ flow = %s }\nt:settle()\n", flag); break;
    case MOVE_CTS: fprintf(out, "t:host{ cts = %s }\nt:settle()\n", flag); break;
    case MOVE_FEED:
        fprintf(out, "for _ = 1, %d do t:feed(\"x\") t:wait(%g) end\n", step->value, FEED_GAP);
        break;
    case MOVE_WAIT: fprintf(out, "t:wait(%g)\n", step->value / 10.0); break;
    default: break;
    }
}

void trial_write_steps(FILE *out, const trial *input, const board_description *board) {
    uint16_t switches = input->setup.switches;
    for (int at = 0, end; at < input->count; at = end) {
        end = trial_step_end(input, at);
        fputs(at > 0 && end == input->count ? "t:forget()\n" : "", out);
        write_step(out, &input->moves[at], end - at, board, &switches);
    }
}
