/* A local program on a pseudo-terminal.
 *
 * The kernel takes kilobytes of output that a serial driver would still own, which is seconds at
 * the line's speed. Packet mode tells when that driver would stop or discard them. */
#include "hosts/output_filter.h"
#include "hosts/pseudo_terminal.h"
#include "hosts/terminfo.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

enum {
    MOST_READS = 256,  /* in one go, of output that the filter drops */
    LAST_READS = 4096, /* after its end, in case what it left running never stops writing */
    FAREWELL_MILLISECONDS = 200,
};

typedef struct program_host {
    host base;
    pseudo_terminal pty;
    pid_t child; /* 0 once it has ended */
    terminfo_folder terminfo;
    output_filter filter;
    bool unfiltered;
    bool stopped;         /* by a typed Ctrl-S, on a terminal with IXON */
    size_t before_signal; /* output that waited here when a key such as Ctrl-C was typed */
    bool discarding;      /* the kernel has dropped its share of that */
    int reads_since_end;
} program_host;

/* ---- Its output ---- */

static void take_status(program_host *p, uint8_t status) {
    if (status & (TIOCPKT_START | TIOCPKT_STOP)) {
        p->stopped = status & TIOCPKT_STOP;
    }
    if (status & TIOCPKT_FLUSHWRITE && p->before_signal > 0) {
        p->discarding = true;
        p->filter.state = FILTER_TEXT;
    }
}

static size_t take_data(program_host *p, const uint8_t *data, size_t count, line_symbol *symbols) {
    size_t old = count < p->before_signal ? count : p->before_signal;
    size_t skipped = p->discarding ? old : 0;
    p->before_signal -= old;
    p->discarding &= p->before_signal > 0;
    if (p->unfiltered) {
        return host_widen(data + skipped, count - skipped, symbols);
    }
    uint8_t clean[HOST_MOST_ROOM];
    return host_widen(clean, output_filter_run(&p->filter, data + skipped, count - skipped, clean),
                      symbols);
}

static bool is_stopped(const program_host *p) {
    return p->stopped && p->child;
}

static size_t program_read(host *h, line_symbol *symbols, size_t room) {
    program_host *p = (program_host *)h;
    size_t count = 0;
    for (int i = 0; count == 0 && i < MOST_READS && !is_stopped(p) && h->state != HOST_ENDED; i++) {
        uint8_t packet[HOST_MOST_ROOM];
        ssize_t size = read(p->pty.master, packet, room - OUTPUT_FILTER_SLACK);
        if (!p->child && (size <= 0 || ++p->reads_since_end > LAST_READS)) {
            h->state = HOST_ENDED;
        }
        if (size <= 0) {
            break;
        }
        if (packet[0] == TIOCPKT_DATA) {
            count = take_data(p, packet + 1, (size_t)size - 1, symbols);
        } else {
            take_status(p, packet[0]);
        }
    }
    return count;
}

/* ---- Its input ---- */

static bool has_signal_key(const program_host *p, const uint8_t *data, size_t count) {
    struct termios modes;
    if (tcgetattr(p->pty.master, &modes) != 0 || !(modes.c_lflag & ISIG)) {
        return false;
    }
    return memchr(data, modes.c_cc[VINTR], count) || memchr(data, modes.c_cc[VQUIT], count) ||
           memchr(data, modes.c_cc[VSUSP], count);
}

static size_t program_write(host *h, const uint8_t *data, size_t count) {
    program_host *p = (program_host *)h;
    int waiting;
    if (!p->child) {
        return count;
    }
    if (has_signal_key(p, data, count) && ioctl(p->pty.master, FIONREAD, &waiting) == 0) {
        p->before_signal = (size_t)waiting;
    }
    return pseudo_terminal_write(&p->pty, data, count);
}

static void program_set_break(host *h, bool on) {
    if (on) {
        pseudo_terminal_break(&((program_host *)h)->pty);
    }
}

static void program_follow(host *h, const line_settings *line) {
    pseudo_terminal_follow(&((program_host *)h)->pty, line);
}

/* ---- Its life ---- */

static void program_watch(host *h, struct pollfd *wait) {
    program_host *p = (program_host *)h;
    wait->fd = h->state == HOST_ENDED ? -1 : p->pty.master;
    wait->events = (short)((is_stopped(p) ? wait->events & ~POLLIN : wait->events) | POLLPRI);
}

static bool reap(program_host *p) {
    if (p->child && waitpid(p->child, NULL, WNOHANG) != 0) {
        p->child = 0;
    }
    return !p->child;
}

static void program_tend(host *h, double now) {
    (void)now;
    program_host *p = (program_host *)h;
    struct pollfd news = {.fd = p->pty.master, .events = POLLPRI};
    uint8_t status;
    if (poll(&news, 1, 0) > 0 && news.revents & POLLPRI && read(news.fd, &status, 1) == 1) {
        take_status(p, status);
    }
    reap(p);
}

/* Closing the master hangs the line up, and the kernel sends SIGHUP. */
static void program_close(host *h) {
    program_host *p = (program_host *)h;
    pseudo_terminal_close(&p->pty);
    for (int waited = 0; !reap(p) && waited < FAREWELL_MILLISECONDS; waited += 2) {
        poll(NULL, 0, 2);
    }
    terminfo_withdraw(&p->terminfo);
    output_filter_free(&p->filter);
}

static void describe_terminal(const program_host *p, const host_settings *settings) {
    static const char *const of_outer_terminal[] = {
        "LINES",       "COLUMNS", "TERMCAP", "COLORTERM", "TERM_PROGRAM", "TERM_PROGRAM_VERSION",
        "VTE_VERSION", "TMUX",
    };
    for (size_t i = 0; i < sizeof of_outer_terminal / sizeof *of_outer_terminal; i++) {
        unsetenv(of_outer_terminal[i]);
    }
    const char *term = "vt52";
    if (p->terminfo.path[0]) {
        setenv("TERMINFO_DIRS", p->terminfo.dirs, 1);
        term = settings->wraps ? "vdt40c-am" : "vdt40c";
    }
    setenv("TERM", settings->term ? settings->term : term, 1);
}

/* Returns only on failure. */
static void become_program(const program_host *p, char *const *command,
                           const host_settings *settings) {
    sigset_t none;
    sigemptyset(&none);
    for (int number = 1; number < NSIG; number++) {
        signal(number, SIG_DFL);
    }
    sigprocmask(SIG_SETMASK, &none, NULL);
    if (setsid() < 0 || ioctl(p->pty.slave, TIOCSCTTY, 0) != 0) {
        return;
    }
    for (int descriptor = 0; descriptor <= STDERR_FILENO; descriptor++) {
        if (dup2(p->pty.slave, descriptor) < 0 || fcntl(descriptor, F_SETFD, 0) != 0) {
            return;
        }
    }
    describe_terminal(p, settings);
    execvp(command[0], command);
}

/* Returns an errno value or 0. The child reports on a pipe that a successful exec closes. */
static int spawn(program_host *p, char *const *command, const host_settings *settings) {
    int report[2];
    if (ioctl(p->pty.master, TIOCPKT, &(int){1}) != 0 || pipe2(report, O_CLOEXEC) != 0) {
        return errno;
    }
    pid_t child = fork();
    if (child == 0) {
        become_program(p, command, settings);
        int cause = errno;
        _exit(write(report[1], &cause, sizeof cause) < 0 ? 126 : 127);
    }
    int error = child < 0 ? errno : 0;
    p->child = child < 0 ? 0 : child;
    close(report[1]);
    while (read(report[0], &error, sizeof error) < 0 && errno == EINTR) {
    }
    close(report[0]);
    return error;
}

host *program_host_open(char *const *command, const host_settings *settings, failure *why) {
    static const host_methods methods = {.read = program_read,
                                         .write = program_write,
                                         .set_break = program_set_break,
                                         .follow = program_follow,
                                         .watch = program_watch,
                                         .tend = program_tend,
                                         .close = program_close};
    const char *slash = strrchr(command[0], '/');
    program_host *p = host_new(sizeof *p, &methods, slash ? slash + 1 : command[0], why);
    if (!p) {
        return NULL;
    }
    p->base.live = p->base.seven_bits = p->base.is_program = true;
    p->base.state = HOST_CONNECTED;
    p->unfiltered = settings->unfiltered;
    if (pseudo_terminal_open(&p->pty, settings, false, why)) {
        terminfo_offer(&p->terminfo);
        int error = spawn(p, command, settings);
        if (error == 0) {
            return &p->base;
        }
        failure_set(why, "cannot run %s: %s", command[0], strerror(error));
    }
    host_close(&p->base);
    return NULL;
}
