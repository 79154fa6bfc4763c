/* --debug: reads the debugger's commands while the session's loop goes on. */
#include "cli/run_extension.h"
#include "formats/text.h"
#include "workbench/debugger/console.h"
#include "workbench/debugger/debugger.h"

#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

enum { TURNS_A_POLL = 64, ECHO_SIZE = 512 };

static const char prompt[] = "(vdt40c) ";
static const double HEAD_START_SECONDS = 0.001;

typedef struct debug_state {
    bool wanted;
    session *session;
    source_map map;
    debugger *debugger;
    console *console;
    int always_ready; /* a descriptor that ends the session's sleep at once */
    bool has_head_start;
    char repeated[ECHO_SIZE];
    int line_number;
    bool has_failed;
    failure why;
    struct sigaction old_action;
} debug_state;

static volatile sig_atomic_t interrupted;

static void note_interrupt(int number) {
    (void)number;
    interrupted = true;
}

static const option_spec specs[] = {
    {"debug", NULL, "stop at power-on, and read debugger commands from standard input", 0, 0, true},
    {0},
};

static bool take(void *context, int id, const char *value, failure *why) {
    (void)id;
    (void)value;
    (void)why;
    ((debug_state *)context)->wanted = true;
    return true;
}

static void do_typed_line(debug_state *state, const char *line) {
    if (*line) {
        snprintf(state->repeated, sizeof state->repeated, "%s", debugger_repeats(line) ? line : "");
    }
    failure why;
    if (!debugger_command(state->debugger, *line ? line : state->repeated, &why)) {
        char safe[sizeof why.message];
        text_make_safe(why.message, safe, sizeof safe);
        puts(safe);
    }
}

/* The echo makes the output a transcript. */
static bool do_piped_line(debug_state *state, const char *line, failure *why) {
    char safe[ECHO_SIZE];
    text_make_safe(line, safe, sizeof safe);
    if (line[strspn(line, " \t")]) {
        printf("%s%s\n", prompt, safe);
    }
    state->line_number++;
    return debugger_command(state->debugger, line, why) ||
           failed(why, "--debug: line %d: %s", state->line_number, why->message);
}

/* Returns false where no line has come. */
static bool do_next_line(debug_state *state) {
    const char *line;
    console_result result = console_read(state->console, &line, &state->why);
    if (result == CONSOLE_LINE && console_is_terminal(state->console)) {
        do_typed_line(state, line);
    } else if (result == CONSOLE_LINE) {
        state->has_failed = !do_piped_line(state, line, &state->why);
    }
    state->has_failed |= result == CONSOLE_FAILED;
    if (state->has_failed || result == CONSOLE_END) {
        session_quit(state->session);
    }
    return result != CONSOLE_WAITS;
}

static void poll_debugger(void *context);

/* Returns false where there is nothing to do but wait. */
static bool take_turn(debug_state *state) {
    session *s = state->session;
    debugger_tend(state->debugger);
    if (!debugger_is_running(state->debugger)) {
        session_add_poller(s, STDIN_FILENO, poll_debugger, state);
        return do_next_line(state);
    }
    session_add_poller(s, -1, poll_debugger, state);
    if (state->has_head_start) {
        return false;
    }
    /* A step should not have to wait for the wall clock. */
    state->has_head_start = true;
    const machine *m = session_machine(s);
    return !session_run(s, machine_now(m) + machine_ticks(m, HEAD_START_SECONDS));
}

static void poll_debugger(void *context) {
    debug_state *state = context;
    if (interrupted) {
        interrupted = false;
        state->has_head_start = false;
        console_cancel(state->console);
        debugger_interrupt(state->debugger, "\nInterrupted.");
    }
    bool busy = true;
    for (int turn = 0; busy && turn < TURNS_A_POLL && !session_is_over(state->session); turn++) {
        busy = take_turn(state);
    }
    if (busy) {
        session_add_poller(state->session, state->always_ready, poll_debugger, state);
    }
    fflush(stdout);
}

static ticks wake_at_stop(void *context) {
    debug_state *state = context;
    if (state->has_head_start && !debugger_is_running(state->debugger)) {
        state->has_head_start = false;
        session_add_poller(state->session, state->always_ready, poll_debugger, state);
    }
    return NEVER;
}

static void give_up(void *context) {
    debugger_give_up(((debug_state *)context)->debugger);
}

static bool start(void *context, run_context *run, failure *why) {
    debug_state *state = context;
    if (!state->wanted) {
        return true;
    }
    for (int i = 0; i < run->input_count; i++) {
        if (strcmp(run->inputs[i], "/dev/stdin") == 0) {
            return failed(why, "--debug reads standard input, so no other option can");
        }
    }
    state->console = console_open(prompt, debugger_command_name, why);
    if (!state->console) {
        return false;
    }
    session *s = state->session = run->session;
    const machine_parts *parts = machine_get_parts(session_machine(s));
    if (!source_map_find(run->machine.request.roms[0], parts->rom, parts->rom_size, &state->map,
                         why)) {
        cli_say("no symbols: %s", why->message);
    }
    state->debugger = debugger_new(s, &state->map, stdout, why);
    if (!state->debugger) {
        return false;
    }
    sigaction(SIGINT, NULL, &state->old_action);
    if (console_is_terminal(state->console)) {
        sigaction(SIGINT, &(struct sigaction){.sa_handler = note_interrupt}, NULL);
        puts("\"help\" lists the commands. Ctrl-C stops a run, and Ctrl-D quits.");
    }
    state->always_ready = open("/dev/null", O_RDONLY | O_CLOEXEC);
    session_add_poller(s, state->always_ready, poll_debugger, state);
    session_direct(s, wake_at_stop, state);
    session_on_idle(s, give_up, state);
    return true;
}

static bool finish(void *context, run_context *run, bool started, failure *why) {
    debug_state *state = context;
    if (started && state->wanted) {
        debugger_interrupt(state->debugger, "The run has ended.");
        session_undirect(run->session, wake_at_stop, state);
        sigaction(SIGINT, &state->old_action, NULL);
        close(state->always_ready);
    }
    debugger_free(state->debugger);
    console_close(state->console);
    source_map_free(&state->map);
    return !state->has_failed || failed(why, "%s", state->why.message);
}

const run_extension debug_extension = {
    .state_size = sizeof(debug_state),
    .title = "Debugging",
    .options = specs,
    .take = take,
    .start = start,
    .finish = finish,
};
