/* ROM and RAM: their contents, their faults, and the CPU's cycles to them. */
#include "board/circuit.h"
#include "chips/random.h"

const board_memory *memory_at(const machine *m, uint16_t address) {
    const board_description *board = board_of(m);
    const board_memory *found = NULL;
    for (int i = 0; i < board->memory_count; i++) {
        const board_memory *memory = &board->memories[i];
        if (board_memory_offset(memory, address) >= 0 && (!found || memory->kind == MEMORY_ROM)) {
            found = memory;
        }
    }
    return found;
}

/* A RAM's own address for one of its mirrors. */
static unsigned home_of(const board_memory *memory, uint16_t address) {
    return (unsigned)((address & memory->mask) | (memory->at & ~memory->mask));
}

uint8_t *memory_cell(machine *m, const board_memory *memory, uint16_t address) {
    unsigned home = home_of(memory, address);
    if (memory->kind != MEMORY_ROM) {
        return &m->state.ram[home];
    }
    unsigned offset = home - (unsigned)memory->at + (unsigned)memory->offset;
    return &m->program[offset / EPROM2716_SIZE].cells[offset % EPROM2716_SIZE];
}

static void fill_sockets(eprom2716 *sockets, size_t needed, const uint8_t *image, size_t size) {
    for (size_t at = 0; at < needed; at += EPROM2716_SIZE, sockets++) {
        eprom2716_erase(sockets);
        eprom2716_program(sockets, image + at, size > at ? size - at : 0);
    }
}

static bool build_fault(machine *m, const machine_fault *fault, failure *why) {
    const board_memory *memory = memory_at(m, fault->address);
    if (fault->kind == FAULT_ROM_BYTE) {
        if (!memory || memory->kind != MEMORY_ROM) {
            return failed(why, "a fault at %04X: this board has no ROM there", fault->address);
        }
        *memory_cell(m, memory, fault->address) ^= fault->value;
    } else if (!m->dram) {
        return failed(why, "a DRAM fault: this board has no 4116");
    } else if (fault->kind == FAULT_DRAM_BIT && memory != m->dram) {
        return failed(why, "a fault at %04X: this board's DRAM is at %04X to %04X", fault->address,
                      m->dram->at, m->dram->at + m->dram->size - 1);
    }
    return true;
}

bool memory_build(machine *m, failure *why) {
    const machine_parts *parts = &m->parts;
    const board_description *board = board_of(m);
    fill_sockets(m->program, board_rom_size(board), parts->rom, parts->rom_size);
    fill_sockets(m->chargen, board_chargen_size(board), parts->chargen, parts->chargen_size);
    for (int i = 0; i < board->memory_count; i++) {
        if (board->memories[i].kind == MEMORY_4116) {
            m->dram = &board->memories[i];
        }
    }
    m->video_memory = board->video.present ? memory_at(m, (uint16_t)board->video.base) : NULL;
    for (int i = 0; i < parts->fault_count; i++) {
        if (!build_fault(m, &parts->faults[i], why)) {
            return false;
        }
    }
    return true;
}

/* A fault acts as a byte is stored, so that the beam sees it too and reads cost nothing. */
static uint8_t as_stored(const machine *m, unsigned home, uint8_t data) {
    for (int i = 0; i < m->parts.fault_count; i++) {
        const machine_fault *fault = &m->parts.faults[i];
        uint8_t bit = (uint8_t)(1U << fault->bit % 8);
        if (fault->kind == FAULT_DRAM_CHIP) {
            data |= bit;
        } else if (fault->kind == FAULT_DRAM_BIT && home_of(m->dram, fault->address) == home) {
            data = fault->value ? data | bit : data & (uint8_t)~bit;
        }
    }
    return data;
}

void memory_apply_faults(machine *m) {
    for (int i = 0; m->dram && m->parts.fault_count > 0 && i < m->dram->size; i++) {
        unsigned home = (unsigned)(m->dram->at + i);
        m->state.ram[home] = as_stored(m, home, m->state.ram[home]);
    }
}

void memory_power_on(machine *m) {
    const board_description *board = board_of(m);
    uint64_t seed = m->parts.seed;
    for (int i = 0; i < board->memory_count; i++) {
        const board_memory *memory = &board->memories[i];
        uint8_t *cells = m->state.ram + memory->at;
        if (memory->kind == MEMORY_4116) {
            dram4116_fill_with_junk(cells, (size_t)memory->size, random_next(&seed));
            dram4116_power_on(&m->state.dram, (uint16_t)memory->row_lines, m->rate, m->state.now);
        }
        for (int n = 0; memory->kind == MEMORY_STATIC && n < memory->size; n++) {
            cells[n] = memory->fill < 0 ? (uint8_t)random_next(&seed) : (uint8_t)memory->fill;
        }
    }
    memory_apply_faults(m);
}

static bool is_on_screen(const machine *m, unsigned home) {
    const board_video *video = &board_of(m)->video;
    return home - (unsigned)video->base < (unsigned)video->size;
}

bool memory_is_plain(const machine *m, const board_memory *memory, uint16_t address, bool write) {
    const board_video *video = &board_of(m)->video;
    int home = (int)home_of(memory, address);
    if (memory == m->dram && m->tracks_refresh) {
        return false;
    }
    bool shown = home + 0xFF >= video->base && home < video->base + video->size;
    bool faulty = memory == m->dram && m->parts.fault_count > 0;
    return !write || (memory->kind != MEMORY_ROM && !shown && !faulty);
}

static void store(machine *m, const board_memory *memory, unsigned home, uint8_t data) {
    if (m->parts.fault_count > 0 && memory == m->dram) {
        data = as_stored(m, home, data);
    }
    if (is_on_screen(m, home) && m->state.ram[home] != data) {
        video_before_write(m, home);
    }
    m->state.ram[home] = data;
}

void memory_cycle(machine *m, const board_memory *memory, i8080_cycle *cycle, bool write) {
    if (memory->kind == MEMORY_ROM) {
        cycle->data = write ? cycle->data : *memory_cell(m, memory, cycle->address);
        return;
    }
    if (memory == m->video_memory) {
        const i8080_rhythm *rhythm = &m->bus.rhythm;
        cycle->waits = m->has_rhythm ? rhythm->waits[i8080_beat(rhythm, cycle->t)]
                                     : beam_wait_states(m, cycle->t);
    }
    unsigned home = home_of(memory, cycle->address);
    advance_to(m, i8224_time_of(&m->clock, cycle->t + 2 + cycle->waits));
    if (m->tracks_refresh && memory == m->dram) {
        refresh_catch_up(m);
        dram4116_ras(&m->state.dram, home, m->state.now);
    }
    if (write) {
        store(m, memory, home, cycle->data);
    } else {
        cycle->data = m->state.ram[home];
    }
}

uint8_t machine_peek(const machine *m, uint16_t address) {
    const board_memory *memory = memory_at(m, address);
    return memory ? *memory_cell((machine *)m, memory, address) : (uint8_t)board_of(m)->open_bus;
}

void machine_poke(machine *m, uint16_t address, uint8_t value) {
    const board_memory *memory = memory_at(m, address);
    if (memory && memory->kind != MEMORY_ROM) {
        store(m, memory, home_of(memory, address), value);
    }
}
