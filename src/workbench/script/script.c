#include "workbench/script/script.h"

#include "formats/text.h"
#include "workbench/rig/comparison.h"
#include "workbench/rig/quoting.h"
#include "workbench/script/api.h"

#include <stdlib.h>
#include <string.h>

enum { NAME_SIZE = 512, MOST_TESTS = 100000, USUAL_LIMIT = 120, LONGEST_TIME = 1000000 };

static const char chosen_body[] = "the test's function";
static const char chosen_switches[] = "the test's switches";

/* One run of a script's top level: to list its tests, or to run one of them. */
typedef struct script_pass {
    const script_world *world;
    test_announcer *announce;
    void *context;
    int declared;
    int chosen; /* -1 while listing */
    const char *chosen_name;
    bool found, running;
    boot_setup setup;
    double limit;
    test_run *run;
} script_pass;

/* ---- test() ---- */

static machine_fault read_fault(lua_State *L, int index) {
    if (!lua_istable(L, index)) {
        luaL_error(L, "faults must be a list of tables");
    }
    int chip = api_integer_field(L, index, "chip", 0, 7, -1);
    int rom = api_integer_field(L, index, "rom", 0, 0xFFFF, -1);
    int ram = api_integer_field(L, index, "ram", 0, 0xFFFF, -1);
    if (chip >= 0) {
        api_check_fields(L, index, (const char *[]){"chip", NULL});
        return (machine_fault){.kind = FAULT_DRAM_CHIP, .bit = (uint8_t)chip};
    }
    if (rom >= 0) {
        api_check_fields(L, index, (const char *[]){"rom", "flip", NULL});
        return (machine_fault){FAULT_ROM_BYTE, (uint16_t)rom, 0,
                               (uint8_t)api_integer_field(L, index, "flip", 1, 0xFF, 1)};
    }
    if (ram < 0) {
        luaL_error(L, "a fault needs one of ram, chip and rom");
    }
    api_check_fields(L, index, (const char *[]){"ram", "bit", "stuck", NULL});
    return (machine_fault){FAULT_DRAM_BIT, (uint16_t)ram,
                           (uint8_t)api_integer_field(L, index, "bit", 0, 7, 0),
                           (uint8_t)api_integer_field(L, index, "stuck", 0, 1, 0)};
}

static void read_faults(lua_State *L, int options, boot_setup *setup) {
    if (lua_getfield(L, options, "faults") == LUA_TNIL) {
        return;
    }
    int list = lua_gettop(L);
    lua_pushnil(L);
    if (!lua_istable(L, list)) {
        luaL_error(L, "faults must be a list of tables");
    }
    for (; lua_next(L, list); lua_pop(L, 1)) {
        if (setup->fault_count == MACHINE_MAX_FAULTS) {
            luaL_error(L, "there is room for %d faults", MACHINE_MAX_FAULTS);
        }
        setup->faults[setup->fault_count++] = read_fault(L, lua_gettop(L));
    }
}

static boot_setup read_setup(lua_State *L, int options, boot_setup setup) {
    setup.start = api_number_field(L, options, "start", 0, LONGEST_TIME, setup.start);
    setup.seed = (uint32_t)api_number_field(L, options, "seed", 0, UINT32_MAX, setup.seed);
    setup.decay = api_boolean_field(L, options, "decay", setup.decay);
    if (lua_getfield(L, options, "keyboard") != LUA_TNIL) {
        const char *layout = luaL_tolstring(L, -1, NULL);
        setup.keyboard = strcmp(layout, "robotron") == 0 ? KEYBOARD_ROBOTRON : KEYBOARD_STANDARD;
        if (setup.keyboard == KEYBOARD_STANDARD && strcmp(layout, "standard") != 0) {
            luaL_error(L, "keyboard must be \"standard\" or \"robotron\"");
        }
    }
    read_faults(L, options, &setup);
    return setup;
}

static int declare_test(lua_State *L) {
    enum { NAME = 1, OPTIONS, BODY };
    script_pass *pass = sandbox_of(L)->owner;
    char name[NAME_SIZE];
    text_make_safe(luaL_checkstring(L, NAME), name, sizeof name);
    luaL_checktype(L, lua_istable(L, OPTIONS) ? BODY : OPTIONS, LUA_TFUNCTION);
    if (!lua_istable(L, OPTIONS)) {
        luaL_argcheck(L, lua_isnone(L, BODY), BODY, "options go before the function");
        lua_newtable(L);
        lua_insert(L, OPTIONS);
    }
    if (pass->running || pass->declared == MOST_TESTS) {
        return sandbox_end(L, pass->running ? "test() cannot be called inside a test"
                                            : "passed the limit of 100,000 tests in a script");
    }
    if (pass->declared++ != pass->chosen && pass->chosen >= 0) {
        return 0;
    }
    api_check_fields(L, OPTIONS,
                     (const char *[]){"switches", "inferred", "start", "faults", "seed", "decay",
                                      "keyboard", "limit", NULL});
    boot_setup usual = booter_usual(pass->world->boots);
    pass->setup = read_setup(L, OPTIONS, usual);
    pass->limit = api_number_field(L, OPTIONS, "limit", 0, LONGEST_TIME, USUAL_LIMIT);
    bool inferred = api_boolean_field(L, OPTIONS, "inferred", false);
    if (pass->chosen < 0) {
        pass->announce(pass->context,
                       &(test_heading){name, inferred, pass->setup.start == usual.start});
        return 0;
    }
    pass->found = strcmp(name, pass->chosen_name) == 0;
    lua_getfield(L, OPTIONS, "switches");
    lua_setfield(L, LUA_REGISTRYINDEX, chosen_switches);
    lua_pushvalue(L, BODY);
    lua_setfield(L, LUA_REGISTRYINDEX, chosen_body);
    return 0;
}

static int run_top_level(lua_State *L) {
    lua_register(L, "test", declare_test);
    sandbox_run_script(L);
    return 0;
}

bool script_list_tests(const script_world *world, const script_file *script,
                       test_announcer *announce, void *context, failure *why) {
    script_pass pass = {.world = world, .announce = announce, .context = context, .chosen = -1};
    sandbox box = {.script = script, .owner = &pass};
    lua_State *L = sandbox_open(&box);
    if (!L) {
        return failed(why, "not enough memory to read %s", script->path);
    }
    bool ok = sandbox_protect(L, run_top_level);
    if (!ok) {
        const char *message = lua_tostring(L, -1);
        bool names_script = strstr(message, script->name) == message;
        failure_set(why, "%s%s%.*s", names_script ? "" : script->name, names_script ? "" : ": ",
                    (int)strcspn(message, "\n"), message);
    }
    lua_close(L);
    return ok;
}

/* ---- Running one ---- */

/* The switches are read only now, so that a board that lacks one fails that test alone. */
static bool start_terminal(lua_State *L, script_pass *pass, failure *why) {
    const script_world *world = pass->world;
    test_run *run = pass->run;
    if (lua_getfield(L, LUA_REGISTRYINDEX, chosen_switches) != LUA_TNIL &&
        !api_switches(L, -1, &world->parts->board, &pass->setup.switches, why)) {
        return false;
    }
    bool started;
    run->m = booter_start(world->boots, &pass->setup, world->counts, &started, why);
    run->bench = run->cpu.bench = started ? rig_new(run->m, pass->limit, why) : NULL;
    if (run->bench) {
        profile_attach(world->counts, run->m);
        run->result->seconds = -machine_seconds(run->m, machine_now(run->m));
    }
    return run->bench != NULL;
}

static int run_chosen(lua_State *L) {
    sandbox *box = sandbox_of(L);
    script_pass *pass = box->owner;
    run_top_level(L);
    failure why;
    if (!pass->found) {
        return luaL_error(L, "the script does not declare the same tests each time it runs");
    }
    if (!start_terminal(L, pass, &why)) {
        return luaL_error(L, "%s", why.message);
    }
    pass->running = true;
    box->printed = pass->run->result->remarks;
    sandbox_seed(L, pass->chosen_name);
    lua_getfield(L, LUA_REGISTRYINDEX, chosen_body);
    api_push_terminal(L, pass->run);
    lua_call(L, 1, 0);
    return 0;
}

static void report_failure(lua_State *L, test_run *run) {
    FILE *report = run->result->report;
    size_t size;
    const char *message = lua_tolstring(L, -1, &size);
    quote_text(report, message, size);
    fputc('\n', report);
    outcome_fail(run->result, run->m);
    if (run->bench && run->bench->notices) {
        quote_lines(report, "notice: ", run->bench->notices);
    }
    if (run->m && !run->shown && machine_screen_shape(run->m).rows > 0) {
        rig_screen(run->m, false, run->screen);
        screen_show(report, "screen", run->screen);
    }
}

void script_run_test(const script_world *world, const script_file *script, int index,
                     const char *name, outcome *result) {
    test_run *run = calloc(1, sizeof *run);
    script_pass pass = {.world = world, .chosen = index, .chosen_name = name, .run = run};
    sandbox box = {
        .script = script, .printed = index == 0 ? result->remarks : NULL, .owner = &pass};
    lua_State *L = run ? sandbox_open(&box) : NULL;
    if (!L) {
        fputs("not enough memory\n", result->report);
        outcome_fail(result, NULL);
        free(run);
        return;
    }
    run->world = world;
    run->result = result;
    bool passed = sandbox_protect(L, run_chosen);
    if (result->verdict == TEST_SKIPPED) {
        quote_text(result->report, box.cause.message, strlen(box.cause.message));
    } else if (!passed) {
        report_failure(L, run);
    }
    lua_close(L);
    if (run->bench) {
        result->seconds += machine_seconds(run->m, machine_now(run->m));
    }
    profile_detach(world->counts);
    rig_free(run->bench);
    if (run->m) {
        machine_free(run->m);
    }
    free(run);
}
