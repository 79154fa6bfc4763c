/* vdt40c without a subcommand: the terminal itself. */
#include "cli/commands.h"
#include "cli/run_host.h"
#include "cli/run_outputs.h"
#include "cli/run_signals.h"
#include "formats/snapshot.h"
#include "hosts/send_file.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

enum { MAX_EXTENSIONS = 8, USUAL_PRINTER_SPEED = 2000 };

static const char introduction[] =
    "Examples:\n"
    "  vdt40c                                     your shell, in a window\n"
    "  vdt40c -- nano notes.txt                   a program of your choice\n"
    "  vdt40c --serial /dev/ttyUSB0 --baud 1200   a real computer\n"
    "  vdt40c --telnet localhost:2323             or --tcp, --listen, --pty\n"
    "  vdt40c --headless --feed FILE --screen -   also --keys, --report, --png\n"
    "\n"
    "Usage: vdt40c [OPTIONS] [-- PROGRAM [ARG...]]\n";

static const char conclusion[] =
    "Commands, each with its own --help:\n"
    "  ports  list serial ports    info  check a dump       probe  find its wiring\n"
    "  test   run firmware tests   diff  compare two ROMs   asm, disasm, bench\n";

typedef struct extension_use {
    const run_extension *is;
    void *state;
    bool prepared, started;
} extension_use;

typedef struct run_command {
    run_context context;
    run_options options;
    extension_use extensions[MAX_EXTENSIONS];
    int extension_count;
    option_group groups[1 + RUN_OPTION_GROUPS + MAX_EXTENSIONS + 1];
    char board_images[2][PATH_MAX];
    machine *m; /* until the session has it */
    plan *directions;
    run_outputs outputs;
    bool host_is_live;
} run_command;

static bool gather_options(run_command *run) {
    option_group *group = run->groups;
    *group++ = machine_options_group(&run->context.machine);
    run_options_groups(&run->options, group);
    group += RUN_OPTION_GROUPS;
    for (int i = 0; i < MAX_EXTENSIONS && run_extensions[i]; i++) {
        const run_extension *is = run_extensions[i];
        void *state = calloc(1, is->state_size + 1);
        if (!state) {
            return false;
        }
        run->extensions[run->extension_count++] = (extension_use){.is = is, .state = state};
        if (is->options) {
            *group++ = (option_group){is->title, is->options, is->take, state};
        }
    }
    return true;
}

/* ---- Before anything is touched ---- */

static bool prepare_extensions(run_command *run, failure *why) {
    run->context.headless = run->options.headless;
    run->context.paste = run->options.plan.text_style = run->options.paste;
    for (extension_use *e = run->extensions; e < run->extensions + run->extension_count; e++) {
        e->prepared = !e->is->prepare || e->is->prepare(e->state, &run->context, why);
        if (!e->prepared) {
            return false;
        }
    }
    return true;
}

/* Nobody holds the keys that were down then, and the switches named now win over the saved ones. */
static bool resume(machine *m, const char *snapshot, const machine_options *chosen, failure *why) {
    if (!snapshot_load(m, snapshot, why)) {
        return false;
    }
    const board_description *board = &machine_get_parts(m)->board;
    for (int key = 0; key <= UINT8_MAX; key++) {
        if (key_exists(board->keyboard, key)) {
            machine_input(m, INPUT_KEY_UP, (uint32_t)key);
        }
    }
    uint16_t switches = machine_get_status(m).switches;
    for (int i = 0; i < chosen->switch_count; i++) {
        const struct switch_choice *choice = &chosen->switches[i];
        if (!board_set_switch(board, choice->name, choice->value, &switches, why)) {
            return false;
        }
    }
    machine_input(m, INPUT_SWITCHES, switches);
    return true;
}

static bool build_machine(run_command *run, failure *why) {
    const run_options *options = &run->options;
    run->m = machine_options_open(&run->context.machine, why);
    if (!run->m ||
        (options->snapshot && !resume(run->m, options->snapshot, &run->context.machine, why))) {
        return false;
    }
    return !options->outputs.png || machine_screen_shape(run->m).width > 0 ||
           failed(why, "--png: this board has no video");
}

static void declare_inputs(run_command *run) {
    run_context *context = &run->context;
    const run_options *options = &run->options;
    const parts_request *request = &context->machine.request;
    const board_description *board = &machine_get_parts(run->m)->board;
    const char *images[] = {board->rom_image, board->chargen_image};
    for (int i = 0; request->board && i < 2; i++) {
        file_beside(request->board, images[i], run->board_images[i], PATH_MAX);
        run_will_read(context, run->board_images[i]);
    }
    run_will_read(context, options->send_file);
    if (options->choice == CHOICE_FEED || options->choice == CHOICE_PROGRAM) {
        run_will_read(context, options->host_argument);
    }
    /* Saving over the snapshot that was loaded is how a run is carried on. */
    if (options->snapshot && !(options->outputs.snapshot &&
                               file_is_same(options->snapshot, options->outputs.snapshot))) {
        run_will_read(context, options->snapshot);
    }
}

static bool check_files(run_command *run, failure *why) {
    run_options *options = &run->options;
    declare_inputs(run);
    run_outputs_declare(&options->outputs, &run->context);
    options->plan.text_style.keep_controls = true;
    return run_host_check(options, why) && run_check_files(&run->context, why) &&
           (!options->send_file || send_file_read(options->send_file, &options->plan.text, why));
}

static bool acquire_for_extensions(run_command *run, failure *why) {
    for (extension_use *e = run->extensions; e < run->extensions + run->extension_count; e++) {
        if (e->is->acquire && !e->is->acquire(e->state, &run->context, why)) {
            return false;
        }
    }
    return true;
}

/* ---- The run ---- */

static void say(void *context, const char *message) {
    (void)context;
    cli_say("%s", message);
}

static plan_ending ending_for(const run_options *options, const host *far_end) {
    if (options->plan.ending == END_AT_TIME) {
        return END_AT_TIME;
    }
    return options->headless                ? END_WHEN_IDLE
           : far_end && far_end->is_program ? END_WITH_HOST
                                            : END_NEVER;
}

static bool connect_host(run_command *run, failure *why) {
    run_options *options = &run->options;
    host *far_end;
    /* A port or a link must be put right from its first moment; a slow call may just be killed. */
    if (options->choice != CHOICE_TCP && options->choice != CHOICE_TELNET) {
        run_signals_catch();
    }
    if (!run_host_open(options, &run->context, run->m, &far_end, why)) {
        return false;
    }
    run_signals_catch();
    run->host_is_live = far_end && far_end->live;
    if (options->headless && !run->host_is_live && options->session.speed == 0 &&
        !options->session.slow_start) {
        options->session.speed = INFINITY;
    }
    options->plan.ending = ending_for(options, far_end);
    options->plan.after_feed = options->choice == CHOICE_FEED;
    session *s = run->context.session = session_new(run->m, far_end, &options->session, why);
    if (!s) {
        return false;
    }
    session_set_teller(s, say, NULL);
    run_signals_watch(s);
    run->directions = plan_new(s, &options->plan, why);
    return run->directions;
}

static bool start_extensions(run_command *run, failure *why) {
    for (extension_use *e = run->extensions; e < run->extensions + run->extension_count; e++) {
        e->started = !e->is->start || e->is->start(e->state, &run->context, why);
        if (!e->started) {
            return false;
        }
    }
    return true;
}

/* After the extensions have started, so that a recording has it. A snapshot may have had one. */
static void plug_printer(const run_command *run) {
    const run_options *options = &run->options;
    uint32_t speed =
        options->printer_speed ? (uint32_t)options->printer_speed : USUAL_PRINTER_SPEED;
    uint32_t printer = speed | (options->printer_serial ? PRINTER_SERIAL : 0);
    if (options->outputs.printer || options->snapshot) {
        session_plug_printer(run->context.session, options->outputs.printer ? printer : 0);
    }
}

static bool drive(run_command *run, failure *why) {
    session *s = run->context.session;
    plug_printer(run);
    if (run->options.headless) {
        for (session_advance(s); !session_is_over(s); session_advance(s)) {
            session_wait(s, INFINITY, -1);
        }
        return true;
    }
    for (extension_use *e = run->extensions; e < run->extensions + run->extension_count; e++) {
        if (e->is->drive) {
            return e->is->drive(e->state, &run->context, why);
        }
    }
    return failed(why, "this build has no window; use --headless");
}

static bool run_terminal(run_command *run, failure *why) {
    return prepare_extensions(run, why) && build_machine(run, why) && check_files(run, why) &&
           acquire_for_extensions(run, why) && connect_host(run, why) &&
           start_extensions(run, why) &&
           run_outputs_begin(&run->outputs, &run->options.outputs, run->context.session, why) &&
           drive(run, why) && run_outputs_write(&run->outputs, why);
}

/* ---- After it ---- */

/* Of several failures, the first is the one to tell. */
static bool wind_up(run_command *run, bool ok, failure *why) {
    failure later_one;
    for (int i = run->extension_count - 1; i >= 0; i--) {
        const extension_use *e = &run->extensions[i];
        if (e->prepared && e->is->finish) {
            ok &= e->is->finish(e->state, &run->context, e->started, ok ? why : &later_one);
        }
    }
    return run_outputs_close(&run->outputs, ok ? why : &later_one) && ok;
}

static void release(run_command *run) {
    if (run->context.session) {
        run->m = session_machine(run->context.session);
    }
    session_free(run->context.session);
    plan_free(run->directions);
    if (run->m) {
        machine_free(run->m);
    }
    for (int i = 0; i < run->extension_count; i++) {
        free(run->extensions[i].state);
    }
    free(run->options.plan.text.data);
    free(run);
}

static int execute(run_command *run, int argc, char **argv) {
    command_spec command = {"vdt40c", introduction, run->groups, conclusion};
    operand_list operands;
    int status;
    if (!arguments_parse(&command, argc, argv, &operands, &status)) {
        return status;
    }
    if (run->options.version) {
        puts("vdt40c " VDT40C_VERSION);
        return EXIT_OK;
    }
    failure why;
    bool ok = run_options_settle(&run->options, &operands, &why) && run_terminal(run, &why);
    if (!wind_up(run, ok, &why)) {
        return cli_refuse("%s", why.message);
    }
    const host *far_end = session_host(run->context.session);
    return far_end && far_end->broken ? EXIT_BAD_INPUT : EXIT_OK;
}

int command_run(int argc, char **argv) {
    run_command *run = calloc(1, sizeof *run);
    if (!run) {
        return cli_refuse("not enough memory to start");
    }
    int status =
        gather_options(run) ? execute(run, argc, argv) : cli_refuse("not enough memory to start");
    /* With a live host, a signal is an ordinary way to end; without, the run was cut short. */
    bool signal_is_failure = !run->host_is_live;
    release(run);
    if (signal_is_failure) {
        run_signals_resend();
    }
    return status;
}
