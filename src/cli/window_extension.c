/* The window's part of the run command: its options, the saved settings and dropped files. */
#include "cli/run_extension.h"
#include "desktop/window.h"
#include "formats/dump_health.h"
#include "formats/files.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    OPTION_PHOSPHOR,
    OPTION_PICTURE,
    OPTION_BRIGHTNESS,
    OPTION_SIZE,
    OPTION_FULL_SCREEN,
    OPTION_BELL,
    OPTION_BACKSPACE,
    OPTION_LEGENDS,
    OPTION_NO_SETTINGS,
};

/* All before --no-settings have the name of their setting. */
static const option_spec options[] = {
    {"phosphor", "white|green|amber", "the tube's colour", OPTION_PHOSPHOR, 0, true},
    {"picture", "tube|plain", "with scan lines and glow, or without", OPTION_PICTURE, 0, true},
    {"brightness", "PERCENT", "from 0 to 100; 70 at first", OPTION_BRIGHTNESS, 0, true},
    {"size", "WIDTHxHEIGHT", "of the window", OPTION_SIZE, 0, true},
    {"full-screen", NULL, "fill the display; F11 changes back", OPTION_FULL_SCREEN, 0, true},
    {"bell", "on|off", "whether the bell is heard", OPTION_BELL, 0, true},
    {"backspace", "del|bs", "what the Backspace key sends", OPTION_BACKSPACE, 0, true},
    {"legends", "original|a|b", "the legends of the drawn keyboard", OPTION_LEGENDS, 0, true},
    {"no-settings", NULL, "ignore the saved settings", OPTION_NO_SETTINGS, 0, true},
    {0},
};

typedef enum file_role { ROLE_PROGRAM, ROLE_FONT, ROLE_BOARD, ROLE_COUNT } file_role;

typedef struct window_run_state {
    const char *chosen[OPTION_NO_SETTINGS];
    bool no_settings;
    char settings_path[PATH_MAX];
    window_request request;
    run_context *run;
    char dropped[ROLE_COUNT][PATH_MAX];
} window_run_state;

static bool take(void *context, int id, const char *value, failure *why) {
    window_run_state *state = context;
    if (id == OPTION_NO_SETTINGS) {
        state->no_settings = true;
        return true;
    }
    state->chosen[id] = value ? value : "on";
    return settings_set(&state->request.look, options[id].name, state->chosen[id], why);
}

/* Puts the saved switches before those of the command line, which so have the last word. */
static bool use_saved_switches(const settings *saved, machine_options *wanted, failure *why) {
    if (!saved->switch_count ||
        wanted->switch_count + saved->switch_count > MACHINE_OPTIONS_MAX_SWITCHES) {
        return true;
    }
    machine_parts *parts = malloc(sizeof *parts);
    parts_request quietly = wanted->request;
    quietly.remark = NULL;
    /* Parts that cannot be loaded are reported by the run itself. */
    bool applies =
        parts && parts_load(&quietly, parts, why) && settings_are_for(saved, &parts->board);
    bool ok = !applies || settings_apply_switches(saved, &parts->board, &parts->switches, why);
    free(parts);
    if (applies && ok) {
        memmove(wanted->switches + saved->switch_count, wanted->switches,
                (size_t)wanted->switch_count * sizeof *wanted->switches);
        for (int i = 0; i < saved->switch_count; i++) {
            memcpy(wanted->switches[i].name, saved->switches[i].name, BOARD_NAME_SIZE);
            memcpy(wanted->switches[i].value, saved->switches[i].value, BOARD_NAME_SIZE);
        }
        wanted->switch_count += saved->switch_count;
    }
    return ok;
}

static bool load_settings(window_run_state *state, run_context *run, failure *why) {
    const char *path = state->request.settings_path;
    if (!settings_load(path, &state->request.look, why)) {
        return failed(why, "%s (--no-settings ignores the file)", why->message);
    }
    return use_saved_switches(&state->request.look, &run->machine, why) ||
           failed(why, "%s: %s (--no-settings ignores the file)", path, why->message);
}

static bool prepare(void *context, run_context *run, failure *why) {
    window_run_state *state = context;
    if (run->headless) {
        return true;
    }
    state->request.look = settings_default();
    if (settings_path(state->settings_path, sizeof state->settings_path)) {
        state->request.settings_path = state->settings_path;
        if (!state->no_settings && !load_settings(state, run, why)) {
            return false;
        }
    }
    for (int id = 0; id < OPTION_NO_SETTINGS; id++) {
        if (state->chosen[id]) {
            settings_set(&state->request.look, options[id].name, state->chosen[id], why);
        }
    }
    if (state->request.look.values[SETTING_BACKSPACE] == BACKSPACE_BS) {
        run->erase = '\b';
    }
    return true;
}

static bool acquire(void *context, run_context *run, failure *why) {
    (void)context;
    return run->headless || window_connect(why);
}

static bool role_of(const char *path, file_role *role, failure *why) {
    const char *ending = strrchr(path, '.');
    if (ending && strcasecmp(ending, ".ini") == 0) {
        *role = ROLE_BOARD;
        return true;
    }
    dump *image = malloc(sizeof *image);
    bool ok = image ? dump_read(path, image, why) : failed(why, "not enough memory for %s", path);
    *role = ok && dump_kind_of(image) == DUMP_FONT ? ROLE_FONT : ROLE_PROGRAM;
    free(image);
    return ok;
}

static void name_file(machine_options *wanted, file_role role, const char *path) {
    if (role == ROLE_PROGRAM) {
        wanted->request.roms[0] = path;
        wanted->request.rom_count = 1;
    } else if (role == ROLE_FONT) {
        wanted->request.chargen = path;
    } else {
        wanted->request.board = path;
        wanted->switch_count = 0;
    }
}

static bool replace_machine(session *s, const machine_options *wanted, bool keep_switches,
                            failure *why) {
    machine *old = session_machine(s);
    machine_parts *parts = machine_options_parts(wanted, why);
    if (parts && keep_switches) {
        parts->switches = machine_get_status(old).switches;
    }
    machine *fresh = parts ? machine_new(parts, why) : NULL;
    free(parts);
    bool ok = fresh && session_replace_machine(s, fresh, why);
    machine_free(ok ? old : fresh);
    return ok;
}

static bool load_dropped(void *context, const char *path, failure *why) {
    static const char *const role_names[] = {"program", "character generator", "board"};
    window_run_state *state = context;
    run_context *run = state->run;
    for (int i = 0; i < run->output_count; i++) {
        if (file_is_same(path, run->outputs[i])) {
            return failed(why, "%s is not loaded: this run writes to it", path);
        }
    }
    file_role role;
    if (!role_of(path, &role, why)) {
        return false;
    }
    machine_options wanted = run->machine;
    name_file(&wanted, role, path);
    if (!replace_machine(run->session, &wanted, role != ROLE_BOARD, why)) {
        return false;
    }
    snprintf(state->dropped[role], sizeof state->dropped[role], "%s", path);
    name_file(&run->machine, role, state->dropped[role]);
    session_tell(run->session, "Loaded %s as the %s.", path, role_names[role]);
    return true;
}

static bool drive(void *context, run_context *run, failure *why) {
    window_run_state *state = context;
    state->run = run;
    state->request.paste = run->paste;
    state->request.load = load_dropped;
    state->request.context = state;
    return window_run(run->session, &state->request, why);
}

static bool finish(void *context, run_context *run, bool started, failure *why) {
    (void)context, (void)started, (void)why;
    if (!run->headless) {
        window_disconnect();
    }
    return true;
}

const run_extension window_extension = {
    .state_size = sizeof(window_run_state),
    .title = "The window",
    .options = options,
    .take = take,
    .prepare = prepare,
    .acquire = acquire,
    .drive = drive,
    .finish = finish,
};
