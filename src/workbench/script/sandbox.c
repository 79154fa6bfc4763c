#include "workbench/script/sandbox.h"

#include "chips/random.h"
#include "workbench/rig/quoting.h"

#include <lualib.h>
#include <stdlib.h>
#include <string.h>

enum {
    MEMORY_LIMIT = 256 * 1024 * 1024,
    PRINT_LIMIT = 1024 * 1024,
    INSTRUCTION_LIMIT = 200 * 1000 * 1000,
    HOOK_PERIOD = 10000,
    SHOWN_CALLERS = 6,
};

sandbox *sandbox_of(lua_State *L) {
    void *box;
    lua_getallocf(L, &box);
    return box;
}

/* ---- Limits ---- */

static void end_by(sandbox *box, const char *cause) {
    if (!box->ended) {
        box->ended = true;
        failure_set(&box->cause, "%s", cause);
    }
}

static void *allocate(void *context, void *block, size_t old_size, size_t size) {
    sandbox *box = context;
    size_t others = box->memory - (block ? old_size : 0);
    if (size == 0) {
        free(block);
        box->memory = others;
        return NULL;
    }
    void *moved = size <= MEMORY_LIMIT - others ? realloc(block, size) : NULL;
    if (moved) {
        box->memory = others + size;
    }
    return moved;
}

static void count_instructions(lua_State *L, lua_Debug *place) {
    (void)place;
    sandbox *box = sandbox_of(L);
    box->instructions += HOOK_PERIOD;
    if (box->ended || box->instructions > INSTRUCTION_LIMIT) {
        sandbox_end(L, "passed the limit of 200 million Lua instructions");
    }
}

/* With the hook on every instruction, whatever catches the error raises it again at once. */
int sandbox_end(lua_State *L, const char *cause) {
    sandbox *box = sandbox_of(L);
    end_by(box, cause);
    lua_sethook(L, count_instructions, LUA_MASKCOUNT, 1);
    lua_pushstring(L, box->cause.message);
    return lua_error(L);
}

/* ---- Errors ---- */

static bool begins_with_place(const char *message, const lua_Debug *frame) {
    size_t length = strlen(frame->short_src);
    return strncmp(message, frame->short_src, length) == 0 && message[length] == ':';
}

/* Puts the place before a message that has none, and the callers' places after it. */
static int locate_error(lua_State *L) {
    if (!lua_isstring(L, 1) && !luaL_callmeta(L, 1, "__tostring")) {
        lua_pushfstring(L, "an error that is a %s value", luaL_typename(L, 1));
    }
    size_t size;
    const char *message = luaL_tolstring(L, -1, &size);
    const char *places[SHOWN_CALLERS];
    int count = 0, own = -1;
    lua_Debug frame;
    for (int level = 1; count < SHOWN_CALLERS && lua_getstack(L, level, &frame); level++) {
        if (lua_getinfo(L, "Sl", &frame) && frame.currentline > 0) {
            own = own < 0 && begins_with_place(message, &frame) ? count : own;
            places[count++] = lua_pushfstring(L, "%s:%d", frame.short_src, frame.currentline);
        }
    }
    luaL_Buffer text;
    luaL_buffinit(L, &text);
    if (own < 0 && count > 0) {
        luaL_addstring(&text, places[0]);
        luaL_addstring(&text, ": ");
    }
    luaL_addlstring(&text, message, size - (size > 0 && message[size - 1] == '\n'));
    for (int i = 1; i < count; i++) {
        luaL_addstring(&text, "\ncalled from ");
        luaL_addstring(&text, places[i]);
    }
    luaL_pushresult(&text);
    return 1;
}

bool sandbox_protect(lua_State *L, lua_CFunction body) {
    sandbox *box = sandbox_of(L);
    lua_pushcfunction(L, locate_error);
    lua_pushcfunction(L, body);
    int status = lua_pcall(L, 0, 0, -2);
    lua_sethook(L, NULL, 0, 0);
    if (status == LUA_ERRMEM) {
        end_by(box, "passed the limit of 256 MB of Lua memory");
    }
    bool names_cause = status == LUA_ERRRUN && strstr(lua_tostring(L, -1), box->cause.message);
    if (box->ended && !names_cause) {
        lua_gc(L, LUA_GCCOLLECT);
        lua_pushfstring(L, "%s: %s", box->script->name, box->cause.message);
    }
    return status == LUA_OK && !box->ended;
}

/* ---- Files ---- */

static void push_owned(lua_State *L, bytes owned) {
    lua_pushlstring(L, (const char *)owned.data, owned.size);
    free(owned.data);
}

static bytes read_or_raise(lua_State *L, const char *name) {
    bytes file = {0};
    failure why;
    if (!script_read_beside(sandbox_of(L)->script, name, &file, &why)) {
        luaL_error(L, "%s", why.message);
    }
    return file;
}

void sandbox_push_file(lua_State *L, const char *name) {
    push_owned(L, read_or_raise(L, name));
}

static int read_file(lua_State *L) {
    sandbox_push_file(L, luaL_checkstring(L, 1));
    return 1;
}

static void run_source(lua_State *L, const void *source, size_t size, const char *name) {
    if (luaL_loadbufferx(L, source, size, lua_pushfstring(L, "@%s", name), "t") != LUA_OK) {
        lua_error(L);
    }
    lua_call(L, 0, 1);
}

void sandbox_run_script(lua_State *L) {
    const script_file *script = sandbox_of(L)->script;
    sandbox_seed(L, "");
    run_source(L, script->source.data, script->source.size, script->name);
}

static int require(lua_State *L) {
    const char *module = luaL_checkstring(L, 1);
    luaL_getsubtable(L, LUA_REGISTRYINDEX, LUA_LOADED_TABLE);
    int loaded = lua_gettop(L);
    if (lua_getfield(L, loaded, module) != LUA_TNIL) {
        return 1;
    }
    const char *name = lua_pushfstring(L, "%s.lua", luaL_gsub(L, module, ".", "/"));
    bytes source = read_or_raise(L, name);
    script_decode(&source);
    push_owned(L, source);
    run_source(L, lua_tostring(L, -1), source.size, name);
    if (lua_isnil(L, -1)) {
        lua_pushboolean(L, true);
    }
    lua_pushvalue(L, -1);
    lua_setfield(L, loaded, module);
    return 1;
}

/* Lua does not check compiled chunks, and a damaged one would crash it. */
static int load_text(lua_State *L) {
    int count = lua_gettop(L) > 3 ? 4 : 3;
    lua_settop(L, count);
    lua_pushliteral(L, "t");
    lua_replace(L, 3);
    lua_pushvalue(L, lua_upvalueindex(1));
    lua_insert(L, 1);
    lua_call(L, count, LUA_MULTRET);
    return lua_gettop(L);
}

static int print(lua_State *L) {
    sandbox *box = sandbox_of(L);
    int count = box->printed ? lua_gettop(L) : 0;
    for (int i = 1; i <= count; i++) {
        size_t size;
        const char *text = luaL_tolstring(L, i, &size);
        box->printed_size += size + 1;
        if (box->printed_size > PRINT_LIMIT) {
            return sandbox_end(L, "passed the limit of 1 MB of printed text");
        }
        fputs(i > 1 ? " " : "", box->printed);
        quote_text(box->printed, text, size);
        lua_pop(L, 1);
    }
    if (count > 0) {
        fputc('\n', box->printed);
    }
    return 0;
}

/* ---- Chance and order ---- */

static const char random_state[] = "random state";

static void seed_with(lua_State *L, lua_Integer seed) {
    lua_pushinteger(L, seed);
    lua_setfield(L, LUA_REGISTRYINDEX, random_state);
    lua_getfield(L, LUA_REGISTRYINDEX, "math.randomseed");
    lua_pushinteger(L, seed);
    lua_call(L, 1, 0);
}

void sandbox_seed(lua_State *L, const char *text) {
    uint64_t seed = 0;
    for (; *text; text++) {
        seed = random_scramble(seed + (uint8_t)*text);
    }
    seed_with(L, (lua_Integer)seed);
}

/* Lua's own takes the time of day when it is given nothing. */
static int randomseed(lua_State *L) {
    seed_with(L, luaL_optinteger(L, 1, 0));
    return 0;
}

static int random_bytes(lua_State *L) {
    lua_Integer count = luaL_checkinteger(L, 1);
    luaL_argcheck(L, count >= 0 && count <= MEMORY_LIMIT, 1, "count out of range");
    lua_getfield(L, LUA_REGISTRYINDEX, random_state);
    uint64_t state = (uint64_t)lua_tointeger(L, -1);
    luaL_Buffer buffer;
    char *data = luaL_buffinitsize(L, &buffer, (size_t)count);
    for (lua_Integer i = 0; i < count; i++) {
        data[i] = (char)random_next(&state);
    }
    luaL_pushresultsize(&buffer, (size_t)count);
    lua_pushinteger(L, (lua_Integer)state);
    lua_setfield(L, LUA_REGISTRYINDEX, random_state);
    return 1;
}

static int key_is_before(lua_State *L) {
    int type = lua_type(L, 1), other = lua_type(L, 2);
    bool ordered = type == LUA_TNUMBER || type == LUA_TSTRING;
    lua_pushboolean(L, type != other ? type < other
                       : ordered     ? lua_compare(L, 1, 2, LUA_OPLT)
                                     : lua_toboolean(L, 1) < lua_toboolean(L, 2));
    return 1;
}

void sandbox_push_keys(lua_State *L, int index) {
    index = lua_absindex(L, index);
    lua_newtable(L);
    lua_pushnil(L);
    for (lua_Integer count = 1; lua_next(L, index); count++) {
        lua_copy(L, -2, -1);
        lua_rawseti(L, -3, count);
    }
    lua_getfield(L, LUA_REGISTRYINDEX, "table.sort");
    lua_pushvalue(L, -2);
    lua_pushcfunction(L, key_is_before);
    lua_call(L, 2, 0);
}

static int next_in_order(lua_State *L) {
    enum { TABLE = 1, KEYS, POSITION };
    lua_Integer position = lua_tointeger(L, lua_upvalueindex(POSITION));
    do {
        lua_settop(L, 0);
        if (lua_rawgeti(L, lua_upvalueindex(KEYS), ++position) == LUA_TNIL) {
            return 1;
        }
        lua_pushvalue(L, 1);
    } while (lua_rawget(L, lua_upvalueindex(TABLE)) == LUA_TNIL);
    lua_pushinteger(L, position);
    lua_replace(L, lua_upvalueindex(POSITION));
    return 2;
}

/* Lua's own order depends on a hash seed that changes from run to run. */
static int pairs(lua_State *L) {
    lua_settop(L, 1);
    if (luaL_getmetafield(L, 1, "__pairs") != LUA_TNIL) {
        lua_insert(L, 1);
        lua_call(L, 1, 3);
        return 3;
    }
    luaL_checktype(L, 1, LUA_TTABLE);
    sandbox_push_keys(L, 1);
    lua_pushinteger(L, 0);
    lua_pushcclosure(L, next_in_order, 3);
    return 1;
}

/* ---- Opening ---- */

static void keep_original(lua_State *L, const char *library, const char *name) {
    lua_getglobal(L, library);
    lua_pushfstring(L, "%s.%s", library, name);
    lua_getfield(L, -2, name);
    lua_rawset(L, LUA_REGISTRYINDEX);
}

static int open_libraries(lua_State *L) {
    static const luaL_Reg libraries[] = {
        {LUA_GNAME, luaopen_base},       {LUA_COLIBNAME, luaopen_coroutine},
        {LUA_TABLIBNAME, luaopen_table}, {LUA_STRLIBNAME, luaopen_string},
        {LUA_MATHLIBNAME, luaopen_math}, {LUA_UTF8LIBNAME, luaopen_utf8},
    };
    static const luaL_Reg globals[] = {
        {"require", require}, {"read_file", read_file}, {"random_bytes", random_bytes},
        {"print", print},     {"pairs", pairs},         {NULL, NULL},
    };
    for (size_t i = 0; i < sizeof libraries / sizeof *libraries; i++) {
        luaL_requiref(L, libraries[i].name, libraries[i].func, true);
    }
    keep_original(L, "table", "sort");
    keep_original(L, "math", "randomseed");
    lua_pushcfunction(L, randomseed);
    lua_setfield(L, -2, "randomseed");
    lua_pushglobaltable(L);
    luaL_setfuncs(L, globals, 0);
    lua_getglobal(L, "load");
    lua_pushcclosure(L, load_text, 1);
    lua_setglobal(L, "load");
    lua_pushnil(L);
    lua_setglobal(L, "dofile");
    lua_pushnil(L);
    lua_setglobal(L, "loadfile");
    return 0;
}

lua_State *sandbox_open(sandbox *box) {
    lua_State *L = lua_newstate(allocate, box);
    if (!L) {
        return NULL;
    }
    lua_pushcfunction(L, open_libraries);
    if (lua_pcall(L, 0, 0, 0) != LUA_OK) {
        lua_close(L);
        return NULL;
    }
    lua_sethook(L, count_instructions, LUA_MASKCOUNT, HOOK_PERIOD);
    return L;
}
