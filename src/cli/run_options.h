/* The run command's own options: docs/command-line.md. */
#pragma once

#include "cli/run_extension.h"
#include "hosts/live_hosts.h"
#include "hosts/plan.h"

typedef enum host_choice {
    CHOICE_NONE,
    CHOICE_PROGRAM,
    CHOICE_SERIAL,
    CHOICE_TCP,
    CHOICE_TELNET,
    CHOICE_LISTEN,
    CHOICE_PTY,
    CHOICE_FEED,
} host_choice;

typedef struct output_paths {
    const char *screen, *report, *png, *snapshot; /* written at the end */
    const char *frame_hashes, *printer, *log;     /* written as it goes */
} output_paths;

typedef struct run_options {
    host_choice choice;
    const char *host_argument;
    char **program;
    host_settings host;
    bool reconnect;
    session_settings session;
    plan_settings plan;
    paste_style paste;
    const char *send_file, *snapshot;
    output_paths outputs;
    long printer_speed;
    bool printer_serial;
    bool headless, version;
} run_options;

enum { RUN_OPTION_GROUPS = 3 };

/* Sets the defaults, and gives the groups that change them. */
void run_options_groups(run_options *options, option_group groups[RUN_OPTION_GROUPS]);

/* Takes the program from the operands, and refuses options that do not go together. */
bool run_options_settle(run_options *options, const operand_list *operands, failure *why);
