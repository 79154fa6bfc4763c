/* The sections of the CPU's side of the board. */
#include "formats/board_file/reader.h"
#include "formats/text.h"

#include <string.h>
#include <strings.h>

enum { OPCODE_CALL = 0xCD, OPCODE_RST = 0xC7 };

static bool has_room(board_reader *r, int count, int limit, const char *things) {
    return count < limit || reader_failed(r, r->section->line, "more than %d %s", limit, things);
}

bool read_board_section(board_reader *r) {
    return read_text(r, "name", r->board->name, sizeof r->board->name);
}

bool read_cpu_section(board_reader *r) {
    board_description *board = r->board;
    if (!read_hertz(r, "crystal", &board->crystal) ||
        !read_count(r, "divider", 1, 64, &board->divider) ||
        !read_hex(r, "reset", 0xFFFF, &board->reset) ||
        !read_hex(r, "open_bus", 0xFF, &board->open_bus)) {
        return false;
    }
    int hertz = board->crystal / board->divider;
    return (hertz >= 100000 && hertz <= 20000000) ||
           reader_failed(r, line_of(r, "crystal"),
                         "crystal / divider is %d Hz, but the CPU runs at 0.1 to 20 MHz", hertz);
}

static bool read_rom(board_reader *r, board_memory *rom) {
    board_description *board = r->board;
    rom->offset = (int)board_rom_size(board);
    if (ini_find(r->section, "image") && board->rom_image[0]) {
        return reader_failed(r, line_of(r, "image"),
                             "one image holds all the ROMs, in order; name it in one [rom] only");
    }
    return read_text(r, "image", board->rom_image, sizeof board->rom_image) &&
           read_count(r, "offset", 0, 0xFFFF, &rom->offset) &&
           (rom->offset + rom->size <= 0x10000 ||
            reader_failed(r, line_of(r, "size"), "the ROMs come to more than 64K"));
}

static bool read_ram(board_reader *r, board_memory *ram) {
    int dynamic = 0;
    ram->fill = -1;
    ram->row_lines = 0x7F;
    if (!read_choice(r, "chips", "static 4116", &dynamic) ||
        !read_hex(r, "fill", 0xFF, &ram->fill) ||
        !read_hex(r, "row_lines", 0xFFFF, &ram->row_lines)) {
        return false;
    }
    ram->kind = dynamic ? MEMORY_4116 : MEMORY_STATIC;
    if (ini_find(r->section, dynamic ? "fill" : "row_lines")) {
        return reader_failed(r, line_of(r, dynamic ? "fill" : "row_lines"),
                             "fill is for static RAM, and row_lines for chips = 4116");
    }
    return __builtin_popcount((unsigned)ram->row_lines) == 7 ||
           reader_failed(r, line_of(r, "row_lines"),
                         "row_lines must have seven bits set, like 007F for A0 to A6");
}

bool read_memory_section(board_reader *r) {
    board_description *board = r->board;
    board_memory memory = {.mask = 0xFFFF};
    memcpy(memory.name, r->section->name, sizeof memory.name);
    if (!has_room(r, board->memory_count, BOARD_MAX_MEMORIES, "ROMs and RAMs") ||
        !read_hex(r, "at", 0xFFFF, &memory.at) ||
        !read_count(r, "size", 1, 0x10000, &memory.size) ||
        !read_hex(r, "mask", 0xFFFF, &memory.mask) ||
        !(strcmp(r->section->kind, "rom") == 0 ? read_rom : read_ram)(r, &memory)) {
        return false;
    }
    int last = memory.at + memory.size - 1, inner_lines = 0;
    if (last > 0xFFFF) {
        return reader_failed(r, line_of(r, "size"), "%d bytes from %04X run past FFFF; %d fit",
                             memory.size, memory.at, 0x10000 - memory.at);
    }
    while ((memory.at ^ last) > inner_lines) {
        inner_lines = inner_lines << 1 | 1;
    }
    if (inner_lines & ~memory.mask) {
        return reader_failed(r, line_of(r, "mask"),
                             "the mask leaves out lines that the memory itself needs; try %04X",
                             memory.mask | inner_lines);
    }
    r->memory_lines[board->memory_count] = r->section->line;
    board->memories[board->memory_count++] = memory;
    return true;
}

static bool read_mask(board_reader *r, board_address at, int *mask) {
    *mask = at.is_port ? 0xFF : 0xFFFF;
    return read_hex(r, "mask", *mask, mask);
}

static bool read_preset(board_reader *r, board_usart *usart) {
    const ini_entry *entry = ini_find(r->section, "preset");
    word_list list;
    split_words(entry ? entry->value : "", &list);
    for (int i = 0; i < list.count; i++) {
        long byte;
        if (i == sizeof usart->preset || !text_to_hex(list.words[i], 0, 0xFF, &byte)) {
            return reader_failed(r, line_of(r, "preset"),
                                 "preset must be up to eight hex bytes, like 4E 37");
        }
        usart->preset[usart->preset_count++] = (uint8_t)byte;
    }
    return true;
}

bool read_usart_section(board_reader *r) {
    board_usart *usart = &r->board->usart;
    r->usart_line = r->section->line;
    usart->tx_clock.hertz = usart->rx_clock.hertz = 16 * 9600;
    return read_addresses(r, "data", 1, &usart->data) &&
           read_addresses(r, "control", 1, &usart->control) &&
           read_mask(r, usart->data, &usart->mask) && read_clock(r, "tx_clock", &usart->tx_clock) &&
           read_clock(r, "rx_clock", &usart->rx_clock) && read_preset(r, usart);
}

bool read_timer_section(board_reader *r) {
    board_timer *timer = &r->board->timer;
    r->timer_line = r->section->line;
    return read_addresses(r, "registers", 4, timer->registers) &&
           read_mask(r, timer->registers[0], &timer->mask) &&
           read_clock(r, "clock0", &timer->clocks[0]) &&
           read_clock(r, "clock1", &timer->clocks[1]) && read_clock(r, "clock2", &timer->clocks[2]);
}

bool read_keyboard_section(board_reader *r) {
    return read_choice(r, "layout", "standard robotron", &r->board->keyboard);
}

bool read_flipflop_section(board_reader *r) {
    board_description *board = r->board;
    if (!has_room(r, board->flipflop_count, BOARD_MAX_FLIPFLOPS, "flip-flops")) {
        return false;
    }
    board_wire *flipflop = &board->flipflops[board->flipflop_count++];
    return declare_signal(r, r->section->name, r->section->line, false, &flipflop->signal) &&
           read_logic(r, ini_find(r->section, "set"), &flipflop->logic);
}

static bool add_cleared(board_reader *r, const char *name, board_port *port) {
    const board_description *board = r->board;
    suggestion guess = {.word = name};
    suggestion_offer(&guess, "key.ready");
    for (int i = 0; i < board->flipflop_count; i++) {
        const char *flipflop = board->signal_names[board->flipflops[i].signal];
        if (strcasecmp(name, flipflop) == 0) {
            port->clears |= (uint8_t)(1U << i);
            return true;
        }
        suggestion_offer(&guess, flipflop);
    }
    bool is_key = strcasecmp(name, "key.ready") == 0;
    port->takes_key |= is_key;
    return is_key || strcasecmp(name, "none") == 0 ||
           reader_failed(r, line_of(r, "clears"),
                         "'%s' is neither key.ready nor a [flipflop]%s%s%s", name,
                         guess.best ? "; did you mean '" : "", guess.best ? guess.best : "",
                         guess.best ? "'?" : "");
}

/* Reading the key's code takes the key, unless `clears` says what is cleared instead. */
static bool read_clears(board_reader *r, board_port *port) {
    const ini_entry *entry = ini_find(r->section, "clears");
    for (int bit = 0; !entry && bit < 8; bit++) {
        int signal = port->bits[bit].signal;
        port->takes_key |= signal >= SIGNAL_KEY_DATA && signal < SIGNAL_KEY_DATA + 8;
    }
    word_list list;
    split_words(entry ? entry->value : "", &list);
    for (int i = 0; i < list.count; i++) {
        if (!add_cleared(r, list.words[i], port)) {
            return false;
        }
    }
    return true;
}

bool read_port_section(board_reader *r) {
    board_description *board = r->board;
    int value = -1;
    if (!has_room(r, board->port_count, BOARD_MAX_PORTS, "inputs and outputs") ||
        !read_hex(r, "value", 0xFF, &value)) {
        return false;
    }
    if (value >= 0 && ini_find(r->section, "bits")) {
        return reader_failed(r, line_of(r, "value"), "give value or bits, not both");
    }
    r->port_lines[board->port_count] = r->section->line;
    board_port *port = &board->ports[board->port_count++];
    memcpy(port->name, r->section->name, sizeof port->name);
    port->is_output = strcmp(r->section->kind, "output") == 0;
    for (int bit = 0; bit < 8; bit++) {
        port->bits[bit].signal =
            (uint8_t)(value < 0 ? SIGNAL_NONE : SIGNAL_LOW + (value >> bit & 1));
    }
    return read_addresses(r, "at", 1, &port->at) && read_mask(r, port->at, &port->mask) &&
           read_bits(r, port) && read_clears(r, port);
}

bool read_wires_section(board_reader *r) {
    board_description *board = r->board;
    for (int i = 0; i < r->section->entry_count; i++) {
        const ini_entry *entry = &r->section->entries[i];
        if (!has_room(r, board->wire_count, BOARD_MAX_WIRES, "wires")) {
            return false;
        }
        board_wire *wire = &board->wires[board->wire_count++];
        if (!declare_signal(r, entry->key, entry->line, false, &wire->signal) ||
            !read_logic(r, entry, &wire->logic)) {
            return false;
        }
    }
    return true;
}

static bool read_vector(board_reader *r, uint8_t instruction[3]) {
    const ini_entry *entry = ini_find(r->section, "vector");
    word_list list;
    split_words(entry ? entry->value : "rst 7", &list);
    long operand;
    if (list.count == 2 && strcasecmp(list.words[0], "rst") == 0 &&
        text_to_decimal(list.words[1], 0, 7, &operand)) {
        instruction[0] = (uint8_t)(OPCODE_RST | operand << 3);
        return true;
    }
    if (list.count == 2 && strcasecmp(list.words[0], "call") == 0 &&
        text_to_hex(list.words[1], 0, 0xFFFF, &operand)) {
        memcpy(instruction, (uint8_t[]){OPCODE_CALL, (uint8_t)operand, (uint8_t)(operand >> 8)}, 3);
        return true;
    }
    return reader_failed(r, line_of(r, "vector"), "vector must be like 'rst 7' or 'call 1F00'");
}

bool read_interrupt_section(board_reader *r) {
    board_description *board = r->board;
    if (!has_room(r, board->interrupt_count, BOARD_MAX_INTERRUPTS, "interrupts")) {
        return false;
    }
    board_interrupt *source = &board->interrupts[board->interrupt_count++];
    board_port effects = {0};
    bool ok = read_logic(r, ini_find(r->section, "when"), &source->when) &&
              read_vector(r, source->instruction) && read_clears(r, &effects);
    source->clears = effects.clears;
    return ok && (!effects.takes_key ||
                  reader_failed(r, line_of(r, "clears"), "an acknowledge clears only flip-flops"));
}

/* "NAME:0101", with a digit for each of `positions`. */
static bool add_switch_value(board_switch *named, const word_list *positions, const char *word) {
    const char *colon = strrchr(word, ':');
    size_t digits = (size_t)positions->count;
    if (!colon || colon == word || colon - word >= BOARD_NAME_SIZE || strlen(colon + 1) != digits ||
        strspn(colon + 1, "01") != digits || named->value_count == BOARD_MAX_SWITCH_VALUES) {
        return false;
    }
    struct board_switch_value *value = &named->values[named->value_count++];
    memcpy(value->name, word, (size_t)(colon - word));
    for (size_t i = 0; i < digits; i++) {
        long position = 1;
        text_to_decimal(positions->words[i], 1, BOARD_MAX_SWITCHES, &position);
        value->bits |= (uint16_t)((colon[1 + i] == '1') << (position - 1));
    }
    return true;
}

bool read_switch_section(board_reader *r) {
    board_description *board = r->board;
    if (!has_room(r, board->switch_count, BOARD_MAX_SWITCHES, "switches")) {
        return false;
    }
    board_switch *named = &board->switches[board->switch_count++];
    memcpy(named->name, r->section->name, BOARD_NAME_SIZE);
    memcpy(named->label, r->section->name, BOARD_NAME_SIZE);
    word_list positions, values;
    split_words(ini_find(r->section, "positions")->value, &positions);
    for (int i = 0; i < positions.count; i++) {
        long position;
        if (!text_to_decimal(positions.words[i], 1, BOARD_MAX_SWITCHES, &position)) {
            return reader_failed(r, line_of(r, "positions"), "positions are numbers from 1 to 16");
        }
        named->mask |= (uint16_t)(1U << (position - 1));
    }
    for (int e = 0; e < r->section->entry_count; e++) {
        const ini_entry *entry = &r->section->entries[e];
        split_words(strcmp(entry->key, "values") == 0 ? entry->value : "", &values);
        for (int i = 0; i < values.count; i++) {
            if (!add_switch_value(named, &positions, values.words[i])) {
                return reader_failed(r, entry->line,
                                     "'%s': a switch has up to %d values, each a "
                                     "name, ':', and a 0 or 1 for each of its %d positions",
                                     values.words[i], BOARD_MAX_SWITCH_VALUES, positions.count);
            }
        }
    }
    return read_text(r, "label", named->label, sizeof named->label) &&
           (named->value_count > 0 ||
            reader_failed(r, line_of(r, "values"), "values must be like 'off:1 on:0'"));
}
