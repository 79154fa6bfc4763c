/* --trace and --vcd. */
#include "cli/run_extension.h"
#include "workbench/traces/instruction_trace.h"
#include "workbench/traces/pin_trace.h"

#include <errno.h>
#include <string.h>

enum { TEXT, VCD, FILE_COUNT, PINS = FILE_COUNT, FROM, TO };

static const double LATEST = 1e7;

typedef struct trace_state {
    const char *paths[FILE_COUNT], *pins;
    double from, to;
    bool has_from, has_to;
    session *session;
    FILE *files[FILE_COUNT];
    enum { BEFORE, TRACING, AFTER } phase;
    source_map map;
    instruction_trace instructions;
    pin_trace dump;
} trace_state;

static const option_spec specs[] = {
    {"trace", "FILE", "write a line for each instruction that runs", TEXT, 0, true},
    {"vcd", "FILE", "write the board's pins, for GTKWave or sigrok", VCD, 0, true},
    {"vcd-pins", "LIST", "which pins, such as txd,rxd or \"cpu.*,hsync\"", PINS, 0, true},
    {"trace-from", "SECONDS", "begin both traces at this emulated time", FROM, 0, true},
    {"trace-to", "SECONDS", "end them at this time", TO, 0, true},
    {0},
};

static bool take(void *context, int id, const char *value, failure *why) {
    trace_state *state = context;
    state->has_from |= id == FROM;
    state->has_to |= id == TO;
    switch (id) {
    case FROM: return argument_real(value, 0, LATEST, &state->from, why);
    case TO: return argument_real(value, 0, LATEST, &state->to, why);
    case PINS: state->pins = value; return true;
    default: state->paths[id] = value; return true;
    }
}

static bool is_wanted(const trace_state *state) {
    return state->paths[TEXT] || state->paths[VCD];
}

static bool prepare(void *context, run_context *run, failure *why) {
    const trace_state *state = context;
    if (state->pins && !state->paths[VCD]) {
        return failed(why, "--vcd-pins needs --vcd FILE");
    }
    if ((state->has_from || state->has_to) && !is_wanted(state)) {
        return failed(why, "--trace-from and --trace-to need --trace FILE or --vcd FILE");
    }
    if (state->has_to && state->to <= state->from) {
        return failed(why, "--trace-to must be later than the trace's start");
    }
    run_will_write(run, state->paths[TEXT]);
    run_will_write(run, state->paths[VCD]);
    return true;
}

static void begin_tracing(trace_state *state) {
    state->phase = TRACING;
    if (state->files[TEXT]) {
        instruction_trace_begin(&state->instructions, session_machine(state->session), &state->map,
                                state->files[TEXT]);
    }
    if (state->files[VCD]) {
        pin_trace_begin(&state->dump, state->files[VCD]);
    }
}

static void end_tracing(trace_state *state) {
    state->phase = AFTER;
    if (state->files[TEXT]) {
        instruction_trace_end(&state->instructions);
    }
    if (state->files[VCD]) {
        pin_trace_end(&state->dump);
    }
}

static ticks direct(void *context) {
    trace_state *state = context;
    const machine *m = session_machine(state->session);
    ticks from = machine_ticks(m, state->from);
    ticks to = state->has_to ? machine_ticks(m, state->to) : NEVER;
    if (state->phase == BEFORE && machine_now(m) >= from) {
        begin_tracing(state);
    }
    if (state->phase == TRACING && machine_now(m) >= to) {
        end_tracing(state);
    }
    if (state->phase == TRACING && state->files[TEXT]) {
        instruction_trace_note(&state->instructions);
    }
    for (int i = 0; i < FILE_COUNT; i++) {
        if (state->files[i] && ferror_unlocked(state->files[i])) {
            session_quit(state->session);
        }
    }
    return state->phase == BEFORE ? from : state->phase == TRACING ? to : NEVER;
}

static bool start(void *context, run_context *run, failure *why) {
    trace_state *state = context;
    machine *m = session_machine(run->session);
    if (!is_wanted(state)) {
        return true;
    }
    if (!pin_trace_choose(&state->dump, m, state->pins, why)) {
        return failed(why, "--vcd-pins: %s", why->message);
    }
    for (int i = 0; i < FILE_COUNT; i++) {
        const char *path = state->paths[i];
        state->files[i] = !path ? NULL : strcmp(path, "-") == 0 ? stdout : fopen(path, "we");
        if (path && !state->files[i]) {
            return failed(why, "cannot write %s: %s", path, strerror(errno));
        }
    }
    const machine_parts *parts = machine_get_parts(m);
    source_map_find(run->machine.request.roms[0], parts->rom, parts->rom_size, &state->map, why);
    state->session = run->session;
    session_pin_machine(run->session, "a trace");
    session_direct(run->session, direct, state);
    return true;
}

static bool close_file(FILE *file, const char *path, failure *why) {
    errno = 0;
    if (ferror(file)) {
        fputc('\n', file); /* to fail again, and learn why */
    }
    bool ok = fflush(file) == 0 && !ferror(file);
    ok = (file == stdout || fclose(file) == 0) && ok;
    /* A reader such as "head" has had all that it wanted. */
    return ok || (file == stdout && errno == EPIPE) ||
           failed(why, "cannot write %s: %s", path, strerror(errno ? errno : EIO));
}

static bool finish(void *context, run_context *run, bool started, failure *why) {
    trace_state *state = context;
    if (started && is_wanted(state)) {
        session_undirect(run->session, direct, state);
        if (state->phase == BEFORE && state->has_from) {
            cli_say("the run ended before --trace-from, so nothing was traced");
        }
        if (state->phase == BEFORE) {
            begin_tracing(state);
        }
        if (state->phase == TRACING) {
            end_tracing(state);
        }
    }
    bool ok = true;
    for (int i = 0; i < FILE_COUNT; i++) {
        ok = (!state->files[i] || close_file(state->files[i], state->paths[i], why)) && ok;
    }
    source_map_free(&state->map);
    return ok;
}

const run_extension trace_extension = {
    .state_size = sizeof(trace_state),
    .title = "Traces",
    .options = specs,
    .take = take,
    .prepare = prepare,
    .start = start,
    .finish = finish,
};
