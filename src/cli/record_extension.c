/* --record, --coverage and --profile on a live run. */
#include "cli/profile_options.h"
#include "cli/run_extension.h"
#include "workbench/recording/recorder.h"

typedef struct record_state {
    const char *path;
    recorder *recording;
    profile_options profiling;
} record_state;

enum { RECORD, COVERAGE, PROFILE };

static const option_spec specs[] = {
    {"record", "FILE", "record the run, as a test for \"vdt40c test FILE\"", RECORD, 0, true},
    {"coverage", "FILE", "write which source lines ran, for lcov", COVERAGE, 0, true},
    {"profile", "FILE", "write the T-states of each routine and line", PROFILE, 0, true},
    {0},
};

static bool take(void *context, int id, const char *value, failure *why) {
    (void)why;
    record_state *state = context;
    const char **paths[] = {&state->path, &state->profiling.coverage_path,
                            &state->profiling.profile_path};
    *paths[id] = value;
    return true;
}

static bool prepare(void *context, run_context *run, failure *why) {
    (void)why;
    const record_state *state = context;
    run_will_write(run, state->path);
    run_will_write(run, state->profiling.coverage_path);
    run_will_write(run, state->profiling.profile_path);
    return true;
}

static bool start(void *context, run_context *run, failure *why) {
    record_state *state = context;
    machine *m = session_machine(run->session);
    if (!profile_options_open(&state->profiling, machine_get_parts(m), run->machine.request.roms[0],
                              why)) {
        return false;
    }
    if (state->path || state->profiling.counts) {
        session_pin_machine(run->session, state->path ? "--record" : "--coverage or --profile");
    }
    state->recording = state->path ? recorder_start(m, state->path, why) : NULL;
    if (state->path && !state->recording) {
        return false;
    }
    profile_attach(state->profiling.counts, m);
    return true;
}

static bool finish(void *context, run_context *run, bool started, failure *why) {
    record_state *state = context;
    bool ok = !state->recording || recorder_finish(state->recording, why);
    if (started) {
        profile_detach(state->profiling.counts);
        const machine_parts *parts = machine_get_parts(session_machine(run->session));
        ok = profile_options_save(&state->profiling, parts, why) && ok;
    }
    profile_options_close(&state->profiling);
    return ok;
}

const run_extension record_extension = {
    .state_size = sizeof(record_state),
    .title = "Recording and profiling",
    .options = specs,
    .take = take,
    .prepare = prepare,
    .start = start,
    .finish = finish,
};
