#include "hosts/serial_port.h"

#include "hosts/line_speed.h"

#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <libserialport.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

enum { DRAIN_MILLISECONDS = 300 };

/* ---- Opening ---- */

static bool not_a_port(const char *device, failure *why) {
    return failed(why, "%s is not a serial port; \"vdt40c ports\" lists them", device);
}

static bool busy(const char *device, failure *why) {
    return failed(why, "%s is busy: another program is using it", device);
}

static bool no_permission(const char *device, const struct stat *info, failure *why) {
    const struct group *owners = info->st_gid != 0 ? getgrgid(info->st_gid) : NULL;
    const char *name = owners ? owners->gr_name : "dialout";
    return failed(why,
                  "no permission to open %s: join the group %s (sudo usermod -aG %s $USER) and log "
                  "in again",
                  device, name, name);
}

/* minicom and the UUCP programs lock by a file alone. */
static bool has_lock_file(const char *path) {
    char name[PATH_MAX + 32], text[32] = "";
    snprintf(name, sizeof name, "/var/lock/LCK..%s", strrchr(path, '/') + 1);
    FILE *file = fopen(name, "re");
    if (!file) {
        return false;
    }
    long owner = fgets(text, sizeof text, file) ? strtol(text, NULL, 10) : 0;
    fclose(file);
    return owner > 0 && owner <= INT_MAX && (kill((pid_t)owner, 0) == 0 || errno == EPERM);
}

/* The library neither locks a port nor restores it, so that is done on a descriptor of our own. */
static bool claim(serial_port *port, const char *device, const char *path, failure *why) {
    struct stat info;
    if (stat(path, &info) != 0 || !S_ISCHR(info.st_mode)) {
        return not_a_port(device, why);
    }
    if (has_lock_file(path)) {
        return busy(device, why);
    }
    int descriptor = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (descriptor < 0) {
        return errno == EACCES  ? no_permission(device, &info, why)
               : errno == EBUSY ? busy(device, why)
                                : failed(why, "cannot open %s: %s", device, strerror(errno));
    }
    int exclusive = 0; /* which does not keep root out */
    bool is_terminal = tcgetattr(descriptor, &port->saved) == 0;
    if (!is_terminal || (ioctl(descriptor, TIOCGEXCL, &exclusive) == 0 && exclusive) ||
        flock(descriptor, LOCK_EX | LOCK_NB) != 0) {
        close(descriptor);
        return is_terminal ? busy(device, why) : not_a_port(device, why);
    }
    port->descriptor = descriptor;
    return true;
}

static void open_library(serial_port *port, const char *path) {
    int handle;
    if (sp_get_port_by_name(path, &port->library) != SP_OK) {
        port->library = NULL;
    } else if (sp_open(port->library, SP_MODE_READ_WRITE) != SP_OK) {
        sp_free_port(port->library);
        port->library = NULL;
    } else if (sp_get_port_handle(port->library, &handle) == SP_OK) {
        fcntl(handle, F_SETFD, FD_CLOEXEC);
    }
}

/* The library leaves an inherited CRTSCTS on, cannot report a BREAK or a framing error, and turns
 * IGNPAR back on with every format. */
static bool make_transparent(const serial_port *port) {
    struct termios modes;
    if (tcgetattr(port->descriptor, &modes) != 0) {
        return false;
    }
    modes.c_iflag = PARMRK | INPCK;
    modes.c_oflag &= ~(tcflag_t)OPOST;
    modes.c_lflag &= ~(tcflag_t)(ICANON | ISIG | IEXTEN | ECHO | ECHONL);
    modes.c_cflag = (modes.c_cflag | CLOCAL | CREAD) & ~(tcflag_t)(CRTSCTS | CMSPAR);
    modes.c_cc[VMIN] = modes.c_cc[VTIME] = 0;
    return tcsetattr(port->descriptor, TCSANOW, &modes) == 0;
}

/* The library cannot follow a link such as /dev/serial/by-id/... */
static bool resolve(const char *device, char path[PATH_MAX], failure *why) {
    return realpath(device, path) ||
           failed(why, "cannot open %s: %s; \"vdt40c ports\" lists the ports", device,
                  strerror(errno));
}

bool serial_port_exists(const char *device, failure *why) {
    char path[PATH_MAX];
    return resolve(device, path, why);
}

bool serial_port_open(serial_port *port, const char *device, failure *why) {
    *port = (serial_port){.descriptor = -1};
    char path[PATH_MAX];
    if (!resolve(device, path, why) || !claim(port, device, path, why)) {
        return false;
    }
    open_library(port, path);
    if (!make_transparent(port)) {
        failure_set(why, "cannot set up %s: %s", device, strerror(errno));
        serial_port_close(port);
        return false;
    }
    ioctl(port->descriptor, TIOCEXCL);
    return true;
}

void serial_port_close(serial_port *port) {
    if (port->descriptor < 0) {
        return;
    }
    serial_port_set_break(port, false);
    for (int waited = 0; !serial_port_is_drained(port) && waited < DRAIN_MILLISECONDS;
         waited += 5) {
        poll(NULL, 0, 5);
    }
    if (!serial_port_is_drained(port)) {
        tcflush(port->descriptor, TCOFLUSH); /* or close() would wait for half a minute */
    }
    if (port->library) {
        sp_close(port->library);
        sp_free_port(port->library);
    }
    tcsetattr(port->descriptor, TCSANOW, &port->saved);
    ioctl(port->descriptor, TIOCNXCL);
    close(port->descriptor);
    *port = (serial_port){.descriptor = -1};
}

/* ---- Settings ---- */

static bool set_format_by_library(struct sp_port *library, serial_format format) {
    static const enum sp_parity parities[] = {[PARITY_NONE] = SP_PARITY_NONE,
                                              [PARITY_ODD] = SP_PARITY_ODD,
                                              [PARITY_EVEN] = SP_PARITY_EVEN};
    struct sp_port_config *config;
    if (sp_new_config(&config) != SP_OK) {
        return false;
    }
    sp_set_config_baudrate(config, format.baud);
    sp_set_config_bits(config, format.data_bits);
    sp_set_config_parity(config, parities[format.parity]);
    sp_set_config_stopbits(config, format.stop_bits);
    /* SP_FLOWCONTROL_NONE would also raise DTR and RTS, which are the terminal's to set. */
    sp_set_config_xon_xoff(config, SP_XONXOFF_DISABLED);
    bool ok = sp_set_config(library, config) == SP_OK;
    sp_free_config(config);
    return ok;
}

static bool set_format_by_termios(int descriptor, serial_format format) {
    static const tcflag_t sizes[] = {CS5, CS6, CS7, CS8};
    static const tcflag_t parities[] = {[PARITY_ODD] = PARENB | PARODD, [PARITY_EVEN] = PARENB};
    struct termios modes;
    if (tcgetattr(descriptor, &modes) != 0) {
        return false;
    }
    modes.c_cflag &= ~(tcflag_t)(CSIZE | PARENB | PARODD | CSTOPB);
    modes.c_cflag |= sizes[(format.data_bits - 5) & 3] | parities[format.parity] |
                     (format.stop_bits == 2 ? CSTOPB : 0);
    line_speed_set(&modes, format.baud);
    return tcsetattr(descriptor, TCSANOW, &modes) == 0;
}

bool serial_port_set_format(serial_port *port, serial_format format) {
    bool ok = port->library ? set_format_by_library(port->library, format)
                            : set_format_by_termios(port->descriptor, format);
    return make_transparent(port) && ok;
}

void serial_port_set_lines(serial_port *port, bool dtr, bool rts) {
    if (port->library) {
        sp_set_dtr(port->library, dtr ? SP_DTR_ON : SP_DTR_OFF);
        sp_set_rts(port->library, rts ? SP_RTS_ON : SP_RTS_OFF);
        make_transparent(port);
    } else {
        ioctl(port->descriptor, dtr ? TIOCMBIS : TIOCMBIC, &(int){TIOCM_DTR});
        ioctl(port->descriptor, rts ? TIOCMBIS : TIOCMBIC, &(int){TIOCM_RTS});
    }
}

void serial_port_get_lines(serial_port *port, bool *cts, bool *dsr) {
    enum sp_signal signals;
    int lines;
    if (port->library && sp_get_signals(port->library, &signals) == SP_OK) {
        *cts = signals & SP_SIG_CTS;
        *dsr = signals & SP_SIG_DSR;
    } else if (!port->library && ioctl(port->descriptor, TIOCMGET, &lines) == 0) {
        *cts = lines & TIOCM_CTS;
        *dsr = lines & TIOCM_DSR;
    }
}

/* ---- Traffic ---- */

bool serial_port_is_drained(serial_port *port) {
    int waiting = 0;
    return ioctl(port->descriptor, TIOCOUTQ, &waiting) != 0 || waiting == 0;
}

void serial_port_set_break(serial_port *port, bool on) {
    if (port->library) {
        (on ? sp_start_break : sp_end_break)(port->library);
    } else {
        ioctl(port->descriptor, on ? TIOCSBRK : TIOCCBRK);
    }
}

/* The library calls a full queue a failure. */
static int count_or_gone(ssize_t result) {
    return result >= 0 ? (int)result : errno == EAGAIN || errno == EINTR ? 0 : -1;
}

int serial_port_read(serial_port *port, uint8_t *data, size_t room) {
    return count_or_gone(port->library ? sp_nonblocking_read(port->library, data, room)
                                       : read(port->descriptor, data, room));
}

int serial_port_write(serial_port *port, const uint8_t *data, size_t count) {
    return count_or_gone(port->library ? sp_nonblocking_write(port->library, data, count)
                                       : write(port->descriptor, data, count));
}

/* After an unplug, reads return nothing, just as on an idle line. */
bool serial_port_is_gone(serial_port *port) {
    struct pollfd device = {.fd = port->descriptor};
    return poll(&device, 1, 0) > 0;
}
