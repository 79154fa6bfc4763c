/* A record of both directions of the line, with times: docs/hosts.md. */
#pragma once

#include "hosts/session.h"

#include <stdio.h>

enum { LINE_LOG_FORMAT = 1, LINE_LOG_RUN = 80 };

typedef struct line_log {
    session *s;
    FILE *file;
    /* Characters that have followed each other closely, in one direction. */
    bool is_sent;
    ticks first, last;
    size_t count;
    uint8_t run[LINE_LOG_RUN];
} line_log;

/* Listens to `s` from now on. The caller keeps `log` and `file` for as long as that runs. */
void line_log_begin(line_log *log, session *s, FILE *file);

/* Writes what it has gathered. Without `all`, a run that may yet grow is kept. */
void line_log_flush(line_log *log, bool all);
