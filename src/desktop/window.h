/* The desktop front end: a session in a window. */
#pragma once

#include "desktop/settings.h"
#include "hosts/session.h"

typedef struct window_request {
    settings look;
    const char *settings_path; /* where the rear panel saves them; NULL for nowhere */
    paste_style paste;
    /* Puts a machine with a dropped file into the session. */
    bool (*load)(void *context, const char *path, failure *why);
    void *context;
} window_request;

/* Reaches the display, so that a run without one is refused before anything else has begun. */
bool window_connect(failure *why);
void window_disconnect(void);

/* Shows the session until it is over. */
bool window_run(session *s, const window_request *request, failure *why);
