#include "cli/run_host.h"

#include "hosts/feed_host.h"
#include "hosts/serial_port.h"

#include <errno.h>
#include <pwd.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { USUAL_BAUD = 9600 };

/* "" where the board has no such switch. */
static const char *switch_value(const machine *m, const char *name) {
    const board_description *board = &machine_get_parts(m)->board;
    for (int i = 0; i < board->switch_count; i++) {
        const char *value = board_switch_value(&board->switches[i], machine_get_status(m).switches);
        if (value && strcmp(board->switches[i].name, name) == 0) {
            return value;
        }
    }
    return "";
}

/* A program starts while the terminal tests itself, before the firmware has set a speed. */
static double expected_baud(const run_options *options, const machine *m) {
    double choices[] = {options->session.bridge.baud, machine_line_settings(m).rx_baud,
                        strtod(switch_value(m, "rx-baud"), NULL)};
    for (size_t i = 0; i < sizeof choices / sizeof *choices; i++) {
        if (choices[i] > 0) {
            return choices[i];
        }
    }
    return USUAL_BAUD;
}

static char *users_shell(void) {
    char *shell = getenv("SHELL");
    if (shell && *shell) {
        return shell;
    }
    const struct passwd *user = getpwuid(getuid());
    return user && user->pw_shell && *user->pw_shell ? user->pw_shell : "/bin/sh";
}

static host *open_choice(const run_options *options, const host_settings *settings, failure *why) {
    const char *argument = options->host_argument;
    switch (options->choice) {
    case CHOICE_PROGRAM: return program_host_open(options->program, settings, why);
    case CHOICE_SERIAL: return serial_host_open(argument, settings, why);
    case CHOICE_TCP: return tcp_host_open(argument, settings, why);
    case CHOICE_TELNET: return telnet_host_open(argument, settings, why);
    case CHOICE_LISTEN: return listen_host_open(argument, settings, why);
    case CHOICE_PTY: return pty_host_open(argument, settings, why);
    case CHOICE_FEED: return feed_host_open(argument, options->headless, why);
    default: return program_host_open((char *[]){users_shell(), NULL}, settings, why);
    }
}

bool run_host_check(const run_options *options, failure *why) {
    const char *path = options->host_argument;
    if (options->choice == CHOICE_SERIAL) {
        return serial_port_exists(path, why);
    }
    return options->choice != CHOICE_FEED || strcmp(path, "-") == 0 || access(path, R_OK) == 0 ||
           failed(why, "cannot read %s: %s", path, strerror(errno));
}

bool run_host_open(const run_options *options, const run_context *run, const machine *m,
                   host **far_end, failure *why) {
    *far_end = NULL;
    if (options->choice == CHOICE_NONE && options->headless) {
        return true;
    }
    host_settings settings = options->host;
    settings.rows = machine_screen_shape(m).rows;
    settings.columns = machine_screen_shape(m).columns;
    settings.baud = expected_baud(options, m);
    settings.wraps = strcmp(switch_value(m, "wrap"), "on") == 0;
    settings.erase = run->erase;
    settings.once = options->headless && options->plan.ending != END_AT_TIME && !options->reconnect;
    *far_end = open_choice(options, &settings, why);
    return *far_end;
}
