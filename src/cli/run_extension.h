/* How the window, the debugger and the recorders join the run command: each defines one
 * run_extension in a file of its own, and is named in the table of run_extension.c. */
#pragma once

#include "cli/machine_options.h"
#include "hosts/session.h"

enum { RUN_MAX_FILES = 64 };

typedef struct run_context {
    machine_options machine; /* as the command line gave them */
    bool headless;
    paste_style paste; /* --char-delay and --line-delay */
    uint8_t erase;    /* what the key that rubs out sends, for a program's line editing; 0 is DEL */
    session *session; /* from `start` on */
    const char *inputs[RUN_MAX_FILES], *outputs[RUN_MAX_FILES];
    int input_count, output_count;
} run_context;

/* For `prepare`: a file that will be written. Before any is touched, the run is refused if one
 * cannot be written, is named twice or is also an input. NULL is ignored. */
void run_will_write(run_context *run, const char *path);
void run_will_read(run_context *run, const char *path);

/* Makes that check. */
bool run_check_files(const run_context *run, failure *why);

/* Every member may be left out. `state` is `state_size` bytes, zero at first. To be called while
 * the run goes on, use session_add_poller() or listen to the machine. */
typedef struct run_extension {
    size_t state_size;
    const char *title;
    const option_spec *options;
    bool (*take)(void *state, int id, const char *value, failure *why);

    /* After the options, before machine and host exist. It may change `run->machine`. */
    bool (*prepare)(void *state, run_context *run, failure *why);

    /* The files are in order, and no host has been touched: for claiming a display. */
    bool (*acquire)(void *state, run_context *run, failure *why);

    /* The session exists, with any snapshot loaded, and has not run. */
    bool (*start)(void *state, run_context *run, failure *why);

    /* The window's: the loop of hosts/session.h. Not called in a headless run. */
    bool (*drive)(void *state, run_context *run, failure *why);

    /* Called if `prepare` succeeded, in reverse order, also after a failure: `started` says
     * whether this one's `start` succeeded. */
    bool (*finish)(void *state, run_context *run, bool started, failure *why);
} run_extension;

/* Ended by NULL. */
extern const run_extension *const run_extensions[];
