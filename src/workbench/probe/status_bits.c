/* The pins of the input buffers: those of the channels, and the bits that are left over. */
#include "workbench/probe/chips.h"
#include "workbench/probe/typescript.h"

#include <string.h>

static void add_alert(findings *found, alert event, const char *signal, basis why) {
    const input *flags = wiring_input(&found->wiring, event.at);
    if (flags && !wiring_is_chip(&found->wiring, event.at)) {
        pin where = {event.at, false, flags->idle & event.mask, __builtin_ctz(event.mask),
                     .basis = why};
        findings_add_pin(found, where, signal, -1);
    }
}

/* A "keyboard" that only gets its own characters back is the console of some other serial chip. */
static void drop_foreign_console(sandbox *box, findings *found) {
    channel *keys = &found->wiring.channels[KEYS];
    const reply *answer = &found->verdict.replies[KEYS];
    if (!keys->present || answer->sent || answer->pitch > 0 || !answer->echoed) {
        return;
    }
    sandbox_boot(box, &found->wiring);
    findings_note(found,
                  "the console: it is %s, with data at %s and status at %s, and board files have "
                  "no such chip",
                  acia_is_set_up_at(&box->now.journal, keys->ready.at) ? "a 6850"
                                                                       : "an unknown serial chip",
                  place_name(keys->data).text,
                  keys->ready.at == NOWHERE ? "no known place" : place_name(keys->ready.at).text);
    found->has_other_console = true;
    *keys = wiring_unknown(0).channels[KEYS];
    found->verdict.replies[KEYS] = (reply){.copied_to = NOWHERE};
}

void study_channels(sandbox *box, findings *found) {
    drop_foreign_console(box, found);
    const wiring *guess = &found->wiring;
    const channel *keys = &guess->channels[KEYS];
    const reply *answer = &found->verdict.replies[KEYS];
    basis why = answer->sent        ? (basis){95, "what is read here is sent down the line"}
                : answer->pitch > 0 ? (basis){95, "what is read here is shown"}
                                    : (basis){50, "what is read here is stored"};
    add_alert(found, keys->ready, "key.ready",
              (basis){why.confidence, "it makes the firmware read a key"});
    for (int bit = 0; keys->present && bit < 8; bit++) {
        findings_add_pin(found, (pin){keys->data, false, keys->inverted, bit, .basis = why},
                         "key.data", bit);
    }
    add_alert(found, guess->channels[LINE].ready, "usart.rxrdy",
              (basis){90, "it makes the firmware read the 8251"});
    add_alert(found, guess->tick.due, "tick",
              (basis){80, "it makes the firmware count, and write to clear it"});
}

static void watch_for_break(void *context, const bus_access *access) {
    sandbox *box = context;
    if (access->is_write && access->at == box->wiring.usart.control &&
        (access->value & (COMMAND_BREAK | COMMAND_RESET)) == COMMAND_BREAK) {
        box->watcher = NULL;
    }
}

static bool sends_break(sandbox *box, const wiring *at_rest, const wiring *pressed) {
    sandbox_boot(box, at_rest);
    box->wiring = *pressed;
    box->watcher = watch_for_break;
    box->context = box;
    sandbox_settle(box);
    bool sent = box->watcher == NULL;
    box->watcher = NULL;
    return sent;
}

static bool beside_printer_full(const findings *found, place at) {
    for (int bit = 0; bit < 8; bit++) {
        const pin *other = findings_pin(found, at, false, bit);
        if (other && strcmp(other->signal, "printer.full") == 0) {
            return true;
        }
    }
    return false;
}

/* Returns whether the bit is left without a name, though the firmware looks at it. */
static bool name_bit(sandbox *box, findings *found, loose_bit which, int score) {
    wiring other = found->wiring;
    loose_bit_flip(&other, which);
    pin where = {which.at, false, which.level, which.bit,
                 .basis = {90, "it makes the 8251 send a BREAK"}};
    if (other.usart.control != NOWHERE && sends_break(box, &found->wiring, &other)) {
        findings_add_pin(found, where, "key.break", -1);
        return false;
    }
    verdict result = talk_judge(box, &other);
    if (found->printer != NOWHERE && result.replies[LINE].copied_to != found->printer &&
        !findings_have_signal(found, "printer.full")) {
        where.basis = (basis){75, "it holds back the printer's next character"};
        findings_add_pin(found, where, "printer.full", -1);
        return false;
    }
    if (result.score < score - SCORE_MATTERS) {
        where.inverted = false;
        where.basis = (basis){80, "the firmware waits, or fails, at the other level"};
        findings_add_pin(found, where, which.level ? "1" : "0", -1);
        return false;
    }
    return result.score != score;
}

/* Firmware that waits for an edge at every character cannot be waiting for frames. */
static const char *blanking_signal(sandbox *box, const findings *found, const input *bits,
                                   uint8_t mask) {
    wiring frozen = found->wiring;
    sandbox_boot(box, &frozen);
    wiring_edit_input(&frozen, bits->at)->toggling &= (uint8_t)~mask;
    box->wiring = frozen;
    channel_name way = found->screen.way;
    bool is_stuck =
        found->screen.from_typing && typescript_lands_as(box, way, found->verdict.replies[way]) < 0;
    return is_stuck ? "hblank" : "vblank";
}

static void tie_the_rest(sandbox *box, findings *found, const input *bits) {
    for (int bit = 0; bit < 8; bit++) {
        uint8_t mask = (uint8_t)(1 << bit);
        pin where = {bits->at, false, false, bit,
                     .basis = {75, "the firmware waits for it to change"}};
        if (bits->toggling & mask) {
            findings_add_pin(found, where, blanking_signal(box, found, bits, mask), -1);
            continue;
        }
        where.basis = (basis){GUESSED, "the level at which the firmware does least"};
        findings_add_pin(found, where, bits->idle & mask ? "1" : "0", -1);
    }
}

/* A variable that is read before it is set looks like an input at first. */
static bool is_variable(sandbox *box, const findings *found, place at) {
    const input *known = wiring_input(&found->wiring, at);
    if (at >= FIRST_PORT || (known && known->fixed) || found->wiring.device_pages[at >> 8]) {
        return false;
    }
    sandbox_boot(box, &found->wiring);
    return box->now.marks[at] & MARK_READ_BACK || sandbox_page_is_ram(&box->now, at >> 8);
}

void study_status_bits(sandbox *box, findings *found) {
    loose_bit bits[MAX_LOOSE_BITS];
    int count = findings_loose_bits(box, found, bits);
    int score = talk_judge(box, &found->wiring).score;
    bool is_tested[MAX_LOOSE_BITS] = {false};
    for (int i = 0; i < count && !sandbox_is_spent(box); i++) {
        is_tested[i] = !is_variable(box, found, bits[i].at) && name_bit(box, found, bits[i], score);
    }
    for (int i = 0; i < count && !findings_have_signal(found, "taken"); i++) {
        if (is_tested[i] && beside_printer_full(found, bits[i].at)) {
            pin where = {
                bits[i].at, false, bits[i].level, bits[i].bit,
                .basis = {GUESSED,
                          "it is tested beside the printer's line, as an acknowledge would be"}};
            findings_add_pin(found, where, "taken", -1);
        }
    }
    /* An address in memory that is read once and gives what an open bus does needs no buffer. */
    for (int i = 0; i < count; i++) {
        if (bits[i].at >= FIRST_PORT) {
            wiring_edit_input(&found->wiring, bits[i].at);
        }
    }
    for (int i = 0; i < found->wiring.input_count; i++) {
        const input *known = &found->wiring.inputs[i];
        if (!wiring_is_chip(&found->wiring, known->at) && !is_variable(box, found, known->at)) {
            tie_the_rest(box, found, known);
        }
    }
}
