#include "board/rig.h"

#include "workbench/assembler/assembler.h"

#include <stdio.h>
#include <string.h>

machine_parts *rig_parts(const char *sections, const char *program) {
    char text[4000];
    snprintf(text, sizeof text, "[board]\nformat = 1\n[rom p]\nat = 0\nsize = 2K\n%s", sections);
    assembly done;
    failure why;
    if (!assemble(&(assembler_request){.path = "test.asm", .text = program}, &done, &why)) {
        fail_msg("%s", why.message);
    }
    machine_parts *parts = parts_of(text, done.image.data, done.image.size);
    assembly_free(&done);
    /* A font in which each line of a glyph is its code. */
    for (parts->chargen_size = 0; parts->chargen_size < 2048; parts->chargen_size++) {
        parts->chargen[parts->chargen_size] = (uint8_t)(parts->chargen_size / 16);
    }
    return parts;
}

machine *rig(const char *sections, const char *program) {
    return machine_of(rig_parts(sections, program));
}

static void keep(void *context, const machine_event *event) {
    heard *log = context;
    if (log->count < HEARD_MAX) {
        log->values[log->count] = event->value;
        log->times[log->count++] = event->time;
    }
    if (event->text) {
        size_t length = strlen(log->texts);
        snprintf(log->texts + length, sizeof log->texts - length, "%s\n", event->text);
    }
}

void listen_for(machine *m, event_kind kind, heard *log) {
    memset(log, 0, sizeof *log);
    machine_listen(m, EVENT_BIT(kind), keep, log);
}

void send_character(machine *m, uint32_t character) {
    machine_input(m, INPUT_LINE_SEND, character);
    while (!machine_get_status(m).line_free) {
        run_for(m, 0.0001);
    }
}
