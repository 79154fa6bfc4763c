/* A recording as a test: its inputs go in at their times, and all that comes out must match. */
#pragma once

#include "workbench/script/script.h"

void replay_recording(const script_world *world, const char *path, outcome *result);
