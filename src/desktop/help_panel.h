/* The card that lists the window's keys. */
#pragma once

#include "desktop/canvas.h"

enum { HELP_PANEL_WIDTH = 880, HELP_PANEL_HEIGHT = 500 };

void help_panel_paint(const canvas *c, const char *board_name);
