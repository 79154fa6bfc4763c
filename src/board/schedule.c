/* Which part is due next, and serving the parts in the order of time. */
#include "board/circuit.h"

static const struct {
    ticks (*due)(const machine *m);
    void (*service)(machine *m);
} parts[PART_COUNT] = {
    [PART_CLOCKS] = {clocks_due, clocks_service},
    [PART_LINE] = {line_due, line_service},
    [PART_KEYBOARD] = {keyboard_due, keyboard_service},
    [PART_PRINTER] = {printer_due, printer_service},
    [PART_REFRESH] = {refresh_due, refresh_service},
    [PART_VIDEO] = {video_due, video_service},
    [PART_BEAM] = {beam_due, beam_drive_signals},
};

void schedule(machine *m, part which) {
    m->due[which] = parts[which].due(m);
    ticks next = NEVER;
    for (int i = 0; i < PART_COUNT; i++) {
        next = earlier(next, m->due[i]);
    }
    if (next < m->next_due) {
        m->state.cpu.until = 0; /* the CPU may have been told to run past it */
    }
    m->next_due = next;
}

void schedule_all(machine *m) {
    for (part which = 0; which < PART_COUNT; which++) {
        schedule(m, which);
    }
}

void schedule_serve(machine *m, ticks time) {
    while (m->next_due <= time) {
        part which = 0;
        while (m->due[which] != m->next_due) {
            which++;
        }
        m->state.now = later(m->state.now, m->next_due);
        parts[which].service(m);
        logic_settle(m);
        schedule(m, which);
    }
}

void schedule_sync(machine *m) {
    clocks_catch_up(m);
    clocks_changed(m);
    beam_drive_signals(m);
    video_catch_up(m);
    refresh_catch_up(m);
}
