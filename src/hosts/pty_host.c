/* A pseudo-terminal behind a symbolic link, for other programs to open like a serial port. */
#include "hosts/pseudo_terminal.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

typedef struct pty_host {
    host base;
    pseudo_terminal pty;
    char link[PATH_MAX]; /* empty until it is made */
    bool once, was_used;
} pty_host;

static bool link_leads_to(const char *link, const char *start, bool exactly) {
    char target[PATH_MAX];
    ssize_t length = readlink(link, target, sizeof target - 1);
    target[length > 0 ? length : 0] = '\0';
    return exactly ? strcmp(target, start) == 0 : strncmp(target, start, strlen(start)) == 0;
}

static size_t pty_read(host *h, line_symbol *symbols, size_t room) {
    pty_host *p = (pty_host *)h;
    uint8_t data[HOST_MOST_ROOM];
    ssize_t count = read(p->pty.master, data, room);
    if (count > 0 || (count < 0 && errno != EIO)) {
        h->state = HOST_CONNECTED;
        p->was_used |= count > 0;
    } else {
        /* A program that only looked, as stty does, was not yet the host. */
        h->state = p->once && p->was_used ? HOST_ENDED : HOST_WAITING;
    }
    return count > 0 ? host_widen(data, (size_t)count, symbols) : 0;
}

/* Keys wait for the first program, but none inherits those that were meant for another. */
static size_t pty_write(host *h, const uint8_t *data, size_t count) {
    pty_host *p = (pty_host *)h;
    struct pollfd other_side = {.fd = p->pty.master};
    if (poll(&other_side, 1, 0) > 0) {
        return p->was_used ? count : 0;
    }
    p->was_used = true;
    return pseudo_terminal_write(&p->pty, data, count);
}

static void pty_set_break(host *h, bool on) {
    if (on && h->state == HOST_CONNECTED) {
        pseudo_terminal_break(&((pty_host *)h)->pty);
    }
}

static void pty_follow(host *h, const line_settings *line) {
    pseudo_terminal_follow(&((pty_host *)h)->pty, line);
}

/* With nobody on the other side the master is always ready, so it is looked at now and then. */
static void pty_watch(host *h, struct pollfd *wait) {
    struct pollfd other_side = {.fd = ((pty_host *)h)->pty.master};
    wait->fd = poll(&other_side, 1, 0) > 0 ? -1 : other_side.fd;
}

static void pty_close(host *h) {
    pty_host *p = (pty_host *)h;
    if (p->link[0] && link_leads_to(p->link, p->pty.path, true)) {
        unlink(p->link);
    }
    pseudo_terminal_close(&p->pty);
}

host *pty_host_open(const char *link, const host_settings *settings, failure *why) {
    static const host_methods methods = {.read = pty_read,
                                         .write = pty_write,
                                         .set_break = pty_set_break,
                                         .follow = pty_follow,
                                         .watch = pty_watch,
                                         .close = pty_close};
    pty_host *p = host_new(sizeof *p, &methods, link, why);
    if (!p) {
        return NULL;
    }
    p->base.live = p->base.own_clock = p->base.seven_bits = true;
    p->once = settings->once;
    /* A run that was killed leaves its link behind. */
    if (link_leads_to(link, "/dev/pts/", false) && access(link, F_OK) != 0 && errno == ENOENT) {
        unlink(link);
    }
    if (pseudo_terminal_open(&p->pty, settings, true, why)) {
        close(p->pty.slave);
        p->pty.slave = -1;
        if (symlink(p->pty.path, link) == 0) {
            snprintf(p->link, sizeof p->link, "%s", link);
            return &p->base;
        }
        failure_set(why, "cannot make the link %s: %s", link,
                    errno == EEXIST ? "something of that name exists" : strerror(errno));
    }
    host_close(&p->base);
    return NULL;
}
