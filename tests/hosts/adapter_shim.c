#include "hosts/adapter_shim.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

/* Each stand-in gets the C library's name by an assembler label. */
#define STANDS_IN_FOR(name) __asm__(name) __attribute__((visibility("default")))

int shim_lstat(const char *path, struct stat *info) STANDS_IN_FOR("lstat");
int shim_lxstat(int version, const char *path, struct stat *info) STANDS_IN_FOR("__lxstat");
ssize_t shim_readlink(const char *path, char *target, size_t size) STANDS_IN_FOR("readlink");
FILE *shim_fopen(const char *path, const char *mode) STANDS_IN_FOR("fopen");
int shim_ioctl(int descriptor, unsigned long request, ...) STANDS_IN_FOR("ioctl");

adapter_state adapter;

static bool is_in_sysfs(const char *path) {
    static const char start[] = "/sys/class/tty/pts/";
    return adapter.active && strncmp(path, start, sizeof start - 1) == 0;
}

int shim_lstat(const char *path, struct stat *info) {
    if (!is_in_sysfs(path)) {
        return fstatat(AT_FDCWD, path, info, AT_SYMLINK_NOFOLLOW);
    }
    *info = (struct stat){.st_mode = S_IFLNK};
    return 0;
}

int shim_lxstat(int version, const char *path, struct stat *info) {
    (void)version;
    return shim_lstat(path, info);
}

ssize_t shim_readlink(const char *path, char *target, size_t size) {
    if (!is_in_sysfs(path)) {
        return readlinkat(AT_FDCWD, path, target, size);
    }
    adapter.look_ups++;
    return snprintf(target, size, "../../devices/%s/tty", adapter.sysfs ? "usb1" : "platform");
}

FILE *shim_fopen(const char *path, const char *mode) {
    FILE *(*real)(const char *, const char *) = dlsym(RTLD_NEXT, "fopen");
    char stand_in[1024];
    if (is_in_sysfs(path) && adapter.sysfs) {
        snprintf(stand_in, sizeof stand_in, "%s%s", adapter.sysfs, strrchr(path, '/'));
        path = stand_in;
    }
    return real(path, mode);
}

int shim_ioctl(int descriptor, unsigned long request, ...) {
    va_list arguments;
    va_start(arguments, request);
    int *value = va_arg(arguments, int *);
    va_end(arguments);
    switch (adapter.active ? request : 0) {
    case TIOCMGET: *value = adapter.modem_lines; return 0;
    case TIOCMBIS: adapter.modem_lines |= *value; return 0;
    case TIOCMBIC: adapter.modem_lines &= ~*value; return 0;
    case TIOCOUTQ: *value = adapter.output_waiting; return 0;
    case TIOCSBRK:
    case TIOCCBRK:
        adapter.breaking = request == TIOCSBRK;
        adapter.breaks += adapter.breaking;
        return 0;
    default: return (int)syscall(SYS_ioctl, descriptor, request, value);
    }
}
