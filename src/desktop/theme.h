/* The colours that the parts of the window share. */
#pragma once

enum {
    THEME_CASE_TOP = 0x34322F,
    THEME_CASE_BOTTOM = 0x262523,
    THEME_PANEL = 0x1D1D1C,
    THEME_WELL = 0x111111,
    THEME_RULE = 0x45433F,
    THEME_TEXT = 0xE6E1D5,
    THEME_QUIET_TEXT = 0xA39E92,
    THEME_ACCENT = 0xFFB84D,
    THEME_GOOD = 0x6FDC8C,
    THEME_SHADOW = 0x70000000,
};
