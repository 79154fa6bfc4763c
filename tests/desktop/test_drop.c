/* Files dropped on the window, which runs here on SDL's dummy display. */
#include "support/testing.h"

#include "cli/run_extension.h"
#include "formats/files.h"

#include <SDL.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

extern const run_extension window_extension;

typedef struct dropper {
    session *session;
    const char *path;
    char message[sizeof(failure)];
    SDL_Event event;
} dropper;

static void drop(void *context) {
    dropper *d = context;
    if (d->path) {
        d->event.drop = (SDL_DropEvent){.type = SDL_DROPFILE, .file = SDL_strdup(d->path)};
        assert_int_equal(SDL_PushEvent(&d->event), 1);
        d->path = NULL;
    } else if (d->message[0]) {
        session_quit(d->session);
    }
}

static void note_message(void *context, const char *message) {
    dropper *d = context;
    snprintf(d->message, sizeof d->message, "%s", message);
}

/* Returns the machine that the window ends with. It begins with wrap on. */
static machine *after_dropping(const char *path, const char *expected_message) {
    run_context run = {.machine = {.switches = {{"wrap", "on"}}, .switch_count = 1}};
    void *state = calloc(1, window_extension.state_size);
    failure why;
    assert_true(window_extension.prepare(state, &run, &why));
    machine *m = machine_options_open(&run.machine, &why);
    run.session = session_new(m, NULL, &(session_settings){.slow_start = true}, &why);
    dropper d = {.session = run.session, .path = path};
    session_add_poller(run.session, -1, drop, &d);
    session_set_teller(run.session, note_message, &d);
    assert_true(window_extension.drive(state, &run, &why));
    window_extension.finish(state, &run, true, &why);
    free(state);
    m = session_machine(run.session);
    session_free(run.session);
    assert_contains(d.message, expected_message);
    return m;
}

static const char *file_of(const char *name, const void *data, size_t size) {
    failure why;
    assert_true(file_write(scratch_path(name), data, size, &why));
    return scratch_path(name);
}

static void a_program_is_loaded_and_the_switches_stay(void **state) {
    const char hex[] = ":03000000C300003A\n:00000001FF\n";
    machine *m = after_dropping(file_of("loop.hex", hex, strlen(hex)), "as the program");
    assert_memory_equal(machine_get_parts(m)->rom, "\xC3\0\0", 3);
    assert_int_equal(machine_get_status(m).switches & 2, 0);
    machine_free(m);
}

static void a_font_is_told_from_a_program(void **state) {
    machine_parts *parts = default_parts();
    parts->chargen['A' * 16] ^= 0x11;
    machine *m = after_dropping(file_of("dump.bin", parts->chargen, 2048), "character generator");
    assert_memory_equal(machine_get_parts(m)->chargen, parts->chargen, 2048);
    assert_memory_equal(machine_get_parts(m)->rom, parts->rom, 2048);
    machine_free(m);
    free(parts);
}

static void a_board_file_brings_its_own_shape(void **state) {
    const char board[] = "[board]\nformat = 1\nname = Bare\n[cpu]\ncrystal = 18000000\n"
                         "[rom program]\nat = 0000\nsize = 256\nimage = halt.bin\n";
    file_of("halt.bin", "\x76\xC3\0\0", 4);
    machine *m = after_dropping(file_of("bare.ini", board, strlen(board)), "as the board");
    assert_int_equal(machine_screen_shape(m).rows, 0);
    machine_free(m);
}

static void a_bad_file_changes_nothing(void **state) {
    const char hex[] = ":03000000C300003B\n:00000001FF\n";
    machine_parts *parts = default_parts();
    machine *m = after_dropping(file_of("bad.hex", hex, strlen(hex)), "checksum");
    assert_memory_equal(machine_get_parts(m)->rom, parts->rom, 2048);
    machine_free(m);
    free(parts);
}

int main(void) {
    setenv("SDL_VIDEODRIVER", "dummy", 1);
    setenv("XDG_CONFIG_HOME", scratch_path("config"), 1);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_program_is_loaded_and_the_switches_stay),
        cmocka_unit_test(a_font_is_told_from_a_program),
        cmocka_unit_test(a_board_file_brings_its_own_shape),
        cmocka_unit_test(a_bad_file_changes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
