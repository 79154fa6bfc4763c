/* The memory map, and what the other studies leave unexplained. */
#include "workbench/probe/chips.h"
#include "workbench/probe/findings.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { CPU_HERTZ = 2048000 };

static void mark_device(findings *found, place at) {
    if (at != NOWHERE && at < FIRST_PORT) {
        found->is_device[at >> 8] = true;
    }
}

static void note_pages(const sandbox_state *state, findings *found) {
    for (int at = 0; at < FIRST_PORT; at++) {
        int marks = state->marks[at];
        found->is_ram[at >> 8] |= sandbox_page_is_ram(state, at >> 8) || marks & MARK_READ_BACK;
    }
    found->reads_junk |= state->reads_junk;
}

void study_memory(sandbox *box, findings *found) {
    const wiring *guess = &found->wiring;
    for (int way = 0; way < CHANNEL_COUNT; way++) {
        sandbox_boot(box, guess);
        found->boot_seconds = (double)box->now.last_new_t / CPU_HERTZ;
        if (guess->channels[way].present) {
            talk(box, (channel_name)way);
        }
        note_pages(&box->now, found);
    }
    const screen_findings *screen = &found->screen;
    for (int at = screen->base; screen->present && at < screen->base + screen->size; at++) {
        found->is_ram[at >> 8] = true;
    }
    for (int page = 0; page < PAGE_COUNT; page++) {
        found->is_device[page] = guess->device_pages[page];
    }
    for (int i = 0; i < found->pin_count; i++) {
        mark_device(found, found->pins[i].at);
    }
    mark_device(found, guess->usart.data);
    mark_device(found, guess->tick.done);
    if (box->now.writes_rom) {
        findings_note(found, "why it writes to its own addresses: it may be a program for RAM, or "
                             "share them with a latch");
    }
    if (box->now.crashed) {
        findings_note(found,
                      "why it jumps to %04X, where there is no code: another ROM may be missing, "
                      "or --load wrong",
                      box->now.cpu.pc);
    }
}

/* Chips that are set up only on paths that no run took. */
static void find_unreached_chips(const port_use *ports, wiring *guess) {
    wiring read = *guess;
    chips_find(&ports->constants, &read);
    if (guess->usart.control == NOWHERE && read.usart.control != NOWHERE &&
        ports->is_read[read.usart.control - FIRST_PORT] &&
        !wiring_input(guess, read.usart.control) && !wiring_input(guess, read.usart.data) &&
        read.usart.data != guess->channels[KEYS].data) {
        guess->usart = read.usart;
        guess->usart.seen_running = false;
    }
    guess->timer = read.timer;
}

/* An 8255's mode word and a bit that is set make an 8251's set-up too, but no one reads it. */
static void drop_unused_usart(const port_use *ports, const sandbox_state *run, findings *found) {
    usart_wiring *usart = &found->wiring.usart;
    if (usart->control == NOWHERE || found->wiring.channels[LINE].present ||
        found->verdict.replies[KEYS].sent) {
        return;
    }
    bool in_ports = usart->control >= FIRST_PORT;
    bool is_polled = run->marks[usart->control] & MARK_INPUT ||
                     (in_ports && ports->is_read[usart->control & 0xFF]);
    bool has_data =
        run->marks[usart->data] ||
        (in_ports && (ports->is_read[usart->data & 0xFF] || ports->is_written[usart->data & 0xFF]));
    if (!is_polled || !has_data) {
        *usart = wiring_unknown(0).usart;
    }
}

static bool is_explained(const findings *found, place at, bool is_output) {
    for (int bit = 0; bit < 8; bit++) {
        const pin *known = findings_pin(found, at, is_output, bit);
        if (known && known->basis.confidence != GUESSED) {
            return true;
        }
    }
    return wiring_is_chip(&found->wiring, at) || (is_output && at == found->wiring.tick.done);
}

static void note_ports(findings *found, const sandbox_state *run, const bool used[256],
                       bool is_output) {
    char list[NOTE_SIZE / 2] = "";
    size_t length = 0;
    for (int port = 0; port < 256 && length + 8 < sizeof list; port++) {
        bool is_used =
            used[port] || run->marks[FIRST_PORT + port] & (is_output ? MARK_WRITTEN : MARK_INPUT);
        if (is_used && !is_explained(found, FIRST_PORT + port, is_output)) {
            length += (size_t)snprintf(list + length, sizeof list - length, " %02X", port);
        }
    }
    if (length > 0) {
        findings_note(found, "what it %s port%s%s", is_output ? "writes to" : "reads from",
                      length > 3 ? "s" : "", list);
    }
}

static void note_latches_in_memory(findings *found, const sandbox_state *run) {
    for (place at = 0; at < FIRST_PORT; at++) {
        if (found->is_device[at >> 8] && run->marks[at] & MARK_WRITTEN &&
            !is_explained(found, at, true)) {
            findings_note(found, "what it writes to %s", place_name(at).text);
        }
    }
}

void study_leftovers(sandbox *box, findings *found) {
    port_use *ports = malloc(sizeof *ports);
    if (!ports) {
        return;
    }
    const wiring *guess = &found->wiring;
    code_find_ports(&found->rom, &box->now, ports);
    find_unreached_chips(ports, &found->wiring);
    drop_unused_usart(ports, &box->now, found);
    if (!guess->channels[LINE].present && !guess->channels[KEYS].present &&
        !found->has_other_console) {
        findings_note(
            found,
            "how it takes characters: no keyboard with a ready flag, and no receiver, answered");
    }
    if (!found->screen.present && !found->verdict.replies[LINE].sent && !found->has_other_console) {
        findings_note(found,
                      "where its screen is, if it has one: no text landed in memory in rows");
    } else if (found->screen.present && !found->screen.from_typing) {
        findings_note(found,
                      "the shape of its screen, which is a guess: no typed lines landed in rows");
    }
    note_ports(found, &box->now, ports->is_read, false);
    note_ports(found, &box->now, ports->is_written, true);

    note_latches_in_memory(found, &box->now);
    free(ports);
}
