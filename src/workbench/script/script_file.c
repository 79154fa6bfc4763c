#include "workbench/script/script_file.h"

#include "formats/builtin.h"
#include "formats/text.h"
#include "workbench/recording/recording.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { SCRIPT_LIMIT = 4 * 1024 * 1024, DATA_LIMIT = 64 * 1024 * 1024 };

static const char suite_folder[] = "vdt40c/tests/";

static bool has_suffix(const char *name, const char *suffix) {
    const char *dot = strrchr(name, '.');
    return dot && strcasecmp(dot, suffix) == 0;
}

void script_decode(bytes *source) {
    char *text = text_decode(source->data, source->size);
    if (text) {
        free(source->data);
        *source = (bytes){(uint8_t *)text, strlen(text)};
    }
    if (source->data[0] == '#') {
        memset(source->data, ' ', strcspn((char *)source->data, "\n"));
    }
}

static bool read_builtin(const char *name, bytes *out, failure *why) {
    const builtin_file *file = builtin_find(name);
    if (!file) {
        return failed(why, "%s is not built in", name);
    }
    *out = (bytes){malloc(file->size + 1), file->size};
    if (!out->data) {
        return failed(why, "not enough memory to read %s", name);
    }
    memcpy(out->data, file->data, file->size + 1);
    return true;
}

bool script_read_beside(const script_file *script, const char *name, bytes *out, failure *why) {
    char path[PATH_MAX];
    file_beside(script->path, strcmp(name, "-") == 0 ? "./-" : name, path, sizeof path);
    return script->is_builtin ? read_builtin(path, out, why)
                              : file_read(path, DATA_LIMIT, out, why);
}

static script_file *append(script_list *list, const char *path, failure *why) {
    script_file *grown = realloc(list->files, ((size_t)list->count + 1) * sizeof *grown);
    char *copy = grown ? strdup(path) : NULL;
    list->files = grown ? grown : list->files;
    if (!copy) {
        failure_set(why, "not enough memory to read %s", path);
        return NULL;
    }
    grown[list->count] = (script_file){.path = copy, .name = copy};
    return &grown[list->count++];
}

static bool add_file(script_list *list, const char *path, failure *why) {
    script_file *file = append(list, path, why);
    if (!file) {
        return false;
    }
    file->is_recording = recording_is_at(path);
    if (file->is_recording) {
        return true;
    }
    if (!file_read(path, SCRIPT_LIMIT, &file->source, why)) {
        return false;
    }
    script_decode(&file->source);
    return !memchr(file->source.data, 0, file->source.size) ||
           failed(why, "%s is neither a Lua script nor a recording", path);
}

static int is_test_file(const struct dirent *entry) {
    return entry->d_name[0] != '.' &&
           (has_suffix(entry->d_name, ".lua") || has_suffix(entry->d_name, ".rec"));
}

static int by_name(const struct dirent **a, const struct dirent **b) {
    return strcmp((*a)->d_name, (*b)->d_name);
}

static bool add_folder(script_list *list, const char *folder, failure *why) {
    struct dirent **entries;
    int count = scandir(folder, &entries, is_test_file, by_name);
    if (count < 0) {
        return failed(why, "cannot read %s: %s", folder, strerror(errno));
    }
    bool ok = count > 0 || failed(why, "%s has no .lua or .rec files", folder);
    const char *slash = folder[strlen(folder) - 1] == '/' ? "" : "/";
    for (int i = 0; i < count; i++) {
        char path[PATH_MAX];
        snprintf(path, sizeof path, "%s%s%s", folder, slash, entries[i]->d_name);
        ok = ok && add_file(list, path, why);
        if (ok) {
            script_file *added = &list->files[list->count - 1];
            added->name = strrchr(added->path, '/') + 1;
        }
        free(entries[i]);
    }
    free(entries);
    return ok;
}

bool script_list_add(script_list *list, const char *path, failure *why) {
    struct stat info;
    bool is_folder = stat(path, &info) == 0 && S_ISDIR(info.st_mode);
    return is_folder ? add_folder(list, path, why) : add_file(list, path, why);
}

bool script_list_add_builtin(script_list *list, failure *why) {
    size_t prefix = sizeof suite_folder - 1;
    for (const builtin_file *builtin = builtin_files; builtin->name; builtin++) {
        if (strncmp(builtin->name, suite_folder, prefix) != 0 ||
            strchr(builtin->name + prefix, '/') || !has_suffix(builtin->name, ".lua")) {
            continue;
        }
        script_file *file = append(list, builtin->name, why);
        if (!file || !read_builtin(builtin->name, &file->source, why)) {
            return false;
        }
        file->name += prefix;
        file->is_builtin = true;
    }
    return true;
}

void script_list_free(script_list *list) {
    for (int i = 0; i < list->count; i++) {
        free(list->files[i].path);
        free(list->files[i].source.data);
    }
    free(list->files);
    *list = (script_list){0};
}
