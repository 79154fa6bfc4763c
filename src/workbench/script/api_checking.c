/* The methods that pass or fail a test. */
#include "formats/screen_text.h"
#include "formats/text.h"
#include "workbench/rig/comparison.h"
#include "workbench/rig/quoting.h"
#include "workbench/script/api.h"
#include "workbench/script/values.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

/* A failed check's message, in the making. */
typedef struct complaint {
    FILE *out;
    char *text;
    size_t size;
} complaint;

static FILE *complain(lua_State *L, complaint *c) {
    c->out = open_memstream(&c->text, &c->size);
    if (!c->out) {
        luaL_error(L, "not enough memory");
    }
    return c->out;
}

/* Raises the complaint, unless the check has `passed`. */
static int conclude(lua_State *L, complaint *c, bool passed) {
    fclose(c->out);
    lua_pushlstring(L, c->text, passed ? 0 : c->size);
    free(c->text);
    if (passed) {
        return 0;
    }
    luaL_where(L, 1);
    lua_insert(L, -2);
    lua_concat(L, 2);
    return lua_error(L);
}

static int check_values(lua_State *L, int actual, int expected, const char *what) {
    complaint c;
    fputs(what, complain(L, &c));
    return conclude(L, &c, values_match(L, actual, expected, c.out));
}

static int expect(lua_State *L) {
    api_self(L);
    luaL_checkany(L, 3);
    return check_values(L, 2, 3, lua_type(L, 4) == LUA_TSTRING ? lua_tostring(L, 4) : "value");
}

static int expect_between(lua_State *L) {
    api_self(L);
    double low = luaL_checknumber(L, 3), high = luaL_checknumber(L, 4), value = lua_tonumber(L, 2);
    if (lua_type(L, 2) == LUA_TNUMBER && value >= low && value <= high) {
        return 0;
    }
    const char *what = luaL_optstring(L, 5, "value");
    return luaL_error(L, "%s: expected from %s to %s, got %s", what, lua_tostring(L, 3),
                      lua_tostring(L, 4), luaL_tolstring(L, 2, NULL));
}

/* ---- The screen ---- */

/* A control code in what is expected stands for its glyph, as in screen text. */
static const char *push_visible(lua_State *L, int index) {
    size_t size;
    const char *text = luaL_checklstring(L, index, &size);
    complaint c;
    quote_text(complain(L, &c), text, size);
    fclose(c.out);
    const char *visible = lua_pushstring(L, c.text);
    free(c.text);
    return visible;
}

static const char *push_expected_screen(lua_State *L, int rows) {
    if (!lua_istable(L, 2)) {
        return push_visible(L, 2);
    }
    for (lua_pushnil(L); lua_next(L, 2); lua_pop(L, 1)) {
        lua_Integer row = lua_isinteger(L, -2) ? lua_tointeger(L, -2) : 0;
        if (row < 1 || row > rows || !lua_isstring(L, -1)) {
            luaL_argerror(L, 2, lua_pushfstring(L, "strings for rows 1 to %d expected", rows));
        }
    }
    luaL_Buffer screen;
    luaL_buffinit(L, &screen);
    for (int row = 1; row <= rows; row++) {
        if (lua_rawgeti(L, 2, row) == LUA_TNIL) {
            lua_pop(L, 1);
        } else {
            luaL_addvalue(&screen);
        }
        luaL_addchar(&screen, '\n');
    }
    luaL_pushresult(&screen);
    return push_visible(L, -1);
}

static int check_screen(lua_State *L, test_run *run, const char *expected, bool reverse) {
    rig_screen(run->m, reverse, run->screen);
    int row = screens_differ(expected, run->screen);
    if (row == 0) {
        return 0;
    }
    complaint c;
    fprintf(complain(L, &c), "%s in row %d\n",
            reverse ? "the reverse cells differ" : "the screen differs", row);
    screens_show(c.out, "expected", expected, "actual", run->screen);
    run->shown = !reverse;
    return conclude(L, &c, false);
}

static int expect_cells(lua_State *L, bool reverse) {
    test_run *run = api_self_with_video(L);
    return check_screen(L, run, push_expected_screen(L, machine_screen_shape(run->m).rows),
                        reverse);
}

static int expect_screen(lua_State *L) {
    return expect_cells(L, false);
}

static int expect_reverse(lua_State *L) {
    return expect_cells(L, true);
}

/* Expects the other rows as they are, so that a failure shows the row in its place. */
static int expect_row(lua_State *L) {
    test_run *run = api_self_with_video(L);
    int rows = machine_screen_shape(run->m).rows, wanted = api_integer(L, 2, 1, rows) - 1;
    const char *expected = push_visible(L, 3);
    luaL_argcheck(L, !strchr(expected, '\n'), 3, "one row expected");
    luaL_Buffer screen;
    luaL_buffinit(L, &screen);
    for (int row = 0; row < rows; row++) {
        char text[SCREEN_ROW_SIZE];
        screen_row_text(run->m, row, text);
        luaL_addstring(&screen, row == wanted ? expected : text);
        luaL_addchar(&screen, '\n');
    }
    luaL_pushresult(&screen);
    return check_screen(L, run, lua_tostring(L, -1), false);
}

static const char *push_place(lua_State *L, bool shown, lua_Integer row, lua_Integer column) {
    return shown ? lua_pushfstring(L, "row %I, column %I", row, column)
                 : lua_pushliteral(L, "none");
}

static int expect_cursor(lua_State *L) {
    int row = 0, column = 0;
    bool shown = machine_screen_cursor(api_self_with_video(L)->m, &row, &column);
    luaL_checkany(L, 2);
    const char *expected =
        lua_isnil(L, 2) ? push_place(L, false, 0, 0)
                        : push_place(L, true, luaL_checkinteger(L, 2), luaL_checkinteger(L, 3));
    const char *actual = push_place(L, shown, row + 1, column + 1);
    return strcmp(expected, actual) == 0
               ? 0
               : luaL_error(L, "cursor: expected %s, got %s", expected, actual);
}

/* ---- Expected files ---- */

static void expected_path(lua_State *L, const test_run *run, char path[PATH_MAX]) {
    const script_file *script = sandbox_of(L)->script;
    const char *name = luaL_checkstring(L, 2);
    file_beside(script->path, strcmp(name, "-") == 0 ? "./-" : name, path, PATH_MAX);
    if (run->world->update && file_is_same(path, script->path)) {
        luaL_error(L, "%s is the script itself", path);
    }
}

static int updated(lua_State *L, const test_run *run, bool written, const failure *why) {
    if (!written) {
        return luaL_error(L, "%s", why->message);
    }
    fprintf(run->result->remarks, "updated %s\n", push_visible(L, 2));
    return 0;
}

static int expect_screen_file(lua_State *L) {
    test_run *run = api_self_with_video(L);
    char path[PATH_MAX];
    expected_path(L, run, path);
    bytes file = {0};
    failure why;
    bool found = script_read_beside(sandbox_of(L)->script, lua_tostring(L, 2), &file, &why);
    char *text = found ? text_decode(file.data, file.size) : NULL;
    const char *expected = lua_pushstring(L, text);
    free(text);
    free(file.data);
    if (found && !expected) {
        return luaL_error(L, "%s is not a text file", path);
    }
    rig_screen(run->m, false, run->screen);
    if (run->world->update && (!found || screens_differ(expected, run->screen))) {
        const char *actual = lua_pushfstring(L, "%s\n", run->screen);
        return updated(L, run, file_write(path, actual, strlen(actual), &why), &why);
    }
    return found ? check_screen(L, run, expected, false)
                 : luaL_error(L, "%s (--update writes it)", why.message);
}

/* Looks at each frame of one blink of the cursor, and keeps the nearest as the failure's picture.
 */
static bool match_picture(test_run *run, const png_picture *expected, failure *why) {
    screen_shape shape = machine_screen_shape(run->m);
    if (expected->width != shape.width || expected->height != shape.height) {
        return failed(why, "the picture is %d x %d, and the screen %d x %d", expected->width,
                      expected->height, shape.width, shape.height);
    }
    int frames = machine_get_parts(run->m)->board.video.blink_frames, fewest = INT_MAX;
    png_picture actual, *marked = &run->result->picture;
    for (int frame = 0; frame <= frames && png_picture_of_screen(run->m, &actual, why); frame++) {
        int x, y, count = pictures_differ(expected, &actual, &x, &y);
        if (count < fewest) {
            fewest = count;
            free(marked->pixels);
            *marked = (png_picture){0};
        }
        if (count > 0 && !marked->pixels && pictures_mark(expected, &actual, marked)) {
            failure_set(why,
                        "%d dots differ, the topmost in row %d, column %d; in the saved picture, "
                        "missing dots are red and extra ones green",
                        count, y * shape.rows / shape.height + 1,
                        x * shape.columns / shape.width + 1);
        }
        free(actual.pixels);
        if (count == 0 || !rig_wait(run->bench, 1 / shape.frame_rate)) {
            break;
        }
    }
    return fewest == 0;
}

static int expect_picture(lua_State *L) {
    test_run *run = api_self_with_video(L);
    char path[PATH_MAX];
    expected_path(L, run, path);
    png_picture expected = {0};
    failure why;
    bool found = png_file_read(path, &expected, &why);
    bool same = found && match_picture(run, &expected, &why);
    free(expected.pixels);
    api_insist(L, run);
    if (same) {
        return 0;
    }
    if (run->world->update) {
        free(run->result->picture.pixels);
        run->result->picture = (png_picture){0};
        return updated(L, run, png_file_write_screen(path, run->m, &why), &why);
    }
    return found ? luaL_error(L, "%s: %s", path, why.message)
                 : luaL_error(L, "%s (--update writes it)", why.message);
}

/* ---- Logs and memory ---- */

static int expect_logged(lua_State *L, event_kind kind, const char *what) {
    const rig *bench = api_self(L)->bench;
    luaL_checkstring(L, 2);
    api_push_logged(L, bench, kind);
    return check_values(L, -1, 2, what);
}

static int expect_sent(lua_State *L) {
    return expect_logged(L, EVENT_SENT, "what was sent");
}

static int expect_printed(lua_State *L) {
    return expect_logged(L, EVENT_PRINTED, "what was printed");
}

static int expect_bells(lua_State *L) {
    const rig *bench = api_self(L)->bench;
    luaL_checkinteger(L, 2);
    size_t next = 0;
    lua_Integer count = 0;
    for (double at, length; rig_next_pulse(bench, EVENT_BELL, &next, &at, &length);) {
        count++;
    }
    lua_pushinteger(L, count);
    return check_values(L, -1, 2, "bells");
}

static int expect_writes(lua_State *L) {
    test_run *run = api_self(L);
    cpu_watch_guard(&run->cpu);
    for (int i = 2; i <= lua_gettop(L); i++) {
        luaL_checktype(L, i, LUA_TTABLE);
        lua_rawgeti(L, i, 1);
        lua_rawgeti(L, i, 2);
        lua_Integer first = lua_tointeger(L, -2), last = lua_tointeger(L, -1);
        bool whole = lua_isinteger(L, -2) && lua_isinteger(L, -1);
        luaL_argcheck(L, whole && first >= 0 && first <= last && last <= 0xFFFF, i,
                      "{ first, last } expected, from 0 to 0xFFFF");
        cpu_watch_allow(&run->cpu, (int)first, (int)last);
        lua_pop(L, 2);
    }
    return 0;
}

static int skip(lua_State *L) {
    test_run *run = api_self(L);
    const char *reason = luaL_checkstring(L, 2);
    if (!sandbox_of(L)->ended && run->result->verdict == TEST_PASSED) {
        run->result->verdict = TEST_SKIPPED;
    }
    return sandbox_end(L, reason);
}

const luaL_Reg api_checking[] = {
    {"expect", expect},
    {"expect_between", expect_between},
    {"expect_screen", expect_screen},
    {"expect_reverse", expect_reverse},
    {"expect_row", expect_row},
    {"expect_cursor", expect_cursor},
    {"expect_screen_file", expect_screen_file},
    {"expect_picture", expect_picture},
    {"expect_sent", expect_sent},
    {"expect_printed", expect_printed},
    {"expect_bells", expect_bells},
    {"expect_writes", expect_writes},
    {"skip", skip},
    {NULL, NULL},
};
