#include "cli/run_signals.h"

#include <signal.h>

static volatile sig_atomic_t caught;

static void note(int number) {
    caught = number;
}

void run_signals_catch(void) {
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
        struct sigaction old;
        if (sigaction(numbers[i], NULL, &old) == 0 && old.sa_handler == SIG_DFL) {
            sigaction(numbers[i], &(struct sigaction){.sa_handler = note}, NULL);
        }
    }
    signal(SIGPIPE, SIG_IGN);
}

static void quit_if_caught(void *context) {
    if (caught) {
        session_quit(context);
    }
}

/* A feed from an empty pipe waits inside the session, where only a director gets a turn. */
static ticks direct(void *context) {
    quit_if_caught(context);
    return NEVER;
}

void run_signals_watch(session *s) {
    session_add_poller(s, -1, quit_if_caught, s);
    session_direct(s, direct, s);
}

void run_signals_resend(void) {
    if (caught) {
        signal(caught, SIG_DFL);
        raise(caught);
    }
}
