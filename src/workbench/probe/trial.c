#include "workbench/probe/trial.h"

#include "board/keys.h"
#include "board/machine.h"
#include "formats/board_file.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { REPEATS = 4 };

static void run_on(machine *m, double seconds) {
    machine_run(m, machine_now(m) + machine_ticks(m, seconds));
}

static void note_sent(void *context, const machine_event *event) {
    (void)event;
    struct trial_outcome *outcome = context;
    outcome->sent = true;
}

static void give(machine *m, channel_name way, uint8_t code) {
    if (way == LINE) {
        for (int wait = 0; wait < 1000 && !machine_get_status(m).line_free; wait++) {
            run_on(m, 0.0005);
        }
        machine_input(m, INPUT_LINE_SEND, code);
        return;
    }
    key_stroke stroke = key_stroke_for(code);
    uint32_t modifier = stroke.control ? KEY_CONTROL : KEY_LEFT_SHIFT;
    machine_input(m, stroke.shift || stroke.control ? INPUT_KEY_DOWN : INPUT_KEY_UP, modifier);
    machine_input(m, INPUT_KEY_DOWN, stroke.key);
    run_on(m, 0.05);
    machine_input(m, INPUT_KEY_UP, stroke.key);
    machine_input(m, INPUT_KEY_UP, modifier);
    run_on(m, 0.05);
}

/* Text that is not the marker counts only where the firmware answers without an echo. */
static void try_channel(machine *m, channel_name way, uint8_t code, struct trial_outcome *outcome) {
    screen_shape shape = machine_screen_shape(m);
    uint8_t before[BOARD_MAX_ROWS * BOARD_MAX_COLUMNS];
    for (int cell = 0; cell < shape.rows * shape.columns; cell++) {
        before[cell] = machine_screen_cell(m, cell / shape.columns, cell % shape.columns).code;
    }
    machine_listen(m, EVENT_BIT(EVENT_SENT), note_sent, outcome);
    for (int i = 0; i < (code == MARKER ? REPEATS : 1); i++) {
        give(m, way, code);
        run_on(m, 0.1);
    }
    run_on(m, 0.5);
    machine_listen(m, 0, note_sent, outcome);
    for (int cell = 0; cell < shape.rows * shape.columns && !outcome->shown; cell++) {
        uint8_t now = machine_screen_cell(m, cell / shape.columns, cell % shape.columns).code;
        outcome->shown = now != before[cell] && (code == MARKER ? now == MARKER : isalnum(now));
        outcome->row = cell / shape.columns;
    }
}

/* On the last row, where finding the cursor's cell is often slowest. */
static bool loses_text(machine *m) {
    screen_shape shape = machine_screen_shape(m);
    for (int row = 0; row <= shape.rows; row++) {
        give(m, LINE, row ? '\n' : '\r');
        run_on(m, 0.1);
    }
    for (int column = 1; column < shape.columns; column++) {
        give(m, LINE, OTHER_MARKER);
    }
    run_on(m, 1);
    int shown = 0;
    for (int cell = 0; cell < shape.rows * shape.columns; cell++) {
        shown +=
            machine_screen_cell(m, cell / shape.columns, cell % shape.columns).code == OTHER_MARKER;
    }
    return shown > 0 && shown < shape.columns - 1;
}

bool trial_run(const char *board_text, const findings *found, trial_result *result, failure *why) {
    *result = (trial_result){0};
    machine_parts *parts = calloc(1, sizeof *parts);
    if (!parts) {
        return failed(why, "not enough memory");
    }
    memcpy(parts->rom, found->rom.bytes, parts->rom_size = (size_t)found->rom.size);
    machine *m = NULL;
    if (board_file_parse(board_text, "the probed board", &parts->board, why)) {
        parts->switches = board_default_switches(&parts->board);
        m = machine_new(parts, why);
    }
    free(parts);
    if (!m) {
        return false;
    }
    /* Wait states and a real transmitter slow the start down. */
    run_on(m, 1.3 * found->boot_seconds + 1);
    for (int way = 0; way < CHANNEL_COUNT; way++) {
        if (found->wiring.channels[way].present) {
            try_channel(m, (channel_name)way, found->telling_codes[way], &result->ways[way]);
        }
    }
    result->loses_text = found->screen.takes_text && result->ways[LINE].shown && loses_text(m);
    machine_free(m);
    return true;
}
