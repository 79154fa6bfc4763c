/* The commands that show registers, memory, code and the screen. */
#include "chips/i8228.h"
#include "formats/screen_text.h"
#include "formats/text.h"
#include "workbench/debugger/state.h"
#include "workbench/debugger/values.h"
#include "workbench/opcodes.h"

#include <inttypes.h>

enum { BYTES_A_ROW = 16, ADDRESSES = 0x10000 };

void show_safely(debugger *d, const char *text, size_t length) {
    for (const char *end = text + length; text < end;) {
        uint32_t point = text_take_utf8(&text);
        char encoded[4];
        fwrite(encoded, 1, text_put_utf8(point == '\t' ? point : text_visible(point), encoded),
               d->out);
    }
}

static void peek_code(const debugger *d, int address, uint8_t code[OPCODE_MAX_LENGTH]) {
    for (int i = 0; i < OPCODE_MAX_LENGTH; i++) {
        code[i] = machine_peek(d->m, (uint16_t)(address + i));
    }
}

/* Returns its length. The line is left open. */
static int show_instruction(debugger *d, uint16_t address) {
    uint8_t code[OPCODE_MAX_LENGTH];
    char bytes_text[CODE_TEXT_SIZE], text[CODE_TEXT_SIZE];
    peek_code(d, address, code);
    code_bytes_text(code, bytes_text);
    code_named_text(d->names, code, text);
    fprintf(d->out, "%04X  %-8s  %s", address, bytes_text, text);
    return opcode_length(code[0]);
}

static void show_time(debugger *d) {
    ticks now = machine_now(d->m), behind = timeline_present(d->timeline) - now;
    fprintf(d->out, "%.6f s", machine_seconds(d->m, now));
    if (behind > 0) {
        fprintf(d->out, ", %" PRId64 " T-states ago", behind / machine_ticks_per_t_state(d->m));
    }
}

void show_position(debugger *d) {
    const i8080 *cpu = machine_cpu(d->m);
    char text[CODE_TEXT_SIZE];
    fprintf(d->out, code_place_text(d->names.map, cpu->pc, text) ? "In %s at " : "At %s", text);
    show_time(d);
    fprintf(d->out, "%s\n",
            interrupt_is_next(cpu) ? "; an interrupt comes first"
            : cpu->halted          ? "; halted"
                                   : "");
    show_source_of(d, cpu->pc);
    show_instruction(d, cpu->pc);
    cpu_registers_text(cpu, text);
    fprintf(d->out, "\n%s\n", text);
}

void show_cycle(debugger *d, int index) {
    const i8080_cycle *cycle = &d->instruction.cycles[index];
    i8228_strobe strobe = i8228_decode(cycle->status);
    bool is_port = strobe == I8228_IOR || strobe == I8228_IOW;
    fprintf(d->out, "M%d  T-state %" PRId64 "  %-11s  status %02X  address %04X  data %02X",
            index + 1, cycle->t, cpu_cycle_name(cycle->status), cycle->status, cycle->address,
            cycle->data);
    char name[BOARD_NAME_SIZE];
    if (!d->instruction.decoded[index]) {
        fputs("  nothing answers", d->out);
    } else if (board_device_name(d->names.board, is_port,
                                 cycle->address & (is_port ? 0xFF : 0xFFFF),
                                 !(cycle->status & I8228_STATUS_NOT_WRITE), name)) {
        fprintf(d->out, "  %s", name);
    }
    if (cycle->waits > 0) {
        fprintf(d->out, "  %u wait state%s", cycle->waits, cycle->waits > 1 ? "s" : "");
    }
    fputc('\n', d->out);
}

bool do_registers(debugger *d, char *words, failure *why) {
    if (!nothing_follows(words, why)) {
        return false;
    }
    show_position(d);
    const i8080 *cpu = machine_cpu(d->m);
    fprintf(d->out, "PC=%04X F=%02X M=%02X, T-state %" PRId64 "\n", cpu->pc, cpu->f,
            machine_peek(d->m, cpu->hl), cpu->t);
    return true;
}

static void show_memory_row(debugger *d, long address, long count) {
    char text[BYTES_A_ROW + 1] = "";
    fprintf(d->out, "%04lX ", address);
    for (long i = 0; i < BYTES_A_ROW && i < count; i++) {
        uint8_t value = machine_peek(d->m, (uint16_t)(address + i));
        text[i] = (char)(value >= ' ' && value <= '~' ? value : '.');
        fprintf(d->out, " %02X", value);
    }
    fprintf(d->out, "%*s  %s\n", 3 * (int)later(BYTES_A_ROW - count, 0), "", text);
}

bool do_memory(debugger *d, char *words, failure *why) {
    uint16_t first;
    long count = 4 * BYTES_A_ROW;
    if (!take_address(d, &words, &first, why) || !take_count(&words, 1, ADDRESSES, &count, why) ||
        !nothing_follows(words, why)) {
        return false;
    }
    for (long at = first, end = earlier(first + count, ADDRESSES); at < end; at += BYTES_A_ROW) {
        show_memory_row(d, at, end - at);
    }
    return true;
}

bool do_disassemble(debugger *d, char *words, failure *why) {
    uint16_t pc = machine_cpu(d->m)->pc, at = pc;
    long count = 12;
    if ((*words && !take_address(d, &words, &at, why)) ||
        !take_count(&words, 1, ADDRESSES, &count, why) || !nothing_follows(words, why)) {
        return false;
    }
    while (count-- > 0) {
        const map_symbol *label = source_map_label_before(d->names.map, at, true);
        if (label && label->value == at) {
            fprintf(d->out, "%s:\n", label->name);
        }
        fputs(at == pc ? "=> " : "   ", d->out);
        at = (uint16_t)(at + show_instruction(d, at));
        fputc('\n', d->out);
    }
    return true;
}

static bool follows_call(const debugger *d, uint16_t address) {
    uint8_t code = machine_peek(d->m, (uint16_t)(address - OPCODE_MAX_LENGTH));
    return opcodes[code].operand == OPERAND_TARGET &&
           (opcodes[code].flow == FLOW_CALL || opcodes[code].flow == FLOW_CALL_IF);
}

bool do_stack(debugger *d, char *words, failure *why) {
    long count = 8;
    if (!take_count(&words, 1, ADDRESSES / 2, &count, why) || !nothing_follows(words, why)) {
        return false;
    }
    for (uint16_t at = machine_cpu(d->m)->sp; count-- > 0; at = (uint16_t)(at + 2)) {
        uint16_t word =
            (uint16_t)(machine_peek(d->m, (uint16_t)(at + 1)) << 8 | machine_peek(d->m, at));
        char text[CODE_TEXT_SIZE];
        fprintf(d->out, "%04X  %04X", at, word);
        if (word != 0 && code_place_text(d->names.map, word, text)) {
            fprintf(d->out, "  %s", text);
        }
        if (follows_call(d, word)) {
            uint8_t code[OPCODE_MAX_LENGTH];
            peek_code(d, word - OPCODE_MAX_LENGTH, code);
            code_named_text(d->names, code, text);
            fprintf(d->out, "  after %s", text);
        }
        fputc('\n', d->out);
    }
    return true;
}

bool do_print(debugger *d, char *words, failure *why) {
    int64_t value;
    if (!value_of((value_scope){d->m, d->names.map, NULL}, words, &value, why)) {
        return false;
    }
    fprintf(d->out, "%02" PRIX64 "h = %" PRId64, value < 0 ? value & UINT16_MAX : value, value);
    char place[CODE_TEXT_SIZE];
    if (value >= ' ' && value <= '~') {
        fprintf(d->out, " = '%c'", (int)value);
    } else if (value > UINT8_MAX && value < ADDRESSES &&
               code_place_text(d->names.map, (uint16_t)value, place)) {
        fprintf(d->out, " = %s", place);
    }
    fputc('\n', d->out);
    return true;
}

bool do_screen(debugger *d, char *words, failure *why) {
    if (!nothing_follows(words, why)) {
        return false;
    }
    int row, column;
    for (row = 0; row < machine_screen_shape(d->m).rows; row++) {
        char text[SCREEN_ROW_SIZE];
        screen_row_text(d->m, row, text);
        if (*text) {
            fprintf(d->out, "%2d|%s\n", row + 1, text);
        }
    }
    if (machine_screen_cursor(d->m, &row, &column)) {
        fprintf(d->out, "The cursor is at row %d, column %d.\n", row + 1, column + 1);
    } else {
        fputs("No cursor is shown.\n", d->out);
    }
    return true;
}
