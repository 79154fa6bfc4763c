/* Writes the source, once code_find() has said what each byte is. */
#include "formats/text.h"
#include "workbench/assembler/assembler.h"
#include "workbench/disassembler/code_finder.h"
#include "workbench/opcodes.h"
#include "workbench/text_stream.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

enum { FIELD_WIDTH = 8, STATEMENT_WIDTH = 31, LEAST_FILL = 16, LEAST_STRING = 5 };
enum { BYTES_A_LINE = 8, CHARACTERS_A_LINE = 48 };
enum { MARK_LABEL = MARK_JUMPED_TO | MARK_CALLED | MARK_USED | MARK_ENTRY | MARK_GUESSED };

typedef struct device {
    char name[2 * BOARD_NAME_SIZE];
    uint16_t address;
} device;

typedef struct writer {
    FILE *out;
    const code_survey *survey;
    code_names names;
    bool has_text;
    int device_count;
    device devices[2 * BOARD_MAX_PORTS]; /* each at the first of its mirrors that the code uses */
} writer;

enum { SUBROUTINE, ENTRY, CODE, DATA, DEVICE };

static const char *const label_prefixes[] = {"sub_", "entry_", "code_", "data_", "io_"};

static bool looks_made_up(const char *name) {
    for (size_t i = 0; i < sizeof label_prefixes / sizeof *label_prefixes; i++) {
        size_t length = strlen(label_prefixes[i]);
        if (strncasecmp(name, label_prefixes[i], length) == 0) {
            return true;
        }
    }
    return false;
}

static const char *map_name(const writer *w, int address) {
    const map_symbol *label = source_map_label_before(w->names.map, (uint16_t)address, true);
    bool usable = label && label->value == address && assembler_is_plain_name(label->name) &&
                  !looks_made_up(label->name) &&
                  source_map_symbol_named(w->names.map, label->name) == label;
    return usable ? label->name : NULL;
}

static bool has_label(const writer *w, int address) {
    return w->survey->marks[address] & MARK_LABEL || map_name(w, address);
}

static void label_text(const writer *w, int address, char text[CODE_TEXT_SIZE]) {
    uint8_t marks = w->survey->marks[address];
    const char *name = map_name(w, address);
    int kind = !(marks & MARK_OPCODE) ? DATA
               : marks & MARK_CALLED  ? SUBROUTINE
               : marks & MARK_ENTRY   ? ENTRY
                                      : CODE;
    if (name) {
        snprintf(text, CODE_TEXT_SIZE, "%s", name);
    } else {
        snprintf(text, CODE_TEXT_SIZE, "%s%04X", label_prefixes[kind], (unsigned)address);
    }
}

static bool is_inner_byte(const code_survey *s, int address) {
    return s->marks[address] & MARK_OPERAND ||
           (address > 0 && s->marks[address - 1] & MARK_POINTER);
}

static void reference_text(const writer *w, int address, char text[CODE_TEXT_SIZE]) {
    int base = address;
    while (is_inner_byte(w->survey, base)) {
        base--;
    }
    label_text(w, base, text);
    if (base != address) {
        stpcpy(text + strlen(text), address - base == 1 ? "+1" : "+2");
    }
}

static const device *device_of(writer *w, const uint8_t *code) {
    char name[BOARD_NAME_SIZE];
    if (!code_device_name(w->names.board, code, name)) {
        return NULL;
    }
    device fresh = {.address = opcode_value(code)};
    char *out = stpcpy(fresh.name, label_prefixes[DEVICE]);
    for (const char *at = name; *at; at++) {
        *out++ = isalnum((unsigned char)*at) && *at > 0 ? (char)tolower(*at) : '_';
    }
    int index = 0;
    while (index < w->device_count && strcmp(w->devices[index].name, fresh.name) != 0) {
        index++;
    }
    if (index == w->device_count) {
        w->devices[w->device_count++] = fresh;
    }
    return &w->devices[index];
}

static int compare_devices(const void *first, const void *second) {
    const device *a = first, *b = second;
    return a->address != b->address ? a->address - b->address : strcmp(a->name, b->name);
}

static void write_constant(const writer *w, const char *name, int value) {
    char number[CODE_TEXT_SIZE];
    code_number_text((unsigned)value, value > UINT8_MAX ? 4 : 2, number);
    fprintf(w->out, "%-23s EQU     %s\n", name, number);
}

static void write_devices(writer *w) {
    const code_survey *s = w->survey;
    for (int at = s->first; at < s->end; at++) {
        if (s->marks[at] & MARK_OPCODE) {
            device_of(w, &s->memory[at]);
        }
    }
    if (w->device_count > 0) {
        char name[CODE_TEXT_SIZE];
        text_make_safe(w->names.board->name, name, sizeof name);
        fprintf(w->out, "\n; Named from the board \"%s\".\n", name);
    }
    qsort(w->devices, (size_t)w->device_count, sizeof *w->devices, compare_devices);
    for (int i = 0; i < w->device_count; i++) {
        write_constant(w, w->devices[i].name, w->devices[i].address);
    }
}

static const char *variable_name(const writer *w, int address) {
    return survey_covers(w->survey, address) ? NULL : map_name(w, address);
}

static void write_variables(const writer *w) {
    const char *heading = "\n; Named from the image's map.\n";
    for (int i = 0; i < w->names.map->symbol_count; i++) {
        const map_symbol *symbol = &w->names.map->symbols[i];
        if (variable_name(w, symbol->value) == symbol->name) {
            fputs(heading, w->out);
            heading = "";
            write_constant(w, symbol->name, symbol->value);
        }
    }
}

static void write_heading(writer *w) {
    const code_survey *s = w->survey;
    int size = s->end - s->first, code_bytes = 0;
    for (int at = s->first; at < s->end; at++) {
        code_bytes += (s->marks[at] & MARK_CODE) != 0;
    }
    fprintf(w->out, "; %d bytes at %04Xh, CRC32 %08lX: %d of code and %d of data.\n", size,
            s->first, crc32(0, &s->memory[s->first], (uInt)size), code_bytes, size - code_bytes);
    write_devices(w);
    write_variables(w);
    char number[CODE_TEXT_SIZE];
    code_number_text((unsigned)s->first, 4, number);
    fprintf(w->out, "\n        ORG     %s\n", number);
}

static void write_statement(const writer *w, int address, const char *text, const char *remark) {
    fprintf(w->out, "%*s%-*s ; %04X%s%s\n", FIELD_WIDTH, "", STATEMENT_WIDTH, text, address,
            *remark ? "  " : "", remark);
}

static void write_bytes(const writer *w, int address, int count, const char *remark) {
    char text[CODE_TEXT_SIZE], *end = stpcpy(text, "DB      ");
    for (int i = 0; i < count; i++) {
        char number[CODE_TEXT_SIZE];
        code_number_text(w->survey->memory[address + i], 2, number);
        end = stpcpy(stpcpy(end, i ? "," : ""), number);
    }
    write_statement(w, address, text, remark);
}

static int write_instruction(writer *w, int address) {
    const uint8_t *code = &w->survey->memory[address];
    const device *named = device_of(w, code);
    char reference[CODE_TEXT_SIZE], text[CODE_TEXT_SIZE], remark[2 * CODE_TEXT_SIZE];
    const char *operand = named && named->address == opcode_value(code) ? named->name : NULL;
    if (!named && survey_operand_is_address(w->survey, address)) {
        reference_text(w, opcode_value(code), reference);
        operand = reference;
    } else if (!named && opcode_length(code[0]) == 3) {
        operand = variable_name(w, opcode_value(code));
    }
    bool undocumented = opcodes[code[0]].undocumented;
    code_instruction_text(code, operand, undocumented ? (int)sizeof "CALL" : FIELD_WIDTH, text);
    if (undocumented) {
        snprintf(remark, sizeof remark, "undocumented %s", text);
        write_bytes(w, address, opcode_length(code[0]), remark);
        return opcode_length(code[0]);
    }
    code_bytes_text(code, remark);
    char *end = remark + strlen(remark);
    if (named && !operand) {
        snprintf(end, CODE_TEXT_SIZE, "  a mirror of %s", named->name);
    } else if (opcodes[code[0]].operand == OPERAND_BYTE && code[1] >= ' ' && code[1] <= '~') {
        snprintf(end, CODE_TEXT_SIZE, "  '%c'", code[1]);
    }
    write_statement(w, address, text, remark);
    return opcode_length(code[0]);
}

static int write_pointer(const writer *w, int address) {
    char text[2 * CODE_TEXT_SIZE];
    reference_text(w, survey_word(w->survey, address), stpcpy(text, "DW      "));
    write_statement(w, address, text, "");
    return 2;
}

static void write_string(const writer *w, int address, int count) {
    char text[CODE_TEXT_SIZE], *end = stpcpy(text, "DB      '");
    for (const uint8_t *at = &w->survey->memory[address]; count-- > 0; at++) {
        end = stpcpy(end, *at == '\'' ? "''" : (char[]){(char)*at, '\0'});
    }
    stpcpy(end, "'");
    write_statement(w, address, text, "");
}

static void write_fill(const writer *w, int address, int count) {
    char text[2 * CODE_TEXT_SIZE];
    code_number_text(w->survey->memory[address], 2,
                     text + snprintf(text, CODE_TEXT_SIZE, "DS      %d,", count));
    write_statement(w, address, text, "");
}

static int fill_length(const code_survey *s, int address, int end) {
    int at = address;
    while (at < end && s->memory[at] == s->memory[address]) {
        at++;
    }
    return at - address;
}

static void write_data(const writer *w, int at, int end) {
    const code_survey *s = w->survey;
    for (int count; at < end; at += count) {
        if ((count = fill_length(s, at, end)) >= LEAST_FILL) {
            write_fill(w, at, count);
        } else if (w->has_text && (count = survey_text_length(s, at, end)) >= LEAST_STRING) {
            count = count < CHARACTERS_A_LINE ? count : CHARACTERS_A_LINE;
            write_string(w, at, count);
        } else {
            count = 1;
            while (count < BYTES_A_LINE && at + count < end &&
                   fill_length(s, at + count, end) < LEAST_FILL &&
                   !(w->has_text && survey_text_length(s, at + count, end) >= LEAST_STRING)) {
                count++;
            }
            write_bytes(w, at, count, "");
        }
    }
}

static bool needs_label(const writer *w, int address) {
    bool needed = has_label(w, address);
    while (is_inner_byte(w->survey, ++address)) {
        needed |= (w->survey->marks[address] & MARK_USED) != 0;
    }
    return needed;
}

static void write_label(const writer *w, int address) {
    char name[CODE_TEXT_SIZE];
    label_text(w, address, name);
    if (w->survey->marks[address] & MARK_GUESSED) {
        fputs("; No path to here was found, but it looks like code.\n", w->out);
    }
    fprintf(w->out, "%s:\n", name);
}

static void write_body(writer *w) {
    const code_survey *s = w->survey;
    bool was_code = false, fell_through = false;
    for (int at = s->first; at < s->end;) {
        bool is_code = s->marks[at] & MARK_OPCODE, labelled = needs_label(w, at);
        if (is_code != was_code || (labelled && !fell_through)) {
            fputc('\n', w->out);
        }
        if (labelled) {
            write_label(w, at);
        }
        was_code = is_code;
        fell_through = is_code && opcode_goes_on(s->memory[at]);
        if (is_code) {
            at += write_instruction(w, at);
        } else if (s->marks[at] & MARK_POINTER) {
            at += write_pointer(w, at);
        } else {
            int from = at++;
            while (at < s->end && !(s->marks[at] & (MARK_CODE | MARK_POINTER)) &&
                   !has_label(w, at)) {
                at++;
            }
            write_data(w, from, at);
        }
    }
    fputs("\n        END\n", w->out);
}

char *disassemble(const disassembly_request *request) {
    code_survey *survey = code_find(request);
    text_stream source;
    if (!survey || !text_stream_open(&source)) {
        free(survey);
        return NULL;
    }
    writer w = {.out = source.out,
                .survey = survey,
                .names = request->names,
                .has_text = !request->is_data};
    write_heading(&w);
    write_body(&w);
    free(survey);
    return text_stream_close(&source);
}
