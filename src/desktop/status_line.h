/* The line under the tube: the host, the line's settings and lights, and whatever must be said. */
#pragma once

#include "desktop/canvas.h"
#include "desktop/key_map.h"
#include "hosts/session.h"

/* It is as wide as the window, and no narrower than this. */
enum { STATUS_LINE_WIDTH = 1000, STATUS_LINE_HEIGHT = 30 };

typedef struct status_line {
    char host[HOST_NAME_SIZE + 16], line[48];
    char notice[sizeof(failure)]; /* takes the place of the rest while there is one */
    bool connected;
    unsigned lights;
} status_line;

status_line status_line_of(const session *s, bool powered);
bool status_line_equal(const status_line *a, const status_line *b);

void status_line_paint(const canvas *c, float width, const status_line *status);

/* What a click at `x` asks for. */
key_action status_line_action_at(const status_line *status, float width, float x);
