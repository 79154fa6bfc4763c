#include "hosts/terminfo.h"

#include "formats/builtin.h"
#include "formats/files.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char prefix[] = "terminfo/";

static bool entry_path(const terminfo_folder *folder, const builtin_file *file,
                       char path[PATH_MAX]) {
    if (strncmp(file->name, prefix, strlen(prefix)) != 0) {
        return false;
    }
    snprintf(path, PATH_MAX, "%s/%s", folder->path, file->name + strlen(prefix));
    return true;
}

/* A search list can hold no path with a colon, and a relative one is lost at the first "cd". */
static bool make_folder_in(const char *parent, terminfo_folder *folder) {
    if (!parent || parent[0] != '/' || strchr(parent, ':')) {
        return false;
    }
    int length = snprintf(folder->path, sizeof folder->path, "%s/vdt40c-XXXXXX", parent);
    return (size_t)length < sizeof folder->path && mkdtemp(folder->path);
}

static bool write_entries(const terminfo_folder *folder) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/v", folder->path);
    bool ok = mkdir(path, 0700) == 0;
    for (const builtin_file *file = builtin_files; ok && file->name; file++) {
        failure why;
        ok = !entry_path(folder, file, path) || file_write(path, file->data, file->size, &why);
    }
    return ok;
}

bool terminfo_offer(terminfo_folder *folder) {
    if (!make_folder_in(getenv("XDG_RUNTIME_DIR"), folder) &&
        !make_folder_in(getenv("TMPDIR"), folder) && !make_folder_in("/tmp", folder)) {
        folder->path[0] = 0;
        return false;
    }
    if (!write_entries(folder)) {
        terminfo_withdraw(folder);
        return false;
    }
    /* An empty item stands for the system's own folders. */
    const char *users = getenv("TERMINFO_DIRS");
    snprintf(folder->dirs, sizeof folder->dirs, "%s:%s", folder->path, users ? users : "");
    return true;
}

void terminfo_withdraw(terminfo_folder *folder) {
    if (!folder->path[0]) {
        return;
    }
    char path[PATH_MAX];
    for (const builtin_file *file = builtin_files; file->name; file++) {
        if (entry_path(folder, file, path)) {
            unlink(path);
        }
    }
    snprintf(path, sizeof path, "%s/v", folder->path);
    rmdir(path);
    rmdir(folder->path);
    folder->path[0] = 0;
}
