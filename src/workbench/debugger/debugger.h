/* The debugger's commands, apart from where they are read: docs/debugger.md. */
#pragma once

#include "hosts/session.h"
#include "workbench/source_map.h"

#include <stdio.h>

typedef struct debugger debugger;

/* Pauses the session, and says where. The session and the map must outlive it. NULL on failure. */
debugger *debugger_new(session *s, const source_map *map, FILE *out, failure *why);
void debugger_free(debugger *d);

/* Does one line. A command that runs the machine returns at once: the session is then to be
 * advanced while debugger_is_running(). */
bool debugger_command(debugger *d, const char *line, failure *why);
bool debugger_is_running(const debugger *d);

/* Whether an empty line should do this line again, as it does for the steps. */
bool debugger_repeats(const char *line);

/* The commands' names in order, and NULL after the last. */
const char *debugger_command_name(size_t index);

/* Stops a run. */
void debugger_interrupt(debugger *d, const char *reason);

/* For a session in which nothing moves: stops a run that would never end. */
void debugger_give_up(debugger *d);

/* To be called before each command and each session_advance(). */
void debugger_tend(debugger *d);
