/* Mistakes that show only when the sections are put together. */
#include "formats/board_file/reader.h"

static bool share_an_address(const board_memory *a, const board_memory *b) {
    if (a->mask == 0xFFFF && b->mask == 0xFFFF) {
        return a->at < b->at + b->size && b->at < a->at + a->size;
    }
    for (int address = 0; address <= 0xFFFF; address++) {
        if (board_memory_offset(a, (uint16_t)address) >= 0 &&
            board_memory_offset(b, (uint16_t)address) >= 0) {
            return true;
        }
    }
    return false;
}

static bool check_memories(board_reader *r) {
    const board_description *board = r->board;
    for (int i = 0; i < board->memory_count; i++) {
        for (int j = 0; j < i; j++) {
            const board_memory *a = &board->memories[i], *b = &board->memories[j];
            if (a->kind == MEMORY_4116 && b->kind == MEMORY_4116) {
                return reader_failed(r, r->memory_lines[i],
                                     "line %d has the board's 4116s; make this RAM static",
                                     r->memory_lines[j]);
            }
            if ((a->kind == MEMORY_ROM) == (b->kind == MEMORY_ROM) && share_an_address(a, b)) {
                return reader_failed(r, r->memory_lines[i],
                                     "%04X to %04X overlaps %04X to %04X of line %d; change at, "
                                     "size or mask",
                                     a->at, a->at + a->size - 1, b->at, b->at + b->size - 1,
                                     r->memory_lines[j]);
            }
        }
    }
    return board_rom_size(board) > 0 ||
           reader_failed(r, 1, "the board has no program; add [rom program] with at and size");
}

typedef struct decoded {
    board_address at;
    int mask, line;
    bool reads, writes;
} decoded;

static bool check_decoding(board_reader *r) {
    const board_description *board = r->board;
    decoded all[BOARD_MAX_PORTS + 6] = {
        {board->usart.data, board->usart.mask, r->usart_line, true, true},
        {board->usart.control, board->usart.mask, r->usart_line, true, true},
    };
    int count = 2;
    for (int i = 0; i < 4; i++) {
        all[count++] =
            (decoded){board->timer.registers[i], board->timer.mask, r->timer_line, i < 3, true};
    }
    for (int i = 0; i < board->port_count; i++) {
        const board_port *port = &board->ports[i];
        all[count++] =
            (decoded){port->at, port->mask, r->port_lines[i], !port->is_output, port->is_output};
    }
    for (int i = 0; i < count; i++) {
        for (int j = 0; all[i].at.present && j < i; j++) {
            const decoded *a = &all[i], *b = &all[j];
            if (((a->reads && b->reads) || (a->writes && b->writes)) &&
                board_selects(b->at, a->mask & b->mask, a->at.is_port, a->at.address)) {
                return reader_failed(r, a->line,
                                     "%s %02X is also decoded by the section of line %d; change an "
                                     "address, or set more bits of a mask",
                                     a->at.is_port ? "port" : "address", a->at.address, b->line);
            }
        }
    }
    return true;
}

static bool check_clocks(board_reader *r) {
    const board_description *board = r->board;
    if (!r->timer_line &&
        (board->usart.tx_clock.counter >= 0 || board->usart.rx_clock.counter >= 0)) {
        return reader_failed(r, r->usart_line,
                             "a clock comes from the timer, but there is no "
                             "[timer]; add one, or give the clock in hertz");
    }
    for (int i = 0; i < 3; i++) {
        int counter = i;
        for (int depth = 0; depth < 3 && counter >= 0; depth++) {
            counter = board->timer.clocks[counter].counter;
        }
        if (counter >= 0) {
            return reader_failed(
                r, r->timer_line,
                "the counters clock each other in a ring; give one a clock in hertz");
        }
    }
    return board_tick_rate(board) > 0 ||
           reader_failed(r, r->video_line ? r->video_line : 1,
                         "the clocks have no common multiple below 100 GHz, so time cannot be kept "
                         "exactly; round the odd one, as 14318180 to 14320000");
}

static bool check_video(board_reader *r) {
    const board_description *board = r->board;
    const board_video *video = &board->video;
    bool in_ram = false;
    for (int i = 0; video->present && i < board->memory_count; i++) {
        const board_memory *memory = &board->memories[i];
        if (memory->kind != MEMORY_ROM) {
            in_ram |=
                video->base >= memory->at && video->base + video->size <= memory->at + memory->size;
        } else if (board_memory_offset(memory, (uint16_t)video->base) >= 0) {
            return reader_failed(r, r->video_line, "base %04X is in the ROM of line %d",
                                 video->base, r->memory_lines[i]);
        }
    }
    if (video->present && !in_ram) {
        return reader_failed(r, r->video_line,
                             "the picture is fetched from %04X to %04X, which is not inside one "
                             "[ram]; change base or size, or add the RAM",
                             video->base, video->base + video->size - 1);
    }
    return board_chargen_size(board) <= 0x10000 ||
           reader_failed(r, r->chargen_line, "this layout needs an image of more than 64K");
}

bool check_board(board_reader *r) {
    return check_signals(r) && check_memories(r) && check_decoding(r) && check_clocks(r) &&
           check_video(r);
}
