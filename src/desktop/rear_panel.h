/* The back of the terminal: 16 switches, power, reset and brightness, with the window's own
 * settings beside them. */
#pragma once

#include "desktop/canvas.h"
#include "desktop/settings.h"

enum { REAR_PANEL_WIDTH = 1120, REAR_PANEL_HEIGHT = 290 };

/* Below CONTROL_POWER, a control is a switch, counted from 0. */
enum {
    CONTROL_NONE = -1,
    CONTROL_POWER = BOARD_MAX_SWITCHES,
    CONTROL_RESET,
    CONTROL_BRIGHTNESS,
    CONTROL_PHOSPHOR,
    CONTROL_PICTURE,
    CONTROL_BELL,
    CONTROL_BACKSPACE,
    CONTROL_LEGENDS,
    CONTROL_SAVE,
    CONTROL_COUNT
};

typedef struct rear_panel {
    const board_description *board;
    const settings *look;
    uint16_t switches;
    bool powered;
    int focus;
} rear_panel;

void rear_panel_paint(const canvas *c, const rear_panel *panel);

/* `*on_label` says that the point is on the words under a switch. */
int rear_panel_control_at(float x, float y, bool *on_label);

/* The setting that a control changes, or SETTING_COUNT. */
setting rear_panel_setting(int control);

/* The switches once the named group that holds switch `index` has gone `steps` values on. */
uint16_t rear_panel_stepped(const rear_panel *panel, int index, int steps);
