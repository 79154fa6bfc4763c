#include "desktop/help_panel.h"

#include "desktop/lettering.h"
#include "desktop/theme.h"

/* An entry without keys is a heading, and one without text ends its column. */
typedef struct help_entry {
    const char *keys, *text;
} help_entry;

static const help_entry window_keys[] = {
    {NULL, "The window"},
    {"F1", "This help"},
    {"F2", "Rear panel and settings"},
    {"F3", "The original keyboard"},
    {"F11", "Full screen"},
    {"F12", "Save a screenshot"},
    {"Ctrl+Shift+Q", "Quit"},
    {NULL, "Text and files"},
    {"Drag", "Select and copy"},
    {"Ctrl+Shift+V", "Paste; Esc stops it"},
    {"Middle button", "Paste the selection"},
    {"Drop a file", "Load a ROM or a font"},
    {0},
};

static const help_entry terminal_keys[] = {
    {NULL, "The terminal"},
    {"F5", "ERASE LINE"},
    {"F6", "ERASE TO END"},
    {"F7", "ERASE: next line in hold screen"},
    {"F8", "START: next page in hold screen"},
    {"F9", "BREAK"},
    {"Shift+Enter", "LINE FEED"},
    {NULL, "Control codes"},
    {"Ctrl+2", "NUL"},
    {"Ctrl+3 to 8", "ESC, FS, GS, RS, US, DEL"},
    {"Ctrl+Backspace", "The other of DEL and BS"},
    {"Left Alt+key", "ESC, then the key"},
    {0},
};

static const float margin = 36, text_size = 12;

static void paint_column(const canvas *c, float x, const help_entry *entry) {
    for (int row = 0; entry[row].text; row++) {
        float y = 112 + 28 * (float)row + (row > 6 ? 16 : 0);
        const char *keys = entry[row].keys, *text = entry[row].text;
        if (!keys) {
            lettering_line(c, x, y, (text_style){text_size, THEME_ACCENT, ALIGN_LEFT}, text);
            continue;
        }
        box cap = {x, y - 11, lettering_width(11, keys) + 16, 23};
        canvas_shaded_box(c, cap, 5, 0x45433F, 0x363431);
        lettering_line(c, x + 8, y, (text_style){11, THEME_TEXT, ALIGN_LEFT}, keys);
        lettering_line(c, x + 146, y, (text_style){text_size, THEME_TEXT, ALIGN_LEFT}, text);
    }
}

void help_panel_paint(const canvas *c, const char *board_name) {
    box card = {0, 0, HELP_PANEL_WIDTH, HELP_PANEL_HEIGHT};
    canvas_box(c, card, 16, THEME_RULE);
    canvas_box(c, box_grown(card, -1), 15, THEME_PANEL);
    lettering_fitted(c, margin, 46, card.w - 260, (text_style){22, THEME_TEXT, ALIGN_LEFT},
                     board_name);
    text_style quiet = {11, THEME_QUIET_TEXT, ALIGN_RIGHT};
    lettering_line(c, card.w - margin, 50, quiet, "vdt40c " VDT40C_VERSION);
    canvas_box(c, (box){margin, 78, card.w - 2 * margin, 1}, 0, THEME_RULE);
    paint_column(c, margin, window_keys);
    paint_column(c, 424, terminal_keys);
    lettering_line(c, card.w - margin, card.h - 26, quiet, "Esc closes this card");
    quiet.align = ALIGN_LEFT;
    lettering_line(c, margin, card.h - 26, quiet, "More: man vdt40c");
}
