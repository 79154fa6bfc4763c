#include "workbench/probe/findings.h"

#include "workbench/probe/search.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

const pin *findings_pin(const findings *found, place at, bool is_output, int bit) {
    for (const pin *p = found->pins; p < found->pins + found->pin_count; p++) {
        if (p->at == at && p->is_output == is_output && p->bit == bit) {
            return p;
        }
    }
    return NULL;
}

bool findings_have_signal(const findings *found, const char *signal) {
    for (int i = 0; i < found->pin_count; i++) {
        if (strcmp(found->pins[i].signal, signal) == 0) {
            return true;
        }
    }
    return false;
}

void findings_add_pin(findings *found, pin where, const char *name, int number) {
    if (found->pin_count < MAX_PINS && !findings_pin(found, where.at, where.is_output, where.bit)) {
        snprintf(where.signal, sizeof where.signal, number < 0 ? "%s" : "%s%d", name, number);
        found->pins[found->pin_count++] = where;
    }
}

void findings_note(findings *found, const char *format, ...) {
    if (found->note_count < MAX_NOTES) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(found->notes[found->note_count++], NOTE_SIZE, format, arguments);
        va_end(arguments);
    }
}

int findings_loose_bits(sandbox *box, const findings *found, loose_bit bits[MAX_LOOSE_BITS]) {
    place inputs[MAX_INPUTS];
    int input_count = levels_list_inputs(box, &found->wiring, inputs), count = 0;
    for (int i = 0; i < input_count; i++) {
        const input *known = wiring_input(&found->wiring, inputs[i]);
        int idle = known ? known->idle : found->wiring.open_bus;
        int settled = known ? known->fixed | known->toggling : 0;
        for (int bit = 0; bit < 8; bit++) {
            if (!(settled >> bit & 1) && !findings_pin(found, inputs[i], false, bit)) {
                bits[count++] = (loose_bit){inputs[i], bit, idle >> bit & 1};
            }
        }
    }
    return count;
}

void loose_bit_flip(wiring *guess, loose_bit which) {
    input *bits = wiring_edit_input(guess, which.at);
    if (bits) {
        bits->idle ^= (uint8_t)(1 << which.bit);
    }
}
