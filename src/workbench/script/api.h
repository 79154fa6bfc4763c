/* What the files that make up the Lua API share. */
#pragma once

#include "workbench/rig/cpu_watch.h"
#include "workbench/script/sandbox.h"
#include "workbench/script/script.h"

/* The test in progress. */
typedef struct test_run {
    const script_world *world;
    outcome *result;
    machine *m;
    rig *bench;
    cpu_watch cpu;
    bool shown; /* the last method was a check that failed and showed the screen */
    char screen[RIG_SCREEN_SIZE];
} test_run;

/* The methods of `t`. */
extern const luaL_Reg api_driving[], api_looking[], api_checking[];

/* Pushes `t`. */
void api_push_terminal(lua_State *L, test_run *run);

/* ---- Arguments. Each raises an error that says what is wrong. ---- */

test_run *api_self(lua_State *L);
test_run *api_self_with_video(lua_State *L);

int api_integer(lua_State *L, int index, int low, int high);
double api_seconds(lua_State *L, int index);
int api_signal(lua_State *L, int index, const machine *m);

/* Refuses a table that has a key outside `known`, which is ended by NULL. */
void api_check_fields(lua_State *L, int index, const char *const *known);

/* A field of the table at `index`, or `fallback` where it is absent. */
bool api_boolean_field(lua_State *L, int index, const char *name, bool fallback);
double api_number_field(lua_State *L, int index, const char *name, double low, double high,
                        double fallback);
int api_integer_field(lua_State *L, int index, const char *name, int low, int high, int fallback);

/* Applies a table such as { wrap = "on", baud = 300 }. */
bool api_switches(lua_State *L, int index, const board_description *board, uint16_t *switches,
                  failure *why);

/* ---- Results ---- */

/* Pushes the bytes that the log holds of EVENT_SENT or EVENT_PRINTED. */
void api_push_logged(lua_State *L, const rig *bench, event_kind kind);

/* Ends the test if the rig is broken. */
void api_insist(lua_State *L, const test_run *run);
