/* Address decoding: which memory or chip answers each of the CPU's machine cycles. */
#include "board/circuit.h"

#include <string.h>

enum { READS = 1, WRITES = 2 };

/* Routes the address and its mirrors: every setting of the lines that `mask` leaves out. */
static void route_device(machine *m, board_address at, int mask, int directions, int route) {
    if (!at.present) {
        return;
    }
    unsigned ignored = ~(unsigned)mask & (at.is_port ? 0xFF : 0xFFFF), mirror = 0;
    do {
        unsigned index = (at.is_port ? PORT_SPACE : 0) + ((at.address & ~ignored) | mirror);
        if (directions & READS) {
            m->read_routes[index] = (uint8_t)route;
        }
        if (directions & WRITES) {
            m->write_routes[index] = (uint8_t)route;
        }
        mirror = (mirror - ignored) & ignored;
    } while (mirror != 0);
}

static void route_memory(machine *m, int index) {
    const board_memory *memory = &board_of(m)->memories[index];
    for (int offset = 0; offset < memory->size; offset++) {
        board_address at = {.present = true, .address = (uint16_t)(memory->at + offset)};
        route_device(m, at, memory->mask, READS | WRITES, ROUTE_MEMORY + index);
    }
}

static bool is_memory(int route) {
    return route >= ROUTE_MEMORY && route < ROUTE_USART;
}

/* The 8228's answer to an acknowledge. With no request left, the bus floats. */
static uint8_t acknowledge(machine *m, uint8_t status) {
    uint8_t open = (uint8_t)board_of(m)->open_bus;
    circuit_state *s = &m->state;
    if (status & I8228_STATUS_INTA) {
        const board_interrupt *source = logic_interrupt(m);
        memcpy(s->vector, source ? source->instruction : (uint8_t[]){open, open, open}, 3);
        logic_clear_flipflops(m, source ? source->clears : 0);
        logic_settle(m);
    }
    m->notices.polled_since = NEVER;
    return i8228_acknowledge(&s->controller, status, s->vector);
}

static void device_cycle(machine *m, i8080_cycle *cycle, int route, bool is_port, bool write) {
    const board_port *port = route >= ROUTE_PORT ? &board_of(m)->ports[route - ROUTE_PORT] : NULL;
    /* A latch that shares its address with RAM is written along with it. */
    const board_memory *under = write && port && !is_port ? memory_at(m, cycle->address) : NULL;
    if (under) {
        memory_cycle(m, under, cycle, true);
    }
    advance_to(m, i8224_time_of(&m->clock, cycle->t + 2 + cycle->waits));
    if (route == ROUTE_NONE) {
        cycle->data = write ? cycle->data : (uint8_t)board_of(m)->open_bus;
        notice_undecoded(m, cycle, is_port, write);
    } else if (!write) {
        cycle->data = port ? logic_read_port(m, port) : clocks_read(m, route);
    } else if (port) {
        logic_write_port(m, port, cycle->data);
    } else {
        clocks_write(m, route, cycle->data);
    }
    logic_settle(m);
    notice_device_access(m, cycle, route, is_port, write);
}

/* Returns whether anything answered. */
static inline bool answer(machine *m, i8080_cycle *cycle) {
    i8228_strobe strobe = i8228_decode(cycle->status);
    if (strobe == I8228_INTA) {
        cycle->data = acknowledge(m, cycle->status);
        return true;
    }
    if (strobe == I8228_NONE) {
        notice_dead_halt(m);
        return true;
    }
    bool is_port = strobe == I8228_IOR || strobe == I8228_IOW;
    bool write = strobe == I8228_MEMW || strobe == I8228_IOW;
    int index = is_port ? PORT_SPACE + (cycle->address & 0xFF) : cycle->address;
    int route = (write ? m->write_routes : m->read_routes)[index];
    if (is_memory(route)) {
        memory_cycle(m, &board_of(m)->memories[route - ROUTE_MEMORY], cycle, write);
    } else {
        device_cycle(m, cycle, route, is_port, write);
    }
    return route != ROUTE_NONE;
}

static void plain_cycle(void *context, i8080_cycle *cycle) {
    answer(context, cycle);
}

static void observed_cycle(void *context, i8080_cycle *cycle) {
    machine *m = context;
    bool decoded = answer(m, cycle);
    for (int i = 0; i < m->observer_count; i++) {
        m->observers[i].see(m->observers[i].context, cycle, decoded);
    }
}

/* The page's bytes, where the CPU can be left alone with them. */
static uint8_t *plain_page(machine *m, int page, bool write, bool waiting) {
    uint16_t first = (uint16_t)(page << 8), last = first | 0xFF;
    const uint8_t *routes = (write ? m->write_routes : m->read_routes) + first;
    if (m->observer_count > 0 || !is_memory(routes[0]) || memcmp(routes, routes + 1, 255) != 0) {
        return NULL;
    }
    const board_memory *memory = &board_of(m)->memories[routes[0] - ROUTE_MEMORY];
    bool waits = memory == m->video_memory && board_of(m)->video.wait != WAIT_NONE;
    if (waits != waiting || (waits && !m->has_rhythm)) {
        return NULL;
    }
    uint8_t *cells = memory_cell(m, memory, first);
    bool whole = (memory->mask & 0xFF) == 0xFF && memory_cell(m, memory, last) - cells == 0xFF;
    return whole && memory_is_plain(m, memory, first, write) ? cells : NULL;
}

void bus_map_pages(machine *m) {
    m->bus.cycle = m->observer_count > 0 ? observed_cycle : plain_cycle;
    m->bus.context = m;
    for (int page = 0; page < 256; page++) {
        m->bus.ready.read[page] = plain_page(m, page, false, false);
        m->bus.ready.write[page] = plain_page(m, page, true, false);
        m->bus.waiting.read[page] = plain_page(m, page, false, true);
        m->bus.waiting.write[page] = plain_page(m, page, true, true);
    }
}

/* Later routes win: ROM over RAM, and chips over both. */
void bus_build(machine *m) {
    const board_description *board = board_of(m);
    for (int roms = 0; roms <= 1; roms++) {
        for (int i = 0; i < board->memory_count; i++) {
            if ((board->memories[i].kind == MEMORY_ROM) == roms) {
                route_memory(m, i);
            }
        }
    }
    for (int i = 0; i < board->port_count; i++) {
        const board_port *port = &board->ports[i];
        route_device(m, port->at, port->mask, port->is_output ? WRITES : READS, ROUTE_PORT + i);
    }
    for (int i = 0; i < 4; i++) {
        route_device(m, board->timer.registers[i], board->timer.mask,
                     i == I8253_CONTROL ? WRITES : READS | WRITES, ROUTE_TIMER + i);
    }
    route_device(m, board->usart.data, board->usart.mask, READS | WRITES, ROUTE_USART);
    route_device(m, board->usart.control, board->usart.mask, READS | WRITES, ROUTE_USART + 1);
    m->state.controller.rst7_strap = true;
    for (int i = 0; i < board->interrupt_count; i++) {
        m->state.controller.rst7_strap &= board->interrupts[i].instruction[0] == 0xFF;
    }
    beam_find_rhythm(m);
    bus_map_pages(m);
}
