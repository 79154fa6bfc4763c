/* Lua values compared by their contents, and shown as Lua source. */
#pragma once

#include <lua.h>
#include <stdbool.h>
#include <stdio.h>

/* Where they differ, writes the place of the first difference and both values there. */
bool values_match(lua_State *L, int actual, int expected, FILE *out);
