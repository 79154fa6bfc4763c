#include "desktop/keyboard_panel.h"

#include "board/keys.h"
#include "desktop/lettering.h"
#include "desktop/settings.h"
#include "desktop/theme.h"

#include <ctype.h>

/* Places are in keys, from the top left. The manual gives each key's row; the stagger and the
 * places of CTRL, @ and the Robotron's keys are inferred. */
typedef struct keycap {
    int key;
    float x, y, width;
    const char *legends[LEGENDS_COUNT]; /* where A or B has none, it has the original */
} keycap;

static const struct character_row {
    float x;
    const char *keys;
} character_rows[] = {
    {1.25F, "1234567890_-^"},
    {1.75F, "qwertyuiop[]"},
    {2, "asdfghjkl;:\\"},
    {1.5F, "@zxcvbnm,./"},
};

static const keycap named_keys[] = {
    {KEY_ESCAPE, 0, 0, 1.25F, {"ESC", "START"}},
    {KEY_BREAK, 14.25F, 0, 1.5F, {"BREAK", "RESET"}},
    {KEY_TAB, 0, 1, 1.75F, {"TAB", "STOP"}},
    {KEY_LINE_FEED, 13.75F, 1, 1, {"LINE FEED"}},
    {KEY_DELETE, 14.75F, 1, 1, {"DEL", "DEL CHAR"}},
    {KEY_CONTROL, 0, 2, 1, {"CTRL"}},
    {KEY_CAP_LOCK, 1, 2, 1, {"CAP LOCK"}},
    {KEY_RETURN, 14, 2, 1.75F, {"RETURN", "CR"}},
    {KEY_LEFT_SHIFT, 0, 3, 1.5F, {"SHIFT"}},
    {KEY_REPEAT, 12.5F, 3, 1.5F, {"REPEAT", "REP", "REP"}},
    {KEY_RIGHT_SHIFT, 14, 3, 1.75F, {"SHIFT"}},
    {' ', 3.5F, 4, 8, {""}},
    {KEY_BACKSPACE, 12.5F, 4, 1.5F, {"BACK SPACE"}},
    {KEY_ERASE_LINE, 16.25F, 0, 1.1F, {"ERASE LINE", "ERASE ALL"}},
    {KEY_UP, 17.35F, 0, 1.1F, {0}},
    {KEY_ERASE_TO_END, 18.45F, 0, 1.1F, {"ERASE TO END", NULL, "ERASE"}},
    {KEY_LEFT, 16.25F, 1, 1.1F, {0}},
    {KEY_HOME, 17.35F, 1, 1.1F, {"HOME"}},
    {KEY_RIGHT, 18.45F, 1, 1.1F, {0}},
    {KEY_START, 16.25F, 2, 1.1F, {"PRINT", "INS LINE", "ROLL SCR"}},
    {KEY_DOWN, 17.35F, 2, 1.1F, {0}},
    {KEY_ERASE, 18.45F, 2, 1.1F, {"ERASE", NULL, "ROLL LINE"}},
};

static const keycap legends_button = {KEYCAP_LEGENDS, 16.25F, 4, 3.3F, {0}};
static const float key_size = 48, pad_x = 20;

enum { MAX_KEYCAPS = 96 };

static int list_keycaps(const keyboard_panel *panel, keycap caps[MAX_KEYCAPS]) {
    int count = 0;
    for (size_t row = 0; row < SDL_arraysize(character_rows); row++) {
        const struct character_row *r = &character_rows[row];
        for (int i = 0; r->keys[i]; i++) {
            caps[count++] = (keycap){r->keys[i], r->x + (float)i, (float)row, 1, {0}};
        }
    }
    for (size_t i = 0; i < SDL_arraysize(named_keys); i++) {
        if (key_exists(panel->layout, named_keys[i].key)) {
            caps[count++] = named_keys[i];
        }
    }
    for (int digit = 0; digit < 10 && key_exists(panel->layout, KEY_PAD_0); digit++) {
        int column = digit ? (digit - 1) % 3 : 0, row = 3 - (digit + 2) / 3;
        caps[count++] =
            (keycap){KEY_PAD_0 + digit, pad_x + (float)column, (float)row, digit ? 1 : 3, {0}};
    }
    caps[count++] = legends_button;
    return count;
}

static box keycap_box(const keyboard_panel *panel, const keycap *cap) {
    float keys_across =
        key_exists(panel->layout, KEY_PAD_0) ? pad_x + 3 : legends_button.x + legends_button.width;
    float left = (KEYBOARD_PANEL_WIDTH - keys_across * key_size) / 2;
    return (box){left + cap->x * key_size, 15 + cap->y * key_size, cap->width * key_size, key_size};
}

int keyboard_panel_key_at(const keyboard_panel *panel, float x, float y) {
    keycap caps[MAX_KEYCAPS];
    for (int i = list_keycaps(panel, caps) - 1; i >= 0; i--) {
        if (box_contains(keycap_box(panel, &caps[i]), x, y)) {
            return caps[i].key;
        }
    }
    return KEYCAP_NONE;
}

static void paint_arrow(const canvas *c, float x, float y, int key, colour ink) {
    float dx = (float)(key == KEY_RIGHT) - (float)(key == KEY_LEFT);
    float dy = (float)(key == KEY_DOWN) - (float)(key == KEY_UP);
    float tip_x = x + 8 * dx, tip_y = y + 8 * dy;
    stroke strokes[] = {
        {x - 8 * dx, y - 8 * dy, tip_x, tip_y},
        {x + 3 * dx + 5 * dy, y + 3 * dy + 5 * dx, tip_x, tip_y},
        {x + 3 * dx - 5 * dy, y + 3 * dy - 5 * dx, tip_x, tip_y},
    };
    canvas_strokes(c, strokes, 3, 1.8F, ink);
}

/* The encoder says what SHIFT makes of a key, so the legends cannot disagree with it. */
static void paint_characters(const canvas *c, float x, float y, int key, colour ink) {
    int plain = key_code((key_stroke){.key = (uint8_t)key}, false) & 0x7F;
    int shifted = key_code((key_stroke){.key = (uint8_t)key, .shift = true}, false);
    char lower[] = {(char)toupper(plain), 0}, upper[] = {(char)shifted, 0};
    if (isalpha(plain) || !isgraph(shifted) || shifted == plain) {
        lettering_line(c, x, y, (text_style){14, ink, ALIGN_CENTRE}, lower);
        return;
    }
    lettering_line(c, x, y - 8, (text_style){11, ink, ALIGN_CENTRE}, upper);
    lettering_line(c, x, y + 8, (text_style){11, ink, ALIGN_CENTRE}, lower);
}

static const char *legend_of(const keyboard_panel *panel, const keycap *cap) {
    if (cap->key == KEY_CAP_LOCK && panel->layout == KEYBOARD_ROBOTRON) {
        return "SHIFT LOCK";
    }
    return cap->legends[panel->legends] ? cap->legends[panel->legends] : cap->legends[0];
}

static void paint_keycap(const canvas *c, const keyboard_panel *panel, const keycap *cap) {
    bool down = panel->down[cap->key] || (cap->key == KEY_CAP_LOCK && panel->cap_lock);
    bool arrow =
        cap->key == KEY_UP || cap->key == KEY_DOWN || cap->key == KEY_LEFT || cap->key == KEY_RIGHT;
    const char *legend = legend_of(panel, cap);
    bool dark = !down && (arrow || (legend && *legend));
    box skirt = box_grown(keycap_box(panel, cap), -1.5F);
    box face = {skirt.x + 3, skirt.y + (down ? 4 : 2), skirt.w - 6, skirt.h - 8};
    if (down) {
        canvas_shaded_box(c, skirt, 6, 0xA8742A, 0x7A521A);
        canvas_shaded_box(c, face, 5, 0xF0A93F, 0xFFC566);
    } else {
        canvas_shaded_box(c, skirt, 6, dark ? 0x55524D : 0xBDB6A4, dark ? 0x2E2C29 : 0x8A8474);
        canvas_shaded_box(c, face, 5, dark ? 0x4A4743 : 0xD6D0BF, dark ? 0x5C5953 : 0xEBE6D8);
    }
    colour ink = dark ? 0xF2EEE3 : 0x26241F;
    float x = face.x + face.w / 2, y = face.y + face.h / 2;
    if (arrow) {
        paint_arrow(c, x, y, cap->key, ink);
    } else if (legend) {
        lettering_block(c, box_grown(face, -2), (text_style){8.5F, ink, ALIGN_CENTRE}, legend);
    } else {
        paint_characters(c, x, y, cap->key, ink);
    }
}

static void paint_legends_button(const canvas *c, const keyboard_panel *panel) {
    static const char *const names[] = {"Legends: original", "Legends: variant A",
                                        "Legends: variant B"};
    box place = box_grown(keycap_box(panel, &legends_button), -2);
    place = (box){place.x, place.y + 8, place.w, place.h - 14};
    canvas_box(c, place, 7, THEME_RULE);
    canvas_box(c, box_grown(place, -1), 6, THEME_PANEL);
    lettering_block(c, place, (text_style){10, THEME_QUIET_TEXT, ALIGN_CENTRE},
                    names[panel->legends]);
}

void keyboard_panel_paint(const canvas *c, const keyboard_panel *panel) {
    keycap caps[MAX_KEYCAPS];
    int count = list_keycaps(panel, caps);
    for (int i = 0; i < count; i++) {
        if (caps[i].key == KEYCAP_LEGENDS) {
            paint_legends_button(c, panel);
        } else {
            paint_keycap(c, panel, &caps[i]);
        }
    }
}
