/* The inside of a machine: its chips, its state, and what the parts of src/board ask of each other.
 *
 * The CPU runs ahead, and everything else catches up. Each part says when it next does something
 * that can be seen from outside it (its `due`), and the CPU is stopped there for its `service`.
 */
#pragma once

#include "board/inspect.h"
#include "board/uart.h"
#include "chips/dram4116.h"
#include "chips/eprom2716.h"
#include "chips/i8212.h"
#include "chips/i8224.h"
#include "chips/i8228.h"
#include "chips/i8251.h"
#include "chips/i8253.h"

/* ---- State: plain data, which state_fields.c lists for snapshots ---- */

typedef struct keyboard_state {
    uint8_t down[32]; /* a bit for each key */
    uint8_t current;  /* the key at which the scanner has stopped, or 0 */
    bool locked;      /* CAP LOCK, or SHIFT LOCK */
    ticks strobe_end, repeat_at;
} keyboard_state;

enum { LINE_MAX_BAUD = 4000000, LINE_MAX_TRIM = 100000 };

/* The far end of the modem cable. */
typedef struct line_state {
    uart_sender sender;
    uart_receiver receiver;
    uint16_t holding;
    bool full, held, breaking;
    uint32_t baud, trim;
} line_state;

typedef struct printer_state {
    uint32_t speed; /* characters a second; 0 when unplugged */
    bool serial;
    uint32_t buffered;
    ticks take_at, ack_end, print_at;
    uart_receiver receiver;
} printer_state;

typedef struct video_state {
    ticks frame_start;
    int64_t frames;
    uint32_t start;      /* the scroll offset that the counters loaded for this frame */
    int32_t drawn;       /* cell fetches done in this frame */
    int32_t refreshed;   /* lines of this frame whose fetches the 4116s have been told of */
    bool finished;       /* the beam is below the picture */
    uint8_t shown;       /* which of the two pictures is the last whole one */
    int16_t cursor_cell; /* in that picture, or -1 */
} video_state;

typedef struct circuit_state {
    i8080 cpu;
    i8228 controller;
    i8251 usart;
    i8253 timer;
    i8212 key_latch;
    dram4116 dram;
    keyboard_state keyboard;
    line_state line;
    printer_state printer;
    video_state video;
    ticks now;     /* all that was due by this time has been done */
    ticks clocked; /* the 8253 and the 8251 have had their clocks up to here */
    uint16_t switches;
    uint8_t flipflop_inputs;
    uint8_t vector[3]; /* the instruction of the interrupt that is being acknowledged */
    bool ready;
    int64_t bells;
    bool signals[SIGNAL_COUNT];
    uint8_t ram[0x10000]; /* each RAM at its own address */
} circuit_state;

/* ---- What follows from the description ---- */

/* Eight dots across and sixteen lines down, with the leftmost dot in bit 7. */
typedef struct strip {
    uint8_t lines[BOARD_MAX_CELL];
} strip;

/* What the beam has drawn, cell by cell, so that a glyph is drawn with one copy. */
typedef struct picture {
    strip *strips;  /* for each cell, one strip or two */
    uint8_t *cells; /* the codes that it fetched, with the attribute as bit 7 */
} picture;

typedef struct video_tables {
    ticks dot, cell, line, row, frame, visible, slot;
    int strips; /* in a cell */
    strip glyphs[256][2];
    strip block[2], underline[2];
    strip lines_from[BOARD_MAX_CELL + 1]; /* masks */
    uint8_t cell_of[256];
    picture pictures[2];
    uint8_t *storage; /* of both pictures: part of the state */
    size_t storage_size;
} video_tables;

/* In the order in which parts that are due at the same moment are served. */
typedef enum part {
    PART_CLOCKS,
    PART_LINE,
    PART_KEYBOARD,
    PART_PRINTER,
    PART_REFRESH,
    PART_VIDEO,
    PART_BEAM,
    PART_COUNT
} part;

/* What answers at an address. */
enum {
    ROUTE_NONE,
    ROUTE_MEMORY,
    ROUTE_USART = ROUTE_MEMORY + BOARD_MAX_MEMORIES, /* data, then control */
    ROUTE_TIMER = ROUTE_USART + 2,
    ROUTE_PORT = ROUTE_TIMER + 4,
};

enum { PORT_SPACE = 0x10000, MAX_LISTENERS = 16, MAX_OBSERVERS = 8, MAX_NOTICES = 16 };
enum { EPROM_SOCKETS = MACHINE_MAX_IMAGE / EPROM2716_SIZE };

typedef struct notice_log {
    uint32_t said[MAX_NOTICES];
    int count;
    uint32_t polled; /* the last read of a device, with its PC and its result */
    uint16_t polled_from;
    ticks polled_since;
} notice_log;

struct machine {
    circuit_state state;

    ticks rate;
    i8224 clock;
    i8080_bus bus;
    ticks due[PART_COUNT], next_due;
    bool stopping, logic_changed;
    bool watched[SIGNAL_COUNT]; /* logic or a listener needs each edge, and at its own time */
    bool feeds_logic[SIGNAL_COUNT];
    ticks timer_periods[I8253_COUNTERS], txc_period, rxc_period; /* of crystal clocks, or 0 */
    int timer_order[I8253_COUNTERS]; /* each counter after the one that clocks it */
    const board_memory *dram, *video_memory;
    bool has_rhythm;     /* the bus's rhythm gives the video memory's wait states */
    bool tracks_refresh; /* false where the beam is proven to refresh every row in time */
    video_tables video;
    notice_log notices;

    uint32_t listened; /* the kinds that anyone listens to */
    struct {
        uint32_t kinds;
        machine_listener *hear;
        void *context;
    } listeners[MAX_LISTENERS];
    struct {
        bus_observer *see;
        void *context;
    } observers[MAX_OBSERVERS];
    int observer_count;

    uint8_t read_routes[PORT_SPACE + 256], write_routes[PORT_SPACE + 256];
    eprom2716 program[EPROM_SOCKETS], chargen[EPROM_SOCKETS];
    machine_parts parts;
};

static inline const board_description *board_of(const machine *m) {
    return &m->parts.board;
}

static inline ticks microseconds(const machine *m, int count) {
    return m->rate * count / 1000000;
}

/* schedule.c */
void schedule(machine *m, part which);
void schedule_all(machine *m);
void schedule_serve(machine *m, ticks time);
void schedule_sync(machine *m); /* brings even the lazy parts up to now, to look at the state */

/* Does all that is due by `time`. */
static inline void advance_to(machine *m, ticks time) {
    if (m->next_due <= time) {
        schedule_serve(m, time);
    }
    m->state.now = time;
}

/* events.c */
void announce_event(machine *m, machine_event event);

static inline void announce(machine *m, event_kind kind, uint32_t value) {
    if (m->listened & EVENT_BIT(kind)) {
        announce_event(m, (machine_event){.kind = kind, .value = value});
    }
}

/* logic.c */
void logic_find_watched(machine *m);
void logic_reset(machine *m);
void logic_change(machine *m, int signal, bool level);
void logic_settle(machine *m);
void logic_clear_flipflops(machine *m, unsigned which);
uint8_t logic_read_port(machine *m, const board_port *port);
void logic_write_port(machine *m, const board_port *port, uint8_t data);
const board_interrupt *logic_interrupt(const machine *m); /* NULL where none asks */

static inline void drive(machine *m, int signal, bool level) {
    if (m->state.signals[signal] != level) {
        logic_change(m, signal, level);
    }
}

void drive_bits(machine *m, int first, int count, unsigned bits);
unsigned signal_bits(const machine *m, int first, int count);

/* bus.c */
void bus_build(machine *m);
void bus_map_pages(machine *m);

/* memory.c */
bool memory_build(machine *m, failure *why);
void memory_power_on(machine *m);
const board_memory *memory_at(const machine *m, uint16_t address); /* NULL for none */
uint8_t *memory_cell(machine *m, const board_memory *memory, uint16_t address);
bool memory_is_plain(const machine *m, const board_memory *memory, uint16_t address, bool write);
void memory_cycle(machine *m, const board_memory *memory, i8080_cycle *cycle, bool write);
void memory_apply_faults(machine *m);

/* refresh.c */
void refresh_build(machine *m);
void refresh_catch_up(machine *m);
ticks refresh_due(const machine *m);
void refresh_service(machine *m);

/* clocks.c: the 8253 and the 8251 in time */
void clocks_build(machine *m);
void clocks_catch_up(machine *m);
void clocks_changed(machine *m); /* after anything was done to either chip */
ticks clocks_due(const machine *m);
void clocks_service(machine *m);
ticks clocks_bit_time(const machine *m, bool transmit); /* 0 while the clock stands */
void clocks_reset_usart(machine *m);
uint8_t clocks_read(machine *m, int route);
void clocks_write(machine *m, int route, uint8_t data);

/* line.c */
void line_input(machine *m, input_kind kind, uint32_t value);
void line_hear_txd(machine *m, bool level);
uart_format line_terminal_format(const machine *m, bool transmit);
ticks line_due(const machine *m);
void line_service(machine *m);

/* keyboard.c */
void keyboard_power_on(machine *m);
void keyboard_reset_latch(machine *m);
void keyboard_press(machine *m, uint32_t key, bool down);
void keyboard_take(machine *m);
ticks keyboard_due(const machine *m);
void keyboard_service(machine *m);

/* printer.c */
void printer_plug(machine *m, uint32_t setting);
void printer_hear_strobe(machine *m);
void printer_hear_serial(machine *m, bool level);
ticks printer_due(const machine *m);
void printer_service(machine *m);

/* video.c */
bool video_build(machine *m);
void video_catch_up(machine *m);
void video_before_write(machine *m, unsigned address);
unsigned video_address(const machine *m, uint32_t start, int row, int column);
ticks video_due(const machine *m);
void video_service(machine *m);

/* glyphs.c */
void glyphs_build(machine *m);

/* beam.c */
void beam_drive_signals(machine *m);
ticks beam_due(const machine *m);
uint32_t beam_wait_states(const machine *m, int64_t t1); /* of a cycle to the video memory */
void beam_find_rhythm(machine *m);

/* notices.c */
void notice_undecoded(machine *m, const i8080_cycle *cycle, bool is_port, bool write);
void notice_device_access(machine *m, const i8080_cycle *cycle, int route, bool is_port,
                          bool write);
void notice_stale_row(machine *m, int row);
void notice_dead_halt(machine *m);
