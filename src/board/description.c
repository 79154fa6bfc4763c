#include "board/description.h"

#include "chips/ticks.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

const board_chargen board_builtin_font_layout = {.glyphs = 128,
                                                 .lines = 8,
                                                 .glyph_step = 16,
                                                 .line_step = 1,
                                                 .dots = 5,
                                                 .bits = {4, 3, 2, 1, 0},
                                                 .lit = 1};

uint16_t board_default_switches(const board_description *board) {
    uint16_t switches = 0xFFFF;
    for (int i = 0; i < board->switch_count; i++) {
        const board_switch *named = &board->switches[i];
        switches = (uint16_t)((switches & ~named->mask) | named->values[0].bits);
    }
    return switches;
}

static void add_to_list(char *list, size_t size, const char *word) {
    size_t length = strlen(list);
    snprintf(list + length, size - length, "%s%s", length ? ", " : "", word);
}

static bool set_named_switch(const board_switch *named, const char *value, uint16_t *switches,
                             failure *why) {
    char known[300] = "";
    for (int i = 0; i < named->value_count; i++) {
        if (strcasecmp(named->values[i].name, value) == 0) {
            *switches = (uint16_t)((*switches & ~named->mask) | named->values[i].bits);
            return true;
        }
        add_to_list(known, sizeof known, named->values[i].name);
    }
    return failed(why, "switch %s has no value '%s'; it has %s", named->name, value, known);
}

bool board_set_switch(const board_description *board, const char *name, const char *value,
                      uint16_t *switches, failure *why) {
    char known[300] = "";
    for (int i = 0; i < board->switch_count; i++) {
        if (strcasecmp(board->switches[i].name, name) == 0) {
            return set_named_switch(&board->switches[i], value, switches, why);
        }
        add_to_list(known, sizeof known, board->switches[i].name);
    }
    char *end;
    long number = strtol(name, &end, 10);
    if (*end || number < 1 || number > BOARD_MAX_SWITCHES) {
        add_to_list(known, sizeof known, "1 to 16");
        return failed(why, "there is no switch '%s'; this board has %s", name, known);
    }
    uint16_t bit = (uint16_t)(1U << (number - 1));
    board_switch single = {.mask = bit, .value_count = 2, .values = {{"down", bit}, {"up", 0}}};
    snprintf(single.name, sizeof single.name, "%ld", number);
    return set_named_switch(&single, value, switches, why);
}

const char *board_switch_value(const board_switch *named, uint16_t switches) {
    for (int i = 0; i < named->value_count; i++) {
        if (named->values[i].bits == (switches & named->mask)) {
            return named->values[i].name;
        }
    }
    return NULL;
}

size_t board_rom_size(const board_description *board) {
    int size = 0;
    for (int i = 0; i < board->memory_count; i++) {
        const board_memory *memory = &board->memories[i];
        if (memory->kind == MEMORY_ROM && memory->offset + memory->size > size) {
            size = memory->offset + memory->size;
        }
    }
    return (size_t)size;
}

size_t board_chargen_size(const board_description *board) {
    const board_chargen *font = &board->chargen;
    int last =
        font->offset + (font->glyphs - 1) * font->glyph_step + (font->lines - 1) * font->line_step;
    return board->video.present ? (size_t)last + 1 : 0;
}

bool board_selects(board_address at, int mask, bool is_port, uint16_t address) {
    int lines = mask & (is_port ? 0xFF : 0xFFFF);
    return at.present && at.is_port == is_port && (address & lines) == (at.address & lines);
}

int board_memory_offset(const board_memory *memory, uint16_t address) {
    int offset = (address & memory->mask) - (memory->at & memory->mask);
    return offset >= 0 && offset < memory->size ? offset : -1;
}

bool board_device_name(const board_description *board, bool is_port, uint16_t address,
                       bool is_write, char name[BOARD_NAME_SIZE]) {
    static const char *const timer_names[] = {"timer_0", "timer_1", "timer_2", "timer_control"};
    const char *found = NULL;
    if (board_selects(board->usart.data, board->usart.mask, is_port, address)) {
        found = "usart_data";
    } else if (board_selects(board->usart.control, board->usart.mask, is_port, address)) {
        found = is_write ? "usart_control" : "usart_status";
    }
    for (int i = 0; !found && i < 4; i++) {
        if (board_selects(board->timer.registers[i], board->timer.mask, is_port, address)) {
            found = timer_names[i];
        }
    }
    for (int i = 0; !found && i < board->port_count; i++) {
        const board_port *port = &board->ports[i];
        if (port->is_output == is_write && board_selects(port->at, port->mask, is_port, address)) {
            found = port->name;
        }
    }
    snprintf(name, BOARD_NAME_SIZE, "%s", found ? found : "");
    return found != NULL;
}

/* Fine enough for the far end's bit times, and coarse enough for a run of over a year. */
static const int64_t least_tick_rate = 100000000, greatest_tick_rate = 100000000000;

static int64_t common_multiple(int64_t rate, int hertz) {
    if (hertz == 0 || rate == 0) {
        return rate;
    }
    int64_t factor = hertz / common_divisor(rate, hertz);
    return factor > greatest_tick_rate / rate ? 0 : rate * factor;
}

int64_t board_tick_rate(const board_description *board) {
    int64_t rate = common_multiple(board->crystal, board->video.dot_clock);
    rate = common_multiple(rate, board->usart.tx_clock.hertz);
    rate = common_multiple(rate, board->usart.rx_clock.hertz);
    for (int i = 0; i < 3; i++) {
        rate = common_multiple(rate, board->timer.clocks[i].hertz);
    }
    return rate == 0 ? 0 : rate * ((least_tick_rate + rate - 1) / rate);
}
