#include "workbench/script/values.h"

#include "workbench/rig/quoting.h"
#include "workbench/script/sandbox.h"

#include <string.h>

enum { DEEPEST = 32, SHOWN_DEPTH = 2, SHOWN_FIELDS = 8, SHOWN_BYTES = 72, LEAD_BYTES = 16 };

/* A long string is shown from `first` on. */
static void show_string(FILE *out, const char *data, size_t size, size_t first) {
    size_t count = size - first < SHOWN_BYTES ? size - first : SHOWN_BYTES;
    fputs(first > 0 ? "..." : "", out);
    quote_bytes(out, data + first, count);
    if (count < size) {
        fprintf(out, "%s (%zu bytes)", first + count < size ? "..." : "", size);
    }
}

static void show(lua_State *L, int index, FILE *out, int depth);

static void show_key(lua_State *L, int index, FILE *out) {
    fputc('[', out);
    show(L, index, out, SHOWN_DEPTH);
    fputc(']', out);
}

static void show_table(lua_State *L, int index, FILE *out, int depth) {
    sandbox_push_keys(L, index);
    fputc('{', out);
    for (lua_Integer i = 1; lua_rawgeti(L, -1, i) != LUA_TNIL; i++) {
        fputs(i > 1 ? ", " : "", out);
        if (i > SHOWN_FIELDS || depth >= SHOWN_DEPTH) {
            fputs("...", out);
            break;
        }
        if (!lua_isinteger(L, -1) || lua_tointeger(L, -1) != i) {
            show_key(L, lua_gettop(L), out);
            fputs(" = ", out);
        }
        lua_rawget(L, index);
        show(L, lua_gettop(L), out, depth + 1);
        lua_pop(L, 1);
    }
    fputc('}', out);
    lua_pop(L, 2);
}

static void show(lua_State *L, int index, FILE *out, int depth) {
    luaL_checkstack(L, 8, NULL);
    switch (lua_type(L, index)) {
    case LUA_TSTRING: show_string(out, lua_tostring(L, index), lua_rawlen(L, index), 0); break;
    case LUA_TTABLE: show_table(L, index, out, depth); break;
    case LUA_TBOOLEAN: fputs(lua_toboolean(L, index) ? "true" : "false", out); break;
    case LUA_TNUMBER:
        lua_pushvalue(L, index);
        fputs(lua_tostring(L, -1), out);
        lua_pop(L, 1);
        break;
    default: fputs(luaL_typename(L, index), out); break;
    }
}

static void show_strings(lua_State *L, int actual, int expected, FILE *out) {
    size_t got_size, wanted_size, same = 0;
    const char *got = lua_tolstring(L, actual, &got_size);
    const char *wanted = lua_tolstring(L, expected, &wanted_size);
    while (same < got_size && same < wanted_size && got[same] == wanted[same]) {
        same++;
    }
    size_t first = same + LEAD_BYTES > SHOWN_BYTES ? same - LEAD_BYTES : 0;
    if (got_size > LEAD_BYTES || wanted_size > LEAD_BYTES) {
        fprintf(out, " differs at byte %zu\nexpected ", same + 1);
        show_string(out, wanted, wanted_size, first);
        fputs("\nactual   ", out);
        show_string(out, got, got_size, first);
        return;
    }
    fputs(": expected ", out);
    quote_bytes(out, wanted, wanted_size);
    fputs(", got ", out);
    quote_bytes(out, got, got_size);
}

typedef struct comparison {
    lua_State *L;
    FILE *out;
    int path[DEEPEST]; /* where on the stack the keys that lead here are */
} comparison;

static void report(const comparison *c, int actual, int expected, int depth) {
    lua_State *L = c->L;
    for (int i = 0; i < depth; i++) {
        show_key(L, c->path[i], c->out);
    }
    if (lua_type(L, actual) == LUA_TSTRING && lua_type(L, expected) == LUA_TSTRING) {
        show_strings(L, actual, expected, c->out);
        return;
    }
    fputs(": expected ", c->out);
    show(L, expected, c->out, 0);
    fputs(", got ", c->out);
    show(L, actual, c->out, 0);
}

static bool match(comparison *c, int actual, int expected, int depth);

/* Compares the fields that the table `owner`, one of the two, has. */
static bool match_fields(comparison *c, int owner, int actual, int expected, int depth) {
    lua_State *L = c->L;
    luaL_checkstack(L, 8, NULL);
    sandbox_push_keys(L, owner);
    int keys = lua_gettop(L);
    bool same = true;
    c->path[depth] = keys + 1;
    for (lua_Integer i = 1; same && lua_rawgeti(L, keys, i) != LUA_TNIL; i++) {
        lua_pushvalue(L, keys + 1);
        lua_rawget(L, actual);
        lua_pushvalue(L, keys + 1);
        bool seen = lua_rawget(L, expected) != LUA_TNIL && owner == actual;
        same = seen || match(c, keys + 2, keys + 3, depth + 1);
        lua_settop(L, keys);
    }
    lua_settop(L, keys - 1);
    return same;
}

static bool match(comparison *c, int actual, int expected, int depth) {
    if (lua_rawequal(c->L, actual, expected)) {
        return true;
    }
    if (lua_istable(c->L, actual) && lua_istable(c->L, expected) && depth < DEEPEST) {
        return match_fields(c, expected, actual, expected, depth) &&
               match_fields(c, actual, actual, expected, depth);
    }
    report(c, actual, expected, depth);
    return false;
}

bool values_match(lua_State *L, int actual, int expected, FILE *out) {
    comparison c = {.L = L, .out = out};
    return match(&c, lua_absindex(L, actual), lua_absindex(L, expected), 0);
}
