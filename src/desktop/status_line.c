#include "desktop/status_line.h"

#include "desktop/lettering.h"
#include "desktop/theme.h"

#include <stdio.h>
#include <string.h>

static const char *const light_names[] = {"TX", "RX", "DTR", "RTS", "CTS", "DSR", "XOFF", "BELL"};

static const struct shortcut {
    const char *key, *name;
    key_action action;
} shortcuts[] = {
    {"F1", "Help", ACTION_HELP},
    {"F2", "Panel", ACTION_REAR_PANEL},
    {"F3", "Keys", ACTION_KEYBOARD},
};

static const float text_size = 10.5F, margin = 16, shortcut_width = 76, lights_width = 384;
static const float middle = STATUS_LINE_HEIGHT / 2.0F;

/* A crystal's divisors miss the nominal speeds by under 1 %. */
static int nominal_baud(double baud) {
    static const int nominal[] = {50,   75,   110,  150,  200,  300,   600,
                                  1200, 1800, 2400, 4800, 9600, 19200, 38400};
    for (size_t i = 0; i < SDL_arraysize(nominal); i++) {
        if (baud > nominal[i] * 0.99 && baud < nominal[i] * 1.01) {
            return nominal[i];
        }
    }
    return (int)(baud + 0.5);
}

static void describe_line(const line_settings *line, char *text, size_t size) {
    int tx = nominal_baud(line->tx_baud), rx = nominal_baud(line->rx_baud);
    char speeds[32];
    if (!tx && !rx) {
        snprintf(text, size, "line not set up");
        return;
    }
    if (tx == rx) {
        snprintf(speeds, sizeof speeds, "%d", tx);
    } else {
        snprintf(speeds, sizeof speeds, "%d/%d", tx, rx);
    }
    const char *stop = line->stop_halves == 3 ? "1.5" : line->stop_halves == 4 ? "2" : "1";
    snprintf(text, size, "%s %c%c%s", speeds, '0' + line->data_bits, "NOE"[line->parity],
             line -> synchronous ? " sync" : stop);
}

static void choose_notice(const session_status *now, bool powered, char *text, size_t size) {
    double reading_time = 2.5 + (double)strlen(now->message) / 20;
    bool is_held = now->held_seconds > 1 && powered && !now->paused;
    /* While the screen is held, only fresh news may cover the way out. */
    if (now->message[0] && now->message_age < (is_held ? 1 : reading_time)) {
        snprintf(text, size, "%s", now->message);
    } else if (!powered) {
        snprintf(text, size, "The power is off. Its switch is on the rear panel: F2.");
    } else if (is_held) {
        snprintf(
            text, size,
            "The terminal is holding the host. F8 (START) releases a page, F7 (ERASE) a line.");
    } else if (now->paste_left > 200) {
        snprintf(text, size, "Pasting: %zu00 characters to go. Esc stops it.",
                 now->paste_left / 100);
    }
}

status_line status_line_of(const session *s, bool powered) {
    session_status now = session_get_status(s);
    line_settings line = machine_line_settings(session_machine(s));
    status_line status = {.connected = now.host_name[0] && now.host_state == HOST_CONNECTED};
    const char *state = now.paused                         ? " (paused)"
                        : now.starting                     ? " (starting)"
                        : !now.host_name[0]                ? ""
                        : now.host_state == HOST_WAITING   ? " (waiting)"
                        : now.host_state == HOST_CONNECTED ? ""
                                                           : " (ended)";
    snprintf(status.host, sizeof status.host, "%s%s", now.host_name[0] ? now.host_name : "No host",
             state);
    describe_line(&line, status.line, sizeof status.line);
    choose_notice(&now, powered, status.notice, sizeof status.notice);
    bool lit[] = {now.sending,
                  now.receiving,
                  line.dtr,
                  line.rts,
                  line.cts,
                  line.dsr,
                  now.held_seconds > 0,
                  machine_get_status(session_machine(s)).bell};
    for (size_t i = 0; i < SDL_arraysize(lit); i++) {
        status.lights |= (unsigned)lit[i] << i;
    }
    return status;
}

bool status_line_equal(const status_line *a, const status_line *b) {
    return strcmp(a->notice, b->notice) == 0 &&
           (a->notice[0] || (strcmp(a->host, b->host) == 0 && strcmp(a->line, b->line) == 0 &&
                             a->connected == b->connected && a->lights == b->lights));
}

static void paint_light(const canvas *c, float x, colour lit, bool on) {
    if (on) {
        canvas_disc(c, x, middle, 5.5F, lit | 0xD0000000, lit | 0xD0000000);
    }
    canvas_disc(c, x, middle, 3.2F, on ? lit : 0x2E2D2A, on ? lit : 0x3F3D39);
}

/* On one line, or else on two, or else with its middle left out. */
static void paint_notice(const canvas *c, box room, const char *text) {
    text_style style = {11.5F, 0x1A1200, ALIGN_LEFT};
    float length = lettering_width(style.size, text);
    if (length > room.w && length < 2 * room.w) {
        lettering_block(c, room, style, text);
    } else {
        lettering_fitted(c, room.x, middle, room.w, style, text);
    }
}

static float shortcut_x(float width, size_t index) {
    return width - shortcut_width * (float)(SDL_arraysize(shortcuts) - index);
}

void status_line_paint(const canvas *c, float width, const status_line *status) {
    text_style plain = {text_size, THEME_TEXT, ALIGN_LEFT}, quiet = plain;
    quiet.ink = THEME_QUIET_TEXT;
    canvas_box(c, (box){-1, -1, width + 2, STATUS_LINE_HEIGHT + 2}, 0,
               status->notice[0] ? THEME_ACCENT : THEME_WELL);
    if (status->notice[0]) {
        paint_notice(c, (box){margin, 2, width - 2 * margin, STATUS_LINE_HEIGHT - 4},
                     status->notice);
        return;
    }
    float x = shortcut_x(width, 0) - lights_width - margin;
    float line_x = x - 26 - lettering_width(text_size, status->line);
    paint_light(c, margin + 3, status->connected ? THEME_GOOD : THEME_ACCENT, true);
    lettering_fitted(c, margin + 16, middle, line_x - 3 * margin, plain, status->host);
    lettering_line(c, line_x, middle, plain, status->line);
    for (size_t i = 0; i < SDL_arraysize(light_names); i++) {
        bool is_warning = i + 2 >= SDL_arraysize(light_names);
        paint_light(c, x, is_warning ? THEME_ACCENT : THEME_GOOD, status->lights >> i & 1);
        lettering_line(c, x + 8, middle, (text_style){9, THEME_QUIET_TEXT, ALIGN_LEFT},
                       light_names[i]);
        x += lettering_width(9, light_names[i]) + 24;
    }
    for (size_t i = 0; i < SDL_arraysize(shortcuts); i++) {
        lettering_line(c, shortcut_x(width, i), middle, plain, shortcuts[i].key);
        lettering_line(c, shortcut_x(width, i) + 22, middle, quiet, shortcuts[i].name);
    }
}

key_action status_line_action_at(const status_line *status, float width, float x) {
    key_action action = ACTION_NONE;
    for (size_t i = 0; i < SDL_arraysize(shortcuts) && !status->notice[0]; i++) {
        action = x >= shortcut_x(width, i) - 8 ? shortcuts[i].action : action;
    }
    return action;
}
