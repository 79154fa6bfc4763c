#include "formats/fingerprint.h"

#include <zlib.h>

static void add_numbers(uint32_t *crc, const int *numbers, size_t count) {
    for (size_t i = 0; i < count; i++) {
        unsigned n = (unsigned)numbers[i];
        uint8_t bytes[] = {(uint8_t)n, (uint8_t)(n >> 8), (uint8_t)(n >> 16), (uint8_t)(n >> 24)};
        *crc = (uint32_t)crc32(*crc, bytes, sizeof bytes);
    }
}

#define ADD(crc, ...)                                                                              \
    add_numbers(crc, (const int[]){__VA_ARGS__}, sizeof((const int[]){__VA_ARGS__}) / sizeof(int))

static void add_address(uint32_t *crc, board_address at, int mask) {
    ADD(crc, at.present, at.is_port, at.address, mask);
}

static void add_taps(uint32_t *crc, const board_tap *taps, int count) {
    for (int i = 0; i < count; i++) {
        ADD(crc, taps[i].signal, taps[i].inverted, taps[i].ends_term);
    }
}

static void add_wires(uint32_t *crc, const board_wire *wires, int count) {
    for (int i = 0; i < count; i++) {
        ADD(crc, wires[i].signal, wires[i].logic.count);
        add_taps(crc, wires[i].logic.taps, wires[i].logic.count);
    }
}

static void add_logic(uint32_t *crc, const board_description *b) {
    for (const board_port *port = b->ports; port < b->ports + b->port_count; port++) {
        ADD(crc, port->is_output, port->clears, port->takes_key);
        add_address(crc, port->at, port->mask);
        add_taps(crc, port->bits, 8);
    }
    add_wires(crc, b->wires, b->wire_count);
    add_wires(crc, b->flipflops, b->flipflop_count);
    for (const board_interrupt *i = b->interrupts; i < b->interrupts + b->interrupt_count; i++) {
        ADD(crc, i->instruction[0], i->instruction[1], i->instruction[2], i->clears);
        add_taps(crc, i->when.taps, i->when.count);
    }
}

static void add_chips(uint32_t *crc, const board_description *b) {
    ADD(crc, b->crystal, b->divider, b->reset, b->open_bus, b->keyboard);
    for (const board_memory *m = b->memories; m < b->memories + b->memory_count; m++) {
        ADD(crc, m->kind, m->at, m->size, m->mask, m->offset, m->row_lines);
    }
    const board_usart *u = &b->usart;
    add_address(crc, u->data, u->mask);
    add_address(crc, u->control, u->mask);
    ADD(crc, u->tx_clock.hertz, u->tx_clock.counter, u->rx_clock.hertz, u->rx_clock.counter);
    for (int i = 0; i < 4; i++) {
        add_address(crc, b->timer.registers[i], b->timer.mask);
    }
    for (int i = 0; i < 3; i++) {
        ADD(crc, b->timer.clocks[i].hertz, b->timer.clocks[i].counter);
    }
    const board_video *v = &b->video;
    ADD(crc, v->rows, v->columns, v->cell_width, v->cell_height, v->dot_clock, v->line_dots,
        v->frame_lines, v->hsync_start, v->hsync_dots, v->vsync_start, v->vsync_lines, v->base,
        v->stride, v->size, v->scroll_step, v->attribute, v->attribute_bit, v->attribute_level,
        v->blank, v->cursor, v->cursor_line, v->blink_frames, v->wait, v->slot_dots, v->refresh);
}

static uint32_t crc_of_sockets(const uint8_t *image, size_t size, size_t sockets_size) {
    uLong crc = crc32(0, image, (uInt)earlier((int64_t)size, (int64_t)sockets_size));
    for (; size < sockets_size; size++) {
        crc = crc32(crc, (const uint8_t[]){0xFF}, 1);
    }
    return (uint32_t)crc;
}

fingerprint fingerprint_of(const machine_parts *parts) {
    const board_description *board = &parts->board;
    fingerprint print = {
        .rom = crc_of_sockets(parts->rom, parts->rom_size, board_rom_size(board)),
        .chargen = crc_of_sockets(parts->chargen, parts->chargen_size, board_chargen_size(board)),
    };
    add_chips(&print.board, board);
    add_logic(&print.board, board);
    ADD(&print.board, parts->decay);
    for (const machine_fault *f = parts->faults; f < parts->faults + parts->fault_count; f++) {
        ADD(&print.board, (int)f->kind, f->address, f->bit, f->value);
    }
    return print;
}
