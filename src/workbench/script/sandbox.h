/* A Lua state in which a script can only compute, within limits, and does so the same way on every
 * run. */
#pragma once

#include "workbench/script/script_file.h"

#include <lauxlib.h>
#include <lua.h>

typedef struct sandbox {
    const script_file *script;
    FILE *printed; /* or NULL */
    void *owner;
    size_t memory, printed_size;
    int64_t instructions;
    bool ended; /* for good, by `cause` */
    failure cause;
} sandbox;

/* `box` has its first three fields set, and outlives the state. NULL when memory is short. */
lua_State *sandbox_open(sandbox *box);
sandbox *sandbox_of(lua_State *L);

/* Runs the script's top level, or raises its error. */
void sandbox_run_script(lua_State *L);

/* Restarts math.random() and random_bytes() from a text. */
void sandbox_seed(lua_State *L, const char *text);

/* Raises an error that no pcall() can get past. */
int sandbox_end(lua_State *L, const char *cause);

/* Calls `body`. After an error it returns false, and leaves a string on the stack that begins with
 * the place in the script. */
bool sandbox_protect(lua_State *L, lua_CFunction body);

/* Pushes the bytes of a file beside the script, or raises an error. */
void sandbox_push_file(lua_State *L, const char *name);

/* Pushes a list of the keys of the table at `index`, in the order in which pairs() gives them. */
void sandbox_push_keys(lua_State *L, int index);
