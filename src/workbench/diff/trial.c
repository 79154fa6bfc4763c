#include "workbench/diff/trial.h"

#include "board/inspect.h"
#include "hosts/flow_judge.h"

#include <string.h>

/* What a step may take: enough for the slowest line and the slowest printer. */
static const double STEP_SECONDS = 20, BYTE_SECONDS = 0.3;

const int sight_signals[SIGHT_SIGNALS] = {SIGNAL_CURSOR_BLOCK, SIGNAL_VIDEO_OFF,
                                          SIGNAL_VIDEO_REVERSE};

int trial_step_end(const trial *input, int first) {
    int end = first + 1;
    while (input->moves[first].kind == MOVE_BYTE && end < input->count &&
           input->moves[end].kind == MOVE_BYTE) {
        end++;
    }
    return end;
}

bool subject_start(subject *s, booter *boots, const boot_setup *setup, failure *why) {
    bool started;
    memset(s, 0, sizeof *s);
    s->m = booter_start(boots, setup, NULL, &started, why);
    s->bench = s->m ? rig_new(s->m, 0, why) : NULL;
    return s->bench != NULL;
}

void subject_free(subject *s) {
    rig_free(s->bench);
    if (s->m) {
        machine_free(s->m);
    }
    s->m = NULL;
    s->bench = NULL;
}

/* Sends the bytes before move `end` that have not gone yet, and returns whether there were any.
 * With a gap they go one by one, also those that an XOFF held back in an earlier step. */
static bool send_bytes(subject *s, const trial *input, int end, double gap) {
    bool any = false;
    for (; s->next_byte < end && (gap == 0 || s->bench->pending == 0); s->next_byte++) {
        const move *next = &input->moves[s->next_byte];
        if (next->kind == MOVE_BYTE) {
            rig_feed(s->bench, &(uint8_t){(uint8_t)next->value}, 1, 0);
            rig_wait(s->bench, gap);
            any = true;
        }
    }
    return any;
}

static void obey_xoff(rig *bench, bool obeys) {
    bridge *line = session_bridge(bench->session);
    bridge_settings settings = bridge_get_settings(line);
    settings.ignore_xoff = !obeys;
    bridge_configure(line, &settings);
}

/* All but the bytes. trial_script.c writes the same in Lua. */
static void make_step(rig *bench, const move *first) {
    machine *m = bench->m;
    switch (first->kind) {
    case MOVE_DAMAGED:
        rig_feed(bench, &(uint8_t){(uint8_t)first->value}, 1, LINE_FRAMING_ERROR);
        break;
    case MOVE_BREAK: rig_send_break(bench, RIG_BREAK); break;
    case MOVE_PRESS: rig_press(bench, first->keys, first->key_count, RIG_PRESS); break;
    case MOVE_HOLD: rig_press(bench, first->keys, first->key_count, HOLD_SECONDS); break;
    case MOVE_FLIP:
        machine_input(m, INPUT_SWITCHES, machine_get_status(m).switches ^ first->value);
        break;
    case MOVE_PRINTER: rig_plug_printer(bench, first->value, false); break;
    case MOVE_FLOW: obey_xoff(bench, first->value); break;
    case MOVE_CTS: machine_input(m, INPUT_CTS, first->value); break;
    case MOVE_FEED:
        for (int i = 0; i < first->value; i++) {
            rig_feed(bench, "x", 1, 0);
            rig_wait(bench, FEED_GAP);
        }
        break;
    case MOVE_WAIT: rig_wait(bench, first->value / 10.0); break;
    default: break;
    }
}

static void log_byte(byte_log *log, uint8_t value) {
    if (log->size < SIGHT_MAX_BYTES) {
        log->data[log->size++] = value;
    }
}

static bool types_flow_code(const move *step) {
    bool control = false, letter = false;
    for (int i = 0; i < step->key_count; i++) {
        uint8_t code = key_code((key_stroke){step->keys[i], .control = true}, false);
        control |= step->keys[i] == KEY_CONTROL;
        letter |= code == CODE_XON || code == CODE_XOFF;
    }
    return control && letter;
}

static void read_log(sight *seen, const rig *bench, const move *step) {
    seen->sent.size = seen->said.size = seen->printed.size = 0;
    for (size_t i = 0; i < bench->log_count; i++) {
        uint8_t value = bench->log[i].value;
        bool is_flow = (value & 0x7F) == CODE_XON || (value & 0x7F) == CODE_XOFF;
        if (bench->log[i].kind == EVENT_PRINTED) {
            log_byte(&seen->printed, value);
        } else if (bench->log[i].kind == EVENT_SENT) {
            log_byte(&seen->sent, value);
            if (!is_flow || types_flow_code(step)) {
                log_byte(&seen->said, value);
            }
        }
    }
}

static pulses count_pulses(const rig *bench, event_kind kind) {
    pulses found = {0};
    size_t next = 0;
    for (double at, length; rig_next_pulse(bench, kind, &next, &at, &length); found.count++) {
        found.first_length = found.count ? found.first_length : length;
    }
    return found;
}

static void look(subject *s, const move *step) {
    sight *seen = &s->seen;
    machine *m = s->m;
    seen->ready = machine_get_status(m).ready;
    seen->restless = s->bench->broken;
    rig_screen(m, false, seen->screen);
    rig_screen(m, true, seen->reverse);
    bool shown = machine_screen_cursor(m, &seen->row, &seen->column);
    seen->row = shown ? seen->row + 1 : 0;
    seen->column = shown ? seen->column + 1 : 0;
    for (int i = 0; i < SIGHT_SIGNALS; i++) {
        seen->signals[i] = machine_signal(m, sight_signals[i]);
    }
    read_log(seen, s->bench, step);
    seen->held = bridge_get_status(session_bridge(s->bench->session))->held;
    seen->pending = step->kind >= MOVE_FEED ? (int)s->bench->pending : 0;
    seen->bells = count_pulses(s->bench, EVENT_BELL);
    seen->breaks = count_pulses(s->bench, EVENT_SENT_BREAK);
    seen->line = machine_line_settings(m);
}

void subject_step(subject *s, const trial *input, int first, trial_pace pace) {
    rig *bench = s->bench;
    const move *step = &input->moves[first];
    int end = trial_step_end(input, first);
    bool settles = step->kind < MOVE_FEED;
    double allowed = STEP_SECONDS + BYTE_SECONDS * (double)(end - s->next_byte + bench->pending) +
                     (settles ? 0 : step->value / 10.0);
    bench->deadline = machine_now(s->m) + machine_ticks(s->m, allowed);
    rig_forget(bench);
    rig_wait(bench, step->kind == MOVE_WAIT ? 0 : pace.delay);
    make_step(bench, step);
    send_bytes(s, input, end, pace.gap);
    while (settles && rig_settle(bench, RIG_QUIET) && send_bytes(s, input, end, pace.gap)) {
    }
    look(s, step);
}
