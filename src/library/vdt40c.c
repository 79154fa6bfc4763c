#include "vdt40c/vdt40c.h"

#include "formats/parts.h"
#include "formats/png_file.h"
#include "formats/screen_text.h"
#include "hosts/key_text.h"
#include "hosts/memory_host.h"
#include "hosts/queue.h"
#include "hosts/session.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* In emulated seconds. Firmware that never enables its receiver is taken as ready in the end. */
static const double longest_start = 20, step = 0.02, stillness = 0.5;

struct vdt_terminal {
    machine *m;
    session *session;
    queue sent;
    queue keys; /* texts that wait for the terminal to be ready, each with its NUL */
    char *text;
    png_picture picture;
    failure why;
};

const char *vdt_version(void) {
    return VDT40C_VERSION;
}

static void hear(void *context, const machine_event *event) {
    vdt_terminal *t = context;
    uint8_t byte = (uint8_t)event->value;
    queue_add(&t->sent, &byte, 1);
}

static bool build(vdt_terminal *t, const parts_request *request, failure *why) {
    machine_parts *parts = calloc(1, sizeof *parts);
    if (!parts) {
        return failed(why, "not enough memory for a terminal");
    }
    t->m = parts_load(request, parts, why) ? machine_new(parts, why) : NULL;
    free(parts);
    host *far_end = t->m ? memory_host_open(why) : NULL;
    t->session = far_end ? session_new(t->m, far_end, &(session_settings){0}, why) : NULL;
    if (t->session) {
        session_listen(t->session, EVENT_BIT(EVENT_SENT), hear, t);
    }
    return t->session;
}

vdt_terminal *vdt_open(const char *board, const char *rom, const char *chargen, char *error,
                       size_t error_size) {
    parts_request request = {
        .board = board, .roms = {rom}, .rom_count = rom ? 1 : 0, .chargen = chargen};
    failure why = {"not enough memory for a terminal"};
    vdt_terminal *t = calloc(1, sizeof *t);
    if (t && build(t, &request, &why)) {
        return t;
    }
    vdt_close(t);
    if (error) {
        snprintf(error, error_size, "%s", why.message);
    }
    return NULL;
}

void vdt_close(vdt_terminal *terminal) {
    if (!terminal) {
        return;
    }
    session_free(terminal->session);
    machine_free(terminal->m);
    queue_free(&terminal->sent);
    queue_free(&terminal->keys);
    free(terminal->text);
    free(terminal->picture.pixels);
    free(terminal);
}

const char *vdt_error(const vdt_terminal *terminal) {
    return terminal->why.message;
}

bool vdt_set_switch(vdt_terminal *terminal, const char *name, const char *value) {
    uint16_t switches = machine_get_status(terminal->m).switches;
    if (!board_set_switch(&machine_get_parts(terminal->m)->board, name, value, &switches,
                          &terminal->why)) {
        return false;
    }
    machine_input(terminal->m, INPUT_SWITCHES, switches);
    return true;
}

bool vdt_send(vdt_terminal *terminal, const void *data, size_t size) {
    return memory_host_send(session_host(terminal->session), data, size) ||
           failed(&terminal->why, "not enough memory for %zu more bytes", size);
}

bool vdt_type(vdt_terminal *terminal, const char *keys) {
    return key_text_check(keys, NULL, &terminal->why) &&
           (queue_add(&terminal->keys, keys, strlen(keys) + 1) ||
            failed(&terminal->why, "not enough memory for the keys"));
}

static bool is_ready(const vdt_terminal *t) {
    return machine_get_status(t->m).ready ||
           machine_now(t->m) >= machine_ticks(t->m, longest_start);
}

static void run_step(vdt_terminal *t, ticks end) {
    while (t->keys.size && is_ready(t)) {
        const char *keys = (const char *)queue_front(&t->keys);
        key_text_type(session_typist(t->session), keys, &t->why);
        queue_drop(&t->keys, strlen(keys) + 1);
    }
    session_run(t->session, earlier(end, machine_now(t->m) + machine_ticks(t->m, step)));
}

static ticks time_after(const vdt_terminal *t, double seconds) {
    return machine_now(t->m) + (seconds > 0 ? machine_ticks(t->m, seconds) : 0);
}

void vdt_run(vdt_terminal *terminal, double seconds) {
    for (ticks end = time_after(terminal, seconds); machine_now(terminal->m) < end;) {
        run_step(terminal, end);
    }
}

/* What is still going on, or NULL. */
static const char *unfinished(const vdt_terminal *t) {
    const bridge_status *line = bridge_get_status(session_bridge(t->session));
    if (!is_ready(t) || (line->waiting && !line->open)) {
        return "the firmware has not enabled its receiver";
    }
    if (line->waiting) {
        return line->held ? "the terminal is holding the host with XOFF"
                          : "bytes are still waiting for the line";
    }
    if (t->keys.size || typist_get_status(session_typist(t->session)).busy) {
        return "keys are still waiting to be typed";
    }
    ticks lately = machine_now(t->m) - machine_ticks(t->m, step);
    return later(line->received_until, line->last_sent) > lately ? "the line is still busy" : NULL;
}

bool vdt_settle(vdt_terminal *terminal, double limit) {
    ticks end = time_after(terminal, limit), moved = machine_now(terminal->m);
    const char *cause = "it takes half a second to see that nothing moves";
    while (machine_now(terminal->m) < end) {
        run_step(terminal, end);
        const char *going_on = unfinished(terminal);
        if (going_on) {
            cause = going_on;
            moved = machine_now(terminal->m);
        } else if (machine_now(terminal->m) - moved >= machine_ticks(terminal->m, stillness)) {
            return true;
        }
    }
    return failed(&terminal->why, "not settled after %g s: %s", limit, cause);
}

size_t vdt_read(vdt_terminal *terminal, void *buffer, size_t size) {
    return queue_take(&terminal->sent, buffer, size);
}

const char *vdt_screen_text(vdt_terminal *terminal) {
    free(terminal->text);
    return terminal->text = screen_text(terminal->m);
}

bool vdt_cursor(const vdt_terminal *terminal, int *row, int *column) {
    if (!machine_screen_cursor(terminal->m, row, column)) {
        return false;
    }
    ++*row;
    ++*column;
    return true;
}

const uint8_t *vdt_pixels(vdt_terminal *terminal, int *width, int *height) {
    free(terminal->picture.pixels);
    if (!png_picture_of_screen(terminal->m, &terminal->picture, &terminal->why)) {
        terminal->picture = (png_picture){0};
    }
    *width = terminal->picture.width;
    *height = terminal->picture.height;
    return terminal->picture.pixels;
}
