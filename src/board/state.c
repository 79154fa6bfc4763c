#include "board/state.h"

#include "board/circuit.h"

#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

#define RANGE(member, low, high)                                                                   \
    { #member, &s->member, sizeof s->member, 1, low, high }
#define UP_TO(member, high) RANGE(member, 0, high)
#define FLAG(member) UP_TO(member, 1)
#define BYTE(member) UP_TO(member, UINT8_MAX)
#define WORD(member) UP_TO(member, UINT16_MAX)
#define TIME(member) UP_TO(member, NEVER)
#define ARRAY(member, high)                                                                        \
    { #member, s->member, sizeof *s->member, sizeof s->member / sizeof *s->member, 0, high }

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are paths of members
#define COUNTER(c)                                                                                 \
    UP_TO(c.mode, 5), UP_TO(c.access, 3), FLAG(c.bcd), FLAG(c.gate), FLAG(c.out),                  \
        FLAG(c.write_high), FLAG(c.read_high), FLAG(c.latched), FLAG(c.loading), FLAG(c.running),  \
        FLAG(c.armed), BYTE(c.low_byte), WORD(c.latch), UP_TO(c.count, 65536),                     \
        UP_TO(c.value, 65536)
#define RECEIVER(r)                                                                                \
    FLAG(r.busy), FLAG(r.at_space), FLAG(r.in_break), UP_TO(r.bit, 11), UP_TO(r.stop_bit, 10),     \
        WORD(r.levels), TIME(r.start), UP_TO(r.bit_time, longest_bit)
// NOLINTEND(bugprone-macro-parentheses)

size_t state_fields(machine *m, state_field fields[STATE_MAX_FIELDS]) {
    circuit_state *s = &m->state;
    const board_video *v = &board_of(m)->video;
    int64_t longest_bit = m->rate << UART_FRACTION_BITS, last_t = NEVER / 2 / m->clock.t_state;
    schedule_sync(m);
    // clang-format off
    const state_field all[] = {
        TIME(now), TIME(clocked), WORD(switches), BYTE(flipflop_inputs), ARRAY(vector, UINT8_MAX),
        FLAG(ready), TIME(bells), ARRAY(signals, 1), ARRAY(ram, UINT8_MAX),

        UP_TO(cpu.t, last_t), RANGE(cpu.ei_end, -1, last_t), WORD(cpu.pc), WORD(cpu.sp),
        WORD(cpu.bc), WORD(cpu.de), WORD(cpu.hl), WORD(cpu.instruction), BYTE(cpu.a), BYTE(cpu.f),
        FLAG(cpu.inte), FLAG(cpu.halted), FLAG(cpu.int_pin), UP_TO(controller.pulse, 2),

        FLAG(usart.cts), FLAG(usart.dsr), FLAG(usart.rxd), UP_TO(usart.expecting, 3),
        BYTE(usart.mode), BYTE(usart.command), ARRAY(usart.sync, UINT8_MAX), BYTE(usart.errors),
        BYTE(usart.tx_buffer), FLAG(usart.tx_full), FLAG(usart.tx_level), FLAG(usart.tx_filling),
        FLAG(usart.tx_sync), UP_TO(usart.tx_bits, 12), RANGE(usart.tx_wait, 1, 64),
        WORD(usart.tx_shift), BYTE(usart.rx_buffer), FLAG(usart.rx_full), FLAG(usart.syndet),
        UP_TO(usart.rx_state, 4), UP_TO(usart.rx_bits, 11), UP_TO(usart.rx_wait, 64),
        WORD(usart.rx_shift),

        COUNTER(timer.counters[0]), COUNTER(timer.counters[1]), COUNTER(timer.counters[2]),
        ARRAY(dram.refreshed, NEVER),

        FLAG(key_latch.stb), FLAG(key_latch.request), BYTE(key_latch.input), BYTE(key_latch.latch),
        ARRAY(keyboard.down, UINT8_MAX), BYTE(keyboard.current), FLAG(keyboard.locked),
        TIME(keyboard.strobe_end), TIME(keyboard.repeat_at),

        FLAG(line.sender.busy), UP_TO(line.sender.bit, 31), UP_TO(line.sender.halves, 62),
        UP_TO(line.sender.levels, UINT32_MAX), TIME(line.sender.start),
        UP_TO(line.sender.bit_time, longest_bit), RECEIVER(line.receiver), WORD(line.holding),
        FLAG(line.full), FLAG(line.held), FLAG(line.breaking), UP_TO(line.baud, LINE_MAX_BAUD),
        UP_TO(line.trim, LINE_MAX_TRIM),

        UP_TO(printer.speed, PRINTER_SERIAL), FLAG(printer.serial), WORD(printer.buffered),
        TIME(printer.take_at), TIME(printer.ack_end), TIME(printer.print_at),
        RECEIVER(printer.receiver),

        TIME(video.frame_start), TIME(video.frames), UP_TO(video.start, v->size),
        UP_TO(video.drawn, v->rows * v->cell_height * v->columns),
        UP_TO(video.refreshed, v->frame_lines), FLAG(video.finished), FLAG(video.shown),
        RANGE(video.cursor_cell, -1, INT16_MAX),
        {"video.pictures", m->video.storage, 1, m->video.storage_size, 0, UINT8_MAX},
    };
    // clang-format on
    _Static_assert(sizeof all / sizeof *all <= STATE_MAX_FIELDS, "raise STATE_MAX_FIELDS");
    memcpy(fields, all, sizeof all);
    return sizeof all / sizeof *all;
}

int64_t state_field_get(const state_field *field, size_t index) {
    switch (field->width) {
    case 1: return ((const uint8_t *)field->data)[index];
    case 2:
        return field->low < 0 ? ((const int16_t *)field->data)[index]
                              : ((const uint16_t *)field->data)[index];
    case 4: return ((const uint32_t *)field->data)[index];
    default: return ((const int64_t *)field->data)[index];
    }
}

void state_field_put(const state_field *field, size_t index, int64_t value) {
    switch (field->width) {
    case 1: ((uint8_t *)field->data)[index] = (uint8_t)value; break;
    case 2: ((uint16_t *)field->data)[index] = (uint16_t)value; break;
    case 4: ((uint32_t *)field->data)[index] = (uint32_t)value; break;
    default: ((int64_t *)field->data)[index] = value; break;
    }
}

static bool counter_is_sound(const i8253_counter *c) {
    bool periodic = c->mode == 2 || c->mode == 3;
    return (c->count > 0 || !(c->running || c->loading)) &&
           (c->value > 0 || !c->running || !(c->armed || periodic));
}

bool state_resume(machine *m) {
    const circuit_state *s = &m->state;
    ticks frame = m->video.frame;
    bool sound = s->now == i8224_time_of(&m->clock, s->cpu.t) && s->clocked == s->now &&
                 s->video.frame_start == (frame ? s->now - s->now % frame : 0);
    for (int i = 0; i < I8253_COUNTERS; i++) {
        sound = sound && counter_is_sound(&s->timer.counters[i]);
    }
    if (sound) {
        schedule_all(m);
    }
    return sound && m->next_due >= s->now;
}

uint64_t machine_state_hash(machine *m) {
    state_field fields[STATE_MAX_FIELDS];
    uint64_t hash = 0;
    for (size_t i = 0, count = state_fields(m, fields); i < count; i++) {
        hash = XXH3_64bits_withSeed(fields[i].data, fields[i].width * fields[i].count, hash);
    }
    return hash;
}

struct checkpoint {
    circuit_state state;
    uint8_t pictures[];
};

checkpoint *machine_checkpoint(machine *m) {
    checkpoint *saved = malloc(sizeof *saved + m->video.storage_size);
    if (saved) {
        schedule_sync(m);
        saved->state = m->state;
        if (m->video.storage) {
            memcpy(saved->pictures, m->video.storage, m->video.storage_size);
        }
    }
    return saved;
}

void machine_rewind(machine *m, const checkpoint *saved) {
    m->state = saved->state;
    if (m->video.storage) {
        memcpy(m->video.storage, saved->pictures, m->video.storage_size);
    }
    schedule_all(m);
}
