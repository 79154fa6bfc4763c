#include "formats/files.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool too_large(const char *path, size_t limit, failure *why) {
    bool megabytes = limit % (1U << 20) == 0;
    return failed(why, "%s is over the limit of %zu %s", path, limit >> (megabytes ? 20 : 10),
                  megabytes ? "MB" : "KB");
}

static bool read_stream(FILE *stream, const char *path, size_t limit, bytes *out, failure *why) {
    struct stat info;
    if (fstat(fileno(stream), &info) == 0 && S_ISREG(info.st_mode) &&
        (uintmax_t)info.st_size > limit) {
        return too_large(path, limit, why);
    }
    for (size_t room = 16384;; room *= 2) {
        uint8_t *grown = realloc(out->data, room + 1);
        if (!grown) {
            return failed(why, "not enough memory to read %s", path);
        }
        out->data = grown;
        out->size += fread(out->data + out->size, 1, room - out->size, stream);
        out->data[out->size] = 0;
        if (ferror(stream)) {
            return failed(why, "cannot read %s: %s", path, strerror(errno));
        }
        if (out->size > limit) {
            return too_large(path, limit, why);
        }
        if (out->size < room) {
            return true;
        }
    }
}

bool file_read(const char *path, size_t limit, bytes *out, failure *why) {
    *out = (bytes){0};
    bool standard = strcmp(path, "-") == 0;
    FILE *stream = standard ? stdin : fopen(path, "rbe");
    if (!stream) {
        return failed(why, "cannot read %s: %s", path, strerror(errno));
    }
    bool ok = read_stream(stream, path, limit, out, why);
    if (!standard) {
        fclose(stream);
    }
    if (!ok) {
        free(out->data);
        *out = (bytes){0};
    }
    return ok;
}

static bool cannot_write(const char *path, failure *why) {
    return failed(why, "cannot write %s: %s", path, strerror(errno));
}

static bool write_all(int descriptor, const uint8_t *data, size_t size) {
    while (size > 0) {
        ssize_t written = write(descriptor, data, size);
        if (written < 0 && errno != EINTR) {
            return false;
        }
        if (written > 0) {
            data += written;
            size -= (size_t)written;
        }
    }
    return true;
}

static bool write_in_place(const char *path, const void *data, size_t size, failure *why) {
    int descriptor = open(path, O_WRONLY | O_APPEND | O_CLOEXEC | O_NOCTTY);
    if (descriptor < 0) {
        return cannot_write(path, why);
    }
    bool ok = write_all(descriptor, data, size) || cannot_write(path, why);
    close(descriptor);
    return ok;
}

/* /dev/stdout and its like may lead to a plain file, which must not be replaced. */
static bool is_written_in_place(const char *path, const struct stat *info) {
    return !S_ISREG(info->st_mode) || strncmp(path, "/dev/std", 8) == 0 ||
           strncmp(path, "/dev/fd/", 8) == 0;
}

bool file_write(const char *path, const void *data, size_t size, failure *why) {
    if (strcmp(path, "-") == 0) {
        return (fwrite(data, 1, size, stdout) == size && fflush(stdout) == 0) ||
               cannot_write("standard output", why);
    }
    struct stat info;
    bool exists = stat(path, &info) == 0;
    if (exists && is_written_in_place(path, &info)) {
        return write_in_place(path, data, size, why);
    }
    if (exists && access(path, W_OK) != 0) {
        return cannot_write(path, why);
    }
    char resolved[PATH_MAX], temporary[PATH_MAX + 32];
    const char *target = exists && realpath(path, resolved) ? resolved : path;
    snprintf(temporary, sizeof temporary, "%s.%ld.part", target, (long)getpid());
    int descriptor = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor < 0) {
        return cannot_write(path, why);
    }
    bool ok = write_all(descriptor, data, size) &&
              (!exists || (fchmod(descriptor, info.st_mode & 0777) == 0 && fsync(descriptor) == 0));
    ok = close(descriptor) == 0 && ok && rename(temporary, target) == 0;
    if (!ok) {
        cannot_write(path, why);
        unlink(temporary);
    }
    return ok;
}

bool file_can_write(const char *path, failure *why) {
    if (strcmp(path, "-") == 0) {
        return true;
    }
    struct stat info;
    if (stat(path, &info) == 0) {
        errno = EISDIR;
        return (!S_ISDIR(info.st_mode) && access(path, W_OK) == 0) || cannot_write(path, why);
    }
    char folder[PATH_MAX];
    file_beside(path, ".", folder, sizeof folder);
    return (errno == ENOENT && *path && access(folder, W_OK) == 0) || cannot_write(path, why);
}

bool file_is_same(const char *a, const char *b) {
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && S_ISREG(first.st_mode) &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

void file_beside(const char *neighbour, const char *name, char *path, size_t size) {
    const char *slash = strrchr(neighbour, '/');
    int folder_length = slash && name[0] != '/' ? (int)(slash - neighbour) + 1 : 0;
    snprintf(path, size, "%.*s%s", folder_length, neighbour, name);
}
