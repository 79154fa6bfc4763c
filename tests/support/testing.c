#include "support/testing.h"

#include "formats/board_file.h"
#include "formats/parts.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static machine_parts *empty_parts(void) {
    machine_parts *parts = calloc(1, sizeof *parts);
    if (!parts) {
        abort();
    }
    return parts;
}

machine_parts *default_parts(void) {
    machine_parts *parts = empty_parts();
    failure why;
    if (!parts_load(&(parts_request){0}, parts, &why)) {
        fail_msg("%s", why.message);
    }
    return parts;
}

machine_parts *parts_of(const char *board_text, const uint8_t *rom, size_t rom_size) {
    machine_parts *parts = empty_parts();
    failure why;
    if (!board_file_parse(board_text, "test.ini", &parts->board, &why)) {
        fail_msg("%s", why.message);
    }
    memcpy(parts->rom, rom, rom_size);
    parts->rom_size = rom_size;
    parts->switches = board_default_switches(&parts->board);
    return parts;
}

machine *machine_of(machine_parts *parts) {
    failure why;
    machine *m = machine_new(parts, &why);
    free(parts);
    if (!m) {
        fail_msg("%s", why.message);
    }
    return m;
}

void run_for(machine *m, double seconds) {
    ticks end = machine_now(m) + machine_ticks(m, seconds);
    while (machine_now(m) < end) {
        machine_run(m, end);
    }
}

void run_until_ready(machine *m) {
    for (int i = 0; i < 2000 && !machine_get_status(m).ready; i++) {
        run_for(m, 0.01);
    }
    assert_true(machine_get_status(m).ready);
}

void assert_contains(const char *text, const char *part) {
    if (!strstr(text, part)) {
        fail_msg("\"%s\" is not in \"%s\"", part, text);
    }
}

static char scratch[] = "/tmp/vdt40c-test-XXXXXX";
static pid_t scratch_owner;

static int remove_entry(const char *path, const struct stat *info, int type, struct FTW *walk) {
    (void)info, (void)type, (void)walk;
    return remove(path);
}

static void remove_scratch(void) {
    if (getpid() == scratch_owner) {
        nftw(scratch, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
    }
}

const char *scratch_path(const char *name) {
    static char paths[8][512];
    static unsigned next;
    if (!scratch_owner) {
        assert_non_null(mkdtemp(scratch));
        scratch_owner = getpid();
        atexit(remove_scratch);
    }
    char *path = paths[next++ % 8];
    snprintf(path, sizeof paths[0], "%s/%s", scratch, name);
    return path;
}
