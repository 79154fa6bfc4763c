#include "workbench/probe/summary.h"

static void write_alert(FILE *out, alert event) {
    if (event.vector == POLLED) {
        fprintf(out, ", polled\n");
    } else {
        fprintf(out, ", on RST %d\n", event.vector);
    }
}

static void write_devices(FILE *out, const char *margin, const wiring *guess) {
    if (guess->usart.control != NOWHERE) {
        fprintf(out, "%s8251:      data at %s", margin, place_name(guess->usart.data).text);
        fprintf(out, ", control at %s", place_name(guess->usart.control).text);
        if (guess->channels[LINE].present) {
            write_alert(out, guess->channels[LINE].ready);
        } else {
            fprintf(out, "\n");
        }
    }
    if (guess->timer.control != NOWHERE) {
        fprintf(out, "%s8253:      %s to %s\n", margin,
                place_name(timer_counter_place(&guess->timer, 0)).text,
                place_name(guess->timer.control).text);
    }
    if (guess->channels[KEYS].present) {
        fprintf(out, "%sKeyboard:  %s", margin, place_name(guess->channels[KEYS].data).text);
        write_alert(out, guess->channels[KEYS].ready);
    }
    if (guess->tick.present) {
        fprintf(out, "%sTicks:     counted", margin);
        write_alert(out, guess->tick.due);
    }
}

static void write_trial(FILE *out, const char *margin, int way, uint8_t code,
                        struct trial_outcome outcome) {
    const char *how = way == LINE ? "received" : "typed";
    if (code == MARKER) {
        fprintf(out, "%sTried:     %s text ", margin, how);
    } else {
        fprintf(out, "%sTried:     an answer to the %s code %02X ", margin, how, code);
    }
    if (outcome.shown) {
        fprintf(out, "showed on row %d%s", outcome.row + 1, outcome.sent ? ", and " : "\n");
    }
    if (outcome.sent || !outcome.shown) {
        fprintf(out, outcome.sent ? "went out on the line\n" : "did not show or go out\n");
    }
}

void write_summary(FILE *out, const char *margin, const findings *found,
                   const trial_result *trial) {
    const screen_findings *screen = &found->screen;
    fprintf(out, "%sProgram:   %04X to %04X, started at %04X\n", margin, found->rom.base,
            found->rom.base + found->rom.size - 1, found->wiring.entry);
    write_devices(out, margin, &found->wiring);
    if (screen->present) {
        fprintf(out, "%sScreen:    %d x %d at %04X, stride %d%s%s\n", margin, screen->rows,
                screen->columns, screen->base, screen->stride,
                screen->scroll_step ? ", scroll latch" : "",
                screen->cursor != CURSOR_NONE ? ", cursor latches" : "");
    }
    if (found->printer != NOWHERE) {
        fprintf(out, "%sPrinter:   %s\n", margin, place_name(found->printer).text);
    }
    for (int i = 0; i < found->switch_count; i++) {
        fprintf(out, "%s%s %s%s", i ? "" : margin, i ? "" : "Switches: ", found->switches[i].name,
                i + 1 == found->switch_count ? "\n" : "");
    }
    const board_chargen *font = &found->font.chargen;
    if (font->glyphs > 0) {
        fprintf(out,
                "%sFont:      %d glyphs of %d x %d, %d bytes apart, bits %d to %d, %d is lit\n",
                margin, font->glyphs, font->dots, font->lines, font->glyph_step, font->bits[0],
                font->bits[font->dots - 1], font->lit);
    }
    for (int way = 0; way < CHANNEL_COUNT; way++) {
        if (found->wiring.channels[way].present) {
            write_trial(out, margin, way, found->telling_codes[way], trial->ways[way]);
        }
    }
    if (trial->loses_text) {
        fprintf(out, "%sTried:     a whole line at full speed lost characters\n", margin);
    }
    for (int i = 0; i < found->note_count; i++) {
        fprintf(out, "%sUnknown:   %s\n", margin, found->notes[i]);
    }
}
