#include "hosts/feed_host.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct feed_host {
    host base;
    int descriptor;
} feed_host;

static size_t feed_read(host *h, line_symbol *symbols, size_t room) {
    struct pollfd file = {.fd = ((feed_host *)h)->descriptor, .events = POLLIN};
    if (h->state == HOST_ENDED || poll(&file, 1, h->live ? 0 : -1) <= 0) {
        return 0;
    }
    uint8_t data[HOST_MOST_ROOM];
    ssize_t count = read(file.fd, data, room);
    if (count > 0) {
        return host_widen(data, (size_t)count, symbols);
    }
    if (count < 0 && (errno == EINTR || errno == EAGAIN)) {
        return 0;
    }
    if (count < 0) {
        host_tell(h, "cannot read %s: %s", h->name, strerror(errno));
        h->broken = true;
    }
    h->state = HOST_ENDED;
    return 0;
}

static void feed_watch(host *h, struct pollfd *wait) {
    wait->fd = h->live && h->state != HOST_ENDED ? ((feed_host *)h)->descriptor : -1;
}

static void feed_close(host *h) {
    close(((feed_host *)h)->descriptor);
}

host *feed_host_open(const char *path, bool patient, failure *why) {
    static const host_methods methods = {
        .read = feed_read, .watch = feed_watch, .close = feed_close};
    bool standard = strcmp(path, "-") == 0;
    const char *name = standard ? "standard input" : path;
    int descriptor = standard ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                              : open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
    if (descriptor < 0) {
        failure_set(why, "cannot read %s: %s", name, strerror(errno));
        return NULL;
    }
    struct stat info = {0};
    feed_host *feed = NULL;
    if (fstat(descriptor, &info) == 0 && S_ISDIR(info.st_mode)) {
        failure_set(why, "cannot read %s: %s", name, strerror(EISDIR));
    } else {
        feed = host_new(sizeof *feed, &methods, name, why);
    }
    if (!feed) {
        close(descriptor);
        return NULL;
    }
    feed->descriptor = descriptor;
    feed->base.state = HOST_CONNECTED;
    feed->base.live = !patient && !S_ISREG(info.st_mode);
    return &feed->base;
}
