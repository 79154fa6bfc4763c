#include "hosts/pseudo_terminal.h"

#include "hosts/line_speed.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

static bool shape(const pseudo_terminal *pty, const host_settings *settings, bool raw) {
    struct winsize size = {.ws_row = (unsigned short)settings->rows,
                           .ws_col = (unsigned short)settings->columns};
    struct termios modes;
    if (tcgetattr(pty->slave, &modes) != 0) {
        return false;
    }
    modes.c_iflag |= BRKINT;
    if (raw) {
        cfmakeraw(&modes);
    }
    if (settings->erase) {
        modes.c_cc[VERASE] = settings->erase;
    }
    line_speed_set(&modes, settings->baud);
    return tcsetattr(pty->slave, TCSANOW, &modes) == 0 && ioctl(pty->slave, TIOCSWINSZ, &size) == 0;
}

bool pseudo_terminal_open(pseudo_terminal *pty, const host_settings *settings, bool raw,
                          failure *why) {
    *pty = (pseudo_terminal){.slave = -1, .baud = line_speed_nominal(settings->baud)};
    pty->master = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC | O_NONBLOCK);
    if (pty->master >= 0 && grantpt(pty->master) == 0 && unlockpt(pty->master) == 0 &&
        ptsname_r(pty->master, pty->path, sizeof pty->path) == 0) {
        pty->slave = open(pty->path, O_RDWR | O_NOCTTY | O_CLOEXEC);
    }
    if (pty->slave < 0 || !shape(pty, settings, raw)) {
        failure_set(why, "cannot make a pseudo-terminal: %s", strerror(errno));
        pseudo_terminal_close(pty);
        return false;
    }
    return true;
}

/* Only on a change, since the program may be setting its modes at the same moment. */
void pseudo_terminal_follow(pseudo_terminal *pty, const line_settings *line) {
    int baud = line_speed_nominal(line->rx_baud);
    if (baud > 0 && baud != pty->baud) {
        pty->baud = baud;
        line_speed_apply(pty->master, baud);
    }
}

size_t pseudo_terminal_write(const pseudo_terminal *pty, const uint8_t *data, size_t count) {
    ssize_t written = write(pty->master, data, count);
    if (written >= 0) {
        return (size_t)written;
    }
    return errno == EAGAIN || errno == EINTR ? 0 : count;
}

void pseudo_terminal_break(const pseudo_terminal *pty) {
    struct termios modes;
    if (tcgetattr(pty->master, &modes) != 0 || modes.c_iflag & IGNBRK) {
        return;
    }
    if (modes.c_iflag & BRKINT) {
        ioctl(pty->master, TIOCSIG, SIGINT);
    } else {
        pseudo_terminal_write(pty, &(uint8_t){0}, 1);
    }
}

void pseudo_terminal_close(pseudo_terminal *pty) {
    if (pty->slave >= 0) {
        close(pty->slave);
    }
    if (pty->master >= 0) {
        close(pty->master);
    }
    pty->master = pty->slave = -1;
}
