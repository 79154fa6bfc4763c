/* Lua test scripts: docs/lua-api.md. */
#pragma once

#include "workbench/rig/boot.h"
#include "workbench/script/outcome.h"
#include "workbench/script/script_file.h"

/* What every test of a run shares. */
typedef struct script_world {
    const machine_parts *parts;
    booter *boots;
    profile *counts; /* NULL unless they are wanted */
    bool update;     /* expected files are written rather than checked */
} script_world;

typedef struct test_heading {
    const char *name; /* one safe line */
    bool inferred;
    bool shares_boot; /* it starts from the boot that booter_prepare() makes */
} test_heading;

typedef void test_announcer(void *context, const test_heading *heading);

/* Runs the top level, and announces each test that it declares. */
bool script_list_tests(const script_world *world, const script_file *script,
                       test_announcer *announce, void *context, failure *why);

/* Runs the test that was announced as number `index`, from 0. */
void script_run_test(const script_world *world, const script_file *script, int index,
                     const char *name, outcome *result);
