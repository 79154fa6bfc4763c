#include "workbench/script/api.h"

#include "formats/text.h"

#include <math.h>
#include <string.h>

static const char terminal_type[] = "terminal";

static int raise_unknown(lua_State *L, const char *what, const suggestion *guess) {
    return guess->best ? luaL_error(L, "there is no %s \"%s\": did you mean %s?", what, guess->word,
                                    guess->best)
                       : luaL_error(L, "there is no %s \"%s\"", what, guess->word);
}

static int unknown_method(lua_State *L) {
    suggestion guess = {.word = luaL_tolstring(L, 2, NULL)};
    sandbox_push_keys(L, 1);
    for (lua_Integer i = 1; lua_rawgeti(L, -1, i) == LUA_TSTRING; i++) {
        suggestion_offer(&guess, lua_tostring(L, -1));
        lua_pop(L, 1);
    }
    return raise_unknown(L, "method", &guess);
}

void api_push_terminal(lua_State *L, test_run *run) {
    *(test_run **)lua_newuserdatauv(L, sizeof(test_run *), 0) = run;
    luaL_newmetatable(L, terminal_type);
    lua_newtable(L);
    luaL_setfuncs(L, api_driving, 0);
    luaL_setfuncs(L, api_looking, 0);
    luaL_setfuncs(L, api_checking, 0);
    lua_newtable(L);
    lua_pushcfunction(L, unknown_method);
    lua_setfield(L, -2, "__index");
    lua_setmetatable(L, -2);
    lua_setfield(L, -2, "__index");
    lua_setmetatable(L, -2);
}

test_run *api_self(lua_State *L) {
    test_run **self = luaL_testudata(L, 1, terminal_type);
    if (!self) {
        luaL_error(L, "call the terminal's methods with a colon, as in t:send(...)");
        __builtin_unreachable();
    }
    (*self)->shown = false;
    return *self;
}

test_run *api_self_with_video(lua_State *L) {
    test_run *run = api_self(L);
    if (machine_screen_shape(run->m).rows == 0) {
        luaL_error(L, "this board has no video");
    }
    return run;
}

int api_integer(lua_State *L, int index, int low, int high) {
    lua_Integer value = luaL_checkinteger(L, index);
    if (value < low || value > high) {
        luaL_argerror(L, index, lua_pushfstring(L, "%I is not from %d to %d", value, low, high));
    }
    return (int)value;
}

double api_seconds(lua_State *L, int index) {
    double seconds = luaL_checknumber(L, index);
    luaL_argcheck(L, seconds >= 0, index, "seconds must be 0 or more");
    return seconds;
}

int api_signal(lua_State *L, int index, const machine *m) {
    const board_description *board = &machine_get_parts(m)->board;
    suggestion guess = {.word = luaL_checkstring(L, index)};
    for (int signal = 0; signal < board->signal_count; signal++) {
        if (strcasecmp(guess.word, board->signal_names[signal]) == 0) {
            return signal;
        }
        suggestion_offer(&guess, board->signal_names[signal]);
    }
    return raise_unknown(L, "signal", &guess);
}

void api_check_fields(lua_State *L, int index, const char *const *known) {
    luaL_checktype(L, index, LUA_TTABLE);
    sandbox_push_keys(L, index);
    for (lua_Integer i = 1; lua_rawgeti(L, -1, i) != LUA_TNIL; i++) {
        suggestion guess = {.word = luaL_tolstring(L, -1, NULL)};
        const char *const *name = known;
        for (; *name && strcmp(*name, guess.word) != 0; name++) {
            suggestion_offer(&guess, *name);
        }
        if (!*name) {
            raise_unknown(L, "option", &guess);
        }
        lua_pop(L, 2);
    }
    lua_pop(L, 2);
}

bool api_boolean_field(lua_State *L, int index, const char *name, bool fallback) {
    int type = lua_getfield(L, index, name);
    if (type != LUA_TNIL && type != LUA_TBOOLEAN) {
        luaL_error(L, "%s must be true or false", name);
    }
    bool value = type == LUA_TNIL ? fallback : lua_toboolean(L, -1);
    lua_pop(L, 1);
    return value;
}

double api_number_field(lua_State *L, int index, const char *name, double low, double high,
                        double fallback) {
    int type = lua_getfield(L, index, name);
    double value = lua_tonumber(L, -1);
    if (type != LUA_TNIL && !(type == LUA_TNUMBER && value >= low && value <= high)) {
        luaL_error(L, "%s must be a number from %I to %I", name, (lua_Integer)low,
                   (lua_Integer)high);
    }
    lua_pop(L, 1);
    return type == LUA_TNIL ? fallback : value;
}

int api_integer_field(lua_State *L, int index, const char *name, int low, int high, int fallback) {
    double value = api_number_field(L, index, name, low, high, fallback);
    if (value != floor(value)) {
        luaL_error(L, "%s must be a whole number", name);
    }
    return (int)value;
}

static bool set_switch(const board_description *board, const char *name, const char *value,
                       uint16_t *switches, failure *why) {
    if (strcmp(name, "baud") == 0) {
        return board_set_switch(board, "tx-baud", value, switches, why) &&
               board_set_switch(board, "rx-baud", value, switches, why);
    }
    return board_set_switch(board, name, value, switches, why);
}

bool api_switches(lua_State *L, int index, const board_description *board, uint16_t *switches,
                  failure *why) {
    index = lua_absindex(L, index);
    int top = lua_gettop(L);
    bool ok = lua_istable(L, index) || failed(why, "switches must be a table of names and values");
    if (ok) {
        sandbox_push_keys(L, index);
    }
    for (lua_Integer i = 1; ok && lua_rawgeti(L, top + 1, i) != LUA_TNIL; i++) {
        const char *name = luaL_tolstring(L, -1, NULL);
        lua_pushvalue(L, -2);
        lua_rawget(L, index);
        ok = set_switch(board, name, luaL_tolstring(L, -1, NULL), switches, why);
        lua_settop(L, top + 1);
    }
    lua_settop(L, top);
    return ok;
}

void api_push_logged(lua_State *L, const rig *bench, event_kind kind) {
    luaL_Buffer logged;
    luaL_buffinit(L, &logged);
    for (size_t i = 0; i < bench->log_count; i++) {
        if (bench->log[i].kind == kind) {
            luaL_addchar(&logged, (char)bench->log[i].value);
        }
    }
    luaL_pushresult(&logged);
}

void api_insist(lua_State *L, const test_run *run) {
    if (run->bench->broken) {
        sandbox_end(L, run->bench->trouble.message);
    }
}
