#include "workbench/recording/recorder.h"

#include "formats/snapshot.h"
#include "workbench/recording/recording.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

struct recorder {
    machine *m;
    const char *path;
    FILE *out;
    int error;
    bool rewound;
    ticks latest, next_check;
    uint64_t frames, cursor;
    char rows[BOARD_MAX_ROWS][SCREEN_ROW_SIZE];
};

static void flush(recorder *r) {
    if (fflush(r->out) != 0 && !r->error) {
        r->error = errno;
    }
}

static void write_screen(recorder *r, ticks time) {
    for (int row = 0; row < machine_screen_shape(r->m).rows; row++) {
        char text[SCREEN_ROW_SIZE];
        screen_row_text(r->m, row, text);
        if (strcmp(text, r->rows[row]) != 0) {
            memcpy(r->rows[row], text, strlen(text) + 1);
            recording_write_entry(r->out, time, ENTRY_ROW, (uint64_t)row + 1, text);
        }
    }
    if (recording_cursor(r->m) != r->cursor) {
        r->cursor = recording_cursor(r->m);
        recording_write_entry(r->out, time, ENTRY_CURSOR, r->cursor, NULL);
    }
    recording_write_entry(r->out, time, ENTRY_FRAMES, r->frames, NULL);
}

static bool goes_forward(recorder *r) {
    r->rewound |= machine_now(r->m) < r->latest;
    return !r->rewound;
}

static void hear(void *context, const machine_event *event) {
    recorder *r = context;
    if (!goes_forward(r)) {
        return;
    }
    if (event->kind == EVENT_FRAME) {
        r->frames = recording_add_frame(r->frames, r->m);
    } else if (event->kind == EVENT_INPUT) {
        recording_write_entry(r->out, event->time, (int)event->detail, event->value, NULL);
    } else {
        recording_write_entry(r->out, event->time, recording_output_kind(event->kind), event->value,
                              NULL);
    }
    r->latest = machine_now(r->m);
    bool has_video = machine_screen_shape(r->m).rows > 0;
    if (event->time >= r->next_check && (event->kind == EVENT_FRAME || !has_video)) {
        r->next_check = event->time + machine_tick_rate(r->m);
        if (has_video) {
            write_screen(r, event->time);
        }
        flush(r);
    }
}

recorder *recorder_start(machine *m, const char *path, failure *why) {
    recording_head head = recording_head_of(m);
    if (machine_now(m) > 0 && !snapshot_encode(m, &head.snapshot, why)) {
        return NULL;
    }
    recorder *r = calloc(1, sizeof *r);
    FILE *out = !r ? NULL : strcmp(path, "-") == 0 ? stdout : fopen(path, "we");
    if (out) {
        r->m = m;
        r->path = path;
        r->out = out;
        recording_write_head(out, &head);
        flush(r);
        machine_listen(m, RECORDED_OUTPUTS | EVENT_BIT(EVENT_INPUT) | EVENT_BIT(EVENT_FRAME), hear,
                       r);
    } else {
        failure_set(why, "cannot write %s: %s", path, strerror(errno));
        free(r);
    }
    free(head.snapshot.data);
    return out ? r : NULL;
}

bool recorder_finish(recorder *r, failure *why) {
    machine_listen(r->m, 0, hear, r);
    if (goes_forward(r)) {
        write_screen(r, machine_now(r->m));
        recording_write_entry(r->out, machine_now(r->m), ENTRY_END, 0, NULL);
    }
    flush(r);
    if (r->out != stdout && fclose(r->out) != 0 && !r->error) {
        r->error = errno;
    }
    bool ok = (!r->error || failed(why, "cannot write %s: %s", r->path, strerror(r->error))) &&
              (!r->rewound || failed(why, "%s stops where the machine was stepped back", r->path));
    free(r);
    return ok;
}
