#include "desktop/rear_panel.h"

#include "desktop/lettering.h"
#include "desktop/theme.h"

#include <math.h>
#include <stdio.h>

static const float left = 32, switch_pitch = 66, bank_top = 14, bank_height = 70;
static const float labels_top = 94, labels_height = 72, controls_top = 182, controls_height = 72;

static const struct control_spec {
    const char *label;
    setting which;
} specs[CONTROL_COUNT] = {
    [CONTROL_POWER] = {"Power", SETTING_COUNT},
    [CONTROL_RESET] = {"Reset", SETTING_COUNT},
    [CONTROL_BRIGHTNESS] = {"Brightness", SETTING_BRIGHTNESS},
    [CONTROL_PHOSPHOR] = {"Phosphor", SETTING_PHOSPHOR},
    [CONTROL_PICTURE] = {"Picture", SETTING_PICTURE},
    [CONTROL_BELL] = {"Bell", SETTING_BELL},
    [CONTROL_BACKSPACE] = {"Backspace", SETTING_BACKSPACE},
    [CONTROL_LEGENDS] = {"Key legends", SETTING_LEGENDS},
    [CONTROL_SAVE] = {"Settings", SETTING_COUNT},
};

setting rear_panel_setting(int control) {
    return control < CONTROL_POWER ? SETTING_COUNT : specs[control].which;
}

static box control_box(int control) {
    if (control < CONTROL_POWER) {
        return (box){left + switch_pitch * (float)control, bank_top, switch_pitch, bank_height};
    }
    float pitch = switch_pitch * BOARD_MAX_SWITCHES / (CONTROL_COUNT - CONTROL_POWER);
    return (box){left + pitch * (float)(control - CONTROL_POWER), controls_top, pitch,
                 controls_height};
}

int rear_panel_control_at(float x, float y, bool *on_label) {
    *on_label = y >= labels_top && y < labels_top + labels_height;
    for (int control = 0; control < CONTROL_COUNT; control++) {
        if (box_contains(control_box(control), x, *on_label ? bank_top : y)) {
            return control;
        }
    }
    return CONTROL_NONE;
}

static const board_switch *group_of(const board_description *board, int index) {
    for (int i = 0; i < board->switch_count; i++) {
        if (board->switches[i].mask >> index & 1) {
            return &board->switches[i];
        }
    }
    return NULL;
}

uint16_t rear_panel_stepped(const rear_panel *panel, int index, int steps) {
    const board_switch *group = group_of(panel->board, index);
    if (!group || !group->value_count) {
        return panel->switches ^ (uint16_t)(1 << index);
    }
    int next = 0, count = group->value_count;
    for (int i = 0; i < count; i++) {
        if (group->values[i].bits == (panel->switches & group->mask)) {
            next = (i + steps % count + count) % count;
        }
    }
    return (uint16_t)((panel->switches & ~group->mask) | group->values[next].bits);
}

static void paint_switch(const canvas *c, const rear_panel *panel, int index) {
    box place = control_box(index), slot = {place.x + 26, place.y + 11, 24, 48};
    if (panel->focus == index) {
        canvas_box(c, box_grown(slot, 4), 7, THEME_ACCENT);
    }
    canvas_shaded_box(c, box_grown(slot, 1.5F), 5, 0x1A0605, 0x40130F);
    box lever = {slot.x + 1, slot.y + (panel->switches >> index & 1 ? 25 : 1), 22, 22};
    canvas_shaded_box(c, lever, 3, 0xFBF7EC, 0xC9C2B0);
    for (int ridge = 0; ridge < 3; ridge++) {
        canvas_box(c, (box){lever.x + 4, lever.y + 6 + 4.5F * (float)ridge, 14, 1.2F}, 0,
                   0xB0000000);
    }
    char number[12];
    snprintf(number, sizeof number, "%d", index + 1);
    lettering_line(c, slot.x - 8, slot.y + 24, (text_style){10, 0xFBE9DD, ALIGN_RIGHT}, number);
}

static void paint_label(const canvas *c, const rear_panel *panel, int first, int count) {
    const board_switch *group = group_of(panel->board, first);
    box place = {control_box(first).x + 3, labels_top, switch_pitch * (float)count - 6, 0};
    float right = place.x + place.w, y = labels_top + 2;
    stroke bracket[] = {
        {place.x, y - 4, place.x, y}, {place.x, y, right, y}, {right, y, right, y - 4}};
    canvas_strokes(c, bracket, 3, 1, THEME_RULE);
    const char *label = !group            ? "Not named by the board"
                        : group->label[0] ? group->label
                                          : group->name;
    lettering_block(c, (box){place.x, y + 6, place.w, 42},
                    (text_style){9.5F, THEME_QUIET_TEXT, ALIGN_CENTRE}, label);
    if (group) {
        const char *value = board_switch_value(group, panel->switches);
        lettering_block(c, (box){place.x - 2, y + 52, place.w + 4, 14},
                        (text_style){11.5F, value ? THEME_TEXT : THEME_ACCENT, ALIGN_CENTRE},
                        value ? value : "undefined");
    }
}

static void paint_switches(const canvas *c, const rear_panel *panel) {
    box bank = {left, bank_top, switch_pitch * BOARD_MAX_SWITCHES, bank_height};
    canvas_box(c, (box){bank.x, bank.y + 3, bank.w, bank.h}, 7, THEME_SHADOW);
    canvas_shaded_box(c, bank, 7, 0xA8392C, 0x84281F);
    int first = 0;
    for (int i = 0; i < BOARD_MAX_SWITCHES; i++) {
        paint_switch(c, panel, i);
        if (i + 1 == BOARD_MAX_SWITCHES ||
            group_of(panel->board, i + 1) != group_of(panel->board, i)) {
            paint_label(c, panel, first, i + 1 - first);
            first = i + 1;
        }
    }
}

static void paint_knob(const canvas *c, float x, float y, int percent) {
    for (int mark = 0; mark <= 100; mark += 10) {
        float angle = (float)(mark - 50) * 0.048F;
        colour ink = mark <= percent ? THEME_TEXT : THEME_RULE;
        canvas_disc(c, x + 20 * sinf(angle), y - 20 * cosf(angle), 1.2F, ink, ink);
    }
    canvas_disc(c, x, y, 15, 0x6B6760, 0x0E0E0E);
    canvas_disc(c, x, y, 13, 0x3A3835, 0x45433F);
    float angle = (float)(percent - 50) * 0.048F, across = sinf(angle), up = cosf(angle);
    canvas_strokes(c, &(stroke){x + 4 * across, y - 4 * up, x + 11 * across, y - 11 * up}, 1, 2.2F,
                   THEME_TEXT);
}

static void paint_power(const canvas *c, float x, float y, bool on) {
    canvas_box(c, (box){x - 34, y - 16, 68, 32}, 6, THEME_WELL);
    box rocker = {on ? x : x - 31, y - 13, 31, 26};
    canvas_shaded_box(c, rocker, 4, on ? 0xF0603F : 0x5A3028, on ? 0xB8331C : 0x40201B);
    lettering_line(c, on ? x - 16 : x + 16, y, (text_style){10, THEME_TEXT, ALIGN_CENTRE},
                   on ? "on" : "off");
}

static void paint_button(const canvas *c, float x, float y, const char *text) {
    box face = {x - 46, y - 15, 92, 29};
    canvas_box(c, (box){face.x, face.y + 2, face.w, face.h}, 6, THEME_WELL);
    canvas_shaded_box(c, face, 6, 0x4B4844, 0x383633);
    lettering_line(c, x, y, (text_style){11.5F, THEME_TEXT, ALIGN_CENTRE}, text);
}

static void paint_control(const canvas *c, const rear_panel *panel, int control) {
    box place = control_box(control);
    float x = place.x + place.w / 2, y = place.y + 28;
    if (panel->focus == control) {
        canvas_box(c, place, 9, THEME_ACCENT);
        canvas_box(c, box_grown(place, -2), 7, THEME_PANEL);
    }
    char value[SETTING_TEXT_SIZE];
    switch (control) {
    case CONTROL_POWER: paint_power(c, x, y, panel->powered); break;
    case CONTROL_RESET:
        canvas_disc(c, x, y, 16, THEME_WELL, 0x3A3835);
        canvas_disc(c, x, y, 12, 0xDAD4C5, 0x969082);
        break;
    case CONTROL_BRIGHTNESS: paint_knob(c, x, y, panel->look->values[SETTING_BRIGHTNESS]); break;
    case CONTROL_SAVE: paint_button(c, x, y, "Save"); break;
    default:
        settings_value_text(panel->look, specs[control].which, value);
        bool is_abbreviation = control == CONTROL_BACKSPACE || !value[1];
        paint_button(c, x, y, is_abbreviation ? SDL_strupr(value) : value);
    }
    lettering_line(c, x, place.y + 58, (text_style){10, THEME_QUIET_TEXT, ALIGN_CENTRE},
                   specs[control].label);
}

void rear_panel_paint(const canvas *c, const rear_panel *panel) {
    paint_switches(c, panel);
    canvas_box(c, (box){left, controls_top - 8, REAR_PANEL_WIDTH - 2 * left, 1}, 0, 0x302F2D);
    for (int control = CONTROL_POWER; control < CONTROL_COUNT; control++) {
        paint_control(c, panel, control);
    }
    lettering_line(c, REAR_PANEL_WIDTH / 2.0F, REAR_PANEL_HEIGHT - 17,
                   (text_style){10, THEME_QUIET_TEXT, ALIGN_CENTRE},
                   "Click, or choose with Left and Right.   Space flips.   "
                   "Up and Down change the value.   Esc goes back to typing.");
}
