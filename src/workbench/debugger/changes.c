/* The commands that change the machine, or give it input. */
#include "formats/snapshot.h"
#include "hosts/key_text.h"
#include "workbench/assembler/words.h"
#include "workbench/debugger/state.h"
#include "workbench/debugger/values.h"

#include <string.h>
#include <unistd.h>

enum { MAX_POKED = 256 };

static void begin_new_future(debugger *d) {
    if (timeline_shows_past(d->timeline)) {
        fputs("What had happened after this moment is forgotten.\n", d->out);
        bridge_attach(session_bridge(d->session), d->m); /* it knew the old future's XOFFs */
    }
    d->cycles_shown = 0;
    timeline_branch(d->timeline);
}

/* NAME=VALUE, NAME = VALUE and NAME VALUE. */
static char *take_name_of_setting(char **words) {
    char *equals = *words + strcspn(*words, " \t=");
    equals += blanks_length(equals);
    if (*equals == '=') {
        *equals = ' ';
    }
    return take_word(words);
}

bool do_set(debugger *d, char *words, failure *why) {
    const char *name = take_name_of_setting(&words);
    int64_t value;
    if (!value_of((value_scope){d->m, d->names.map, NULL}, words, &value, why) ||
        !register_set(machine_cpu(d->m), name, value, why)) {
        return false;
    }
    begin_new_future(d);
    show_position(d);
    return true;
}

bool do_poke(debugger *d, char *words, failure *why) {
    uint16_t address;
    int64_t values[MAX_POKED];
    int count = 0;
    if (!take_address(d, &words, &address, why)) {
        return false;
    }
    do {
        if (count == MAX_POKED) {
            return failed(why, "one poke takes %d bytes at most", MAX_POKED);
        }
        if (!take_value(d, &words, UINT8_MAX, "a byte", &values[count++], why)) {
            return false;
        }
    } while (*words);
    for (int i = 0; i < count; i++, address++) {
        machine_poke(d->m, address, (uint8_t)values[i]);
        if (machine_peek(d->m, address) != values[i]) {
            fprintf(d->out, "%04X is not sound RAM, and holds %02X.\n", address,
                    machine_peek(d->m, address));
        }
    }
    begin_new_future(d);
    return true;
}

bool do_type(debugger *d, char *words, failure *why) {
    if (!*words) {
        return failed(why, "the keys are missing");
    }
    if (!key_text_type(session_typist(d->session), words, why)) {
        return false;
    }
    begin_new_future(d);
    return true;
}

bool do_send(debugger *d, char *words, failure *why) {
    const host *far_end = session_host(d->session);
    if (far_end) {
        return failed(why, "%s is on the line; \"send\" is for a run without a host",
                      far_end->name);
    }
    uint8_t codes[LINE_SIZE];
    size_t count = 0;
    for (const char *at = words; *at; count++) {
        key_step step;
        if (!key_text_next(&at, &step, why)) {
            return false;
        }
        if (step.is_wait || step.code > 0x7F) {
            return failed(why, "only characters can be sent, no waits or function keys");
        }
        codes[count] = step.code;
    }
    if (count == 0 || !queue_add(&d->to_send, codes, count)) {
        return failed(why, count ? "not enough memory to send that" : "the text is missing");
    }
    begin_new_future(d);
    return true;
}

void send_what_waits(debugger *d) {
    while (d->to_send.size > 0 && machine_get_status(d->m).ready &&
           machine_get_status(d->m).line_free) {
        uint8_t code;
        queue_take(&d->to_send, &code, 1);
        machine_input(d->m, INPUT_LINE_SEND, code);
    }
}

bool do_switch(debugger *d, char *words, failure *why) {
    uint16_t switches = machine_get_status(d->m).switches;
    const char *name = take_name_of_setting(&words);
    if (!board_set_switch(d->names.board, name, words, &switches, why)) {
        return false;
    }
    begin_new_future(d);
    machine_input(d->m, INPUT_SWITCHES, switches);
    return true;
}

bool do_reset(debugger *d, char *words, failure *why) {
    bool power = strcmp(words, "power") == 0;
    if (!power && !nothing_follows(words, why)) {
        return false;
    }
    begin_new_future(d);
    machine_input(d->m, power ? INPUT_POWER_CYCLE : INPUT_RESET, 0);
    debugger_tend(d);
    show_position(d);
    return true;
}

static bool names_a_file(const char *words, failure *why) {
    return (*words && strcmp(words, "-") != 0) || failed(why, "a file's name is missing");
}

bool do_save(debugger *d, char *words, failure *why) {
    if (!names_a_file(words, why)) {
        return false;
    }
    /* Only a snapshot of this machine is replaced, so that a slip costs no other file. */
    if (access(words, F_OK) == 0 && !snapshot_load(timeline_stand_in(d->timeline), words, why)) {
        return failed(why, "%s exists, and is no snapshot of this machine", words);
    }
    return snapshot_save(d->m, words, why);
}

bool do_load(debugger *d, char *words, failure *why) {
    if (!names_a_file(words, why) || !snapshot_load(d->m, words, why)) {
        return false;
    }
    d->cycles_shown = 0;
    timeline_restart(d->timeline);
    bridge_attach(session_bridge(d->session), d->m);
    typist_attach(session_typist(d->session), d->m);
    show_position(d);
    return true;
}
