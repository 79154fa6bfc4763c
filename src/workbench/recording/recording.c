#include "workbench/recording/recording.h"

#include "chips/random.h"
#include "formats/text.h"
#include "workbench/rig/workers.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <zlib.h>

/* Files up to DECODED_LIMIT may be in any encoding; longer ones are read as they were written. */
enum { DECODED_LIMIT = 4 * 1024 * 1024, SNAPSHOT_LIMIT = 4 * 1024 * 1024, SNAPSHOT_LINE = 48 };

static const char title[] = "vdt40c recording ";

static const struct {
    const char *word;
    uint64_t greatest;
} entry_words[ENTRY_KIND_COUNT] = {
    [INPUT_KEY_DOWN] = {"key-down", 0xFF},
    [INPUT_KEY_UP] = {"key-up", 0xFF},
    [INPUT_SWITCHES] = {"switches", 0xFFFF},
    [INPUT_RESET] = {"reset", UINT32_MAX},
    [INPUT_POWER_CYCLE] = {"power-cycle", UINT32_MAX},
    [INPUT_LINE_SEND] = {"send", 0xFFFF},
    [INPUT_LINE_HOLD] = {"hold", 1},
    [INPUT_LINE_BREAK] = {"break", 1},
    [INPUT_LINE_BAUD] = {"baud", 10000000},
    [INPUT_LINE_TRIM] = {"trim", 1000000},
    [INPUT_CTS] = {"cts", 1},
    [INPUT_DSR] = {"dsr", 1},
    [INPUT_PRINTER] = {"printer", 2 * PRINTER_SERIAL - 1},
    [ENTRY_SENT] = {"sent", 0xFFFF},
    [ENTRY_SENT_BREAK] = {"sent-break", 1},
    [ENTRY_BELL] = {"bell", 1},
    [ENTRY_PRINTED] = {"printed", 0xFFFF},
    [ENTRY_ROW] = {"row", BOARD_MAX_ROWS},
    [ENTRY_CURSOR] = {"cursor", 0xFFFF},
    [ENTRY_FRAMES] = {"frames", UINT64_MAX},
    [ENTRY_END] = {"end", 0},
};

/* ---- What is recorded ---- */

recording_head recording_head_of(const machine *m) {
    const machine_parts *parts = machine_get_parts(m);
    recording_head head = {
        .rom_crc = (uint32_t)crc32(0, parts->rom, (uInt)parts->rom_size),
        .chargen_crc = (uint32_t)crc32(0, parts->chargen, (uInt)parts->chargen_size),
        .rate = machine_tick_rate(m),
        .setup = boot_setup_of(parts),
    };
    text_make_safe(parts->board.name, head.board, sizeof head.board);
    return head;
}

int recording_output_kind(event_kind kind) {
    return kind == EVENT_SENT         ? ENTRY_SENT
           : kind == EVENT_SENT_BREAK ? ENTRY_SENT_BREAK
           : kind == EVENT_BELL       ? ENTRY_BELL
                                      : ENTRY_PRINTED;
}

uint64_t recording_cursor(const machine *m) {
    int row, column;
    return machine_screen_cursor(m, &row, &column) ? (uint64_t)(256 * (row + 1) + column + 1) : 0;
}

uint64_t recording_add_frame(uint64_t checksum, const machine *m) {
    return random_scramble(checksum + 1) ^ machine_screen_hash(m);
}

/* ---- Writing ---- */

void recording_write_head(FILE *out, const recording_head *head) {
    const boot_setup *setup = &head->setup;
    fprintf(out, "%s%d\nboard %s\n", title, RECORDING_FORMAT, head->board);
    fprintf(out, "rom %08" PRIX32 "\nchargen %08" PRIX32 "\nrate %" PRId64 "\n", head->rom_crc,
            head->chargen_crc, head->rate);
    fprintf(out, "switches %04X\nseed %" PRIX32 "\nkeyboard %d\ndecay %d\n", setup->switches,
            setup->seed, setup->keyboard, setup->decay);
    for (const machine_fault *f = setup->faults; f < setup->faults + setup->fault_count; f++) {
        fprintf(out, "fault %X %04X %X %02X\n", f->kind, f->address, f->bit, f->value);
    }
    for (size_t i = 0; i < head->snapshot.size; i++) {
        bool ends_line = (i + 1) % SNAPSHOT_LINE == 0 || i + 1 == head->snapshot.size;
        fprintf(out, "%s%02X%s", i % SNAPSHOT_LINE ? "" : "snapshot ", head->snapshot.data[i],
                ends_line ? "\n" : "");
    }
}

void recording_write_entry(FILE *out, ticks time, int kind, uint64_t value, const char *text) {
    fprintf(out, "%" PRId64 " %s %" PRIX64 "%s%s\n", time, entry_words[kind].word, value,
            text ? " |" : "", text ? text : "");
}

/* ---- Reading ---- */

static bool damaged(const recording_reader *r, failure *why, const char *what) {
    return failed(why, "%s:%ld: this recording is damaged: %s", r->origin, r->line_number, what);
}

/* Leaves the next line that says anything in `r->line`, or an empty one at the end of the file. */
static bool next_line(recording_reader *r, failure *why) {
    while (!r->line_waits && fgets(r->line, sizeof r->line, r->in)) {
        if (++r->line_number % 65536 == 0) {
            workers_progress();
        }
        size_t length = strlen(r->line), indent = strspn(r->line, " \t");
        bool whole = length > 0 && r->line[length - 1] == '\n';
        if (!whole && !feof(r->in)) {
            return damaged(r, why, "the line is too long, or is not text");
        }
        while (length > indent && isspace((unsigned char)r->line[length - 1])) {
            length--;
        }
        r->line[length] = '\0';
        memmove(r->line, r->line + indent, length - indent + 1);
        /* A recorder that was killed may have left half a line. */
        r->line_waits = r->line[0] && r->line[0] != '#' && (whole || strstr(r->line, " end 0"));
    }
    if (!r->line_waits) {
        r->line[0] = '\0';
    }
    r->line_waits = false;
    return !ferror(r->in) || failed(why, "cannot read %s: %s", r->origin, strerror(errno));
}

static bool take_word(const char **at, const char *word) {
    size_t length = strlen(word);
    if (strncmp(*at, word, length) != 0 || ((*at)[length] && !isblank((uint8_t)(*at)[length]))) {
        return false;
    }
    *at += length + strspn(*at + length, " \t");
    return true;
}

static bool take_number(const char **at, int base, uint64_t greatest, uint64_t *value) {
    char *end;
    errno = 0;
    *value = strtoull(*at, &end, base);
    bool ok = isxdigit((unsigned char)**at) && end != *at && errno == 0 && *value <= greatest;
    *at = end;
    return ok && take_word(at, "");
}

static bool read_fault(const char *at, boot_setup *setup) {
    uint64_t kind, address, bit, value;
    if (setup->fault_count == MACHINE_MAX_FAULTS || !take_number(&at, 16, FAULT_ROM_BYTE, &kind) ||
        !take_number(&at, 16, 0xFFFF, &address) || !take_number(&at, 16, 7, &bit) ||
        !take_number(&at, 16, 0xFF, &value) || *at) {
        return false;
    }
    setup->faults[setup->fault_count++] =
        (machine_fault){(fault_kind)kind, (uint16_t)address, (uint8_t)bit, (uint8_t)value};
    return true;
}

static bool read_snapshot(const char *at, bytes *snapshot) {
    snapshot->data = snapshot->data ? snapshot->data : malloc(SNAPSHOT_LIMIT);
    for (; snapshot->data && snapshot->size < SNAPSHOT_LIMIT; at += 2) {
        if (!isxdigit((unsigned char)at[0]) || !isxdigit((unsigned char)at[1])) {
            return !at[0];
        }
        snapshot->data[snapshot->size++] = (uint8_t)strtoul((char[]){at[0], at[1], 0}, NULL, 16);
    }
    return false;
}

static bool read_field(recording_reader *r, const char *word, int base, uint64_t greatest,
                       uint64_t *value, failure *why) {
    const char *at = r->line;
    if (!next_line(r, why)) {
        return false;
    }
    if (take_word(&at, word) && take_number(&at, base, greatest, value) && !*at) {
        return true;
    }
    failure_set(why, "\"%s\" and its number should stand here", word);
    return damaged(r, why, why->message);
}

static bool read_title(recording_reader *r, failure *why) {
    const char *at = r->line + sizeof title - 1;
    uint64_t format;
    if (!next_line(r, why) || strncmp(r->line, title, sizeof title - 1) != 0 ||
        !take_number(&at, 10, UINT32_MAX, &format) || format == 0) {
        return failed(why, "%s is not a recording", r->origin);
    }
    if (format > RECORDING_FORMAT) {
        return failed(why, "%s is a recording of format %" PRIu64 ", and this vdt40c reads only %d",
                      r->origin, format, RECORDING_FORMAT);
    }
    at = r->line;
    if (!next_line(r, why) || !take_word(&at, "board")) {
        return damaged(r, why, "\"board\" and its name should stand here");
    }
    text_make_safe(at, r->head.board, sizeof r->head.board);
    return true;
}

static bool read_head(recording_reader *r, failure *why) {
    uint64_t rom, chargen, rate, switches, seed, keyboard, decay;
    if (!read_title(r, why) || !read_field(r, "rom", 16, UINT32_MAX, &rom, why) ||
        !read_field(r, "chargen", 16, UINT32_MAX, &chargen, why) ||
        !read_field(r, "rate", 10, NEVER, &rate, why) ||
        !read_field(r, "switches", 16, 0xFFFF, &switches, why) ||
        !read_field(r, "seed", 16, UINT32_MAX, &seed, why) ||
        !read_field(r, "keyboard", 16, KEYBOARD_ROBOTRON, &keyboard, why) ||
        !read_field(r, "decay", 16, 1, &decay, why)) {
        return false;
    }
    r->head.rom_crc = (uint32_t)rom;
    r->head.chargen_crc = (uint32_t)chargen;
    r->head.rate = (ticks)rate;
    r->head.setup = (boot_setup){.switches = (uint16_t)switches,
                                 .seed = (uint32_t)seed,
                                 .keyboard = (int)keyboard,
                                 .decay = decay};
    while (next_line(r, why)) {
        const char *at = r->line;
        bool is_fault = take_word(&at, "fault");
        if (!is_fault && !take_word(&at, "snapshot")) {
            r->line_waits = true;
            return true;
        }
        if (!(is_fault ? read_fault(at, &r->head.setup) : read_snapshot(at, &r->head.snapshot))) {
            return damaged(r, why, "a number is wrong");
        }
    }
    return false;
}

bool recording_open_stream(recording_reader *r, FILE *in, const char *origin, failure *why) {
    *r = (recording_reader){.in = in, .origin = origin};
    return in ? read_head(r, why) : failed(why, "cannot read %s: %s", origin, strerror(errno));
}

bool recording_open(recording_reader *r, const char *path, failure *why) {
    char *text = text_read(path, DECODED_LIMIT, why);
    bool ok = recording_open_stream(r, text ? fmemopen(text, strlen(text), "r") : fopen(path, "re"),
                                    path, why);
    r->decoded = text;
    return ok;
}

void recording_close(recording_reader *r) {
    if (r->in) {
        fclose(r->in);
    }
    free(r->decoded);
    free(r->head.snapshot.data);
}

bool recording_is_at(const char *path) {
    struct stat info;
    FILE *in = stat(path, &info) == 0 && S_ISREG(info.st_mode) ? fopen(path, "rbe") : NULL;
    if (!in) {
        return false;
    }
    uint8_t start[256];
    char *text = text_decode(start, fread(start, 1, sizeof start, in));
    fclose(in);
    bool is = text && strncmp(text + strspn(text, " \t\n"), title, sizeof title - 1) == 0;
    free(text);
    return is;
}

bool recording_read(recording_reader *r, recording_entry *entry, failure *why) {
    if (!next_line(r, why)) {
        return false;
    }
    const char *at = r->line;
    entry->kind = ENTRY_KIND_COUNT;
    if (!*at) {
        return true;
    }
    uint64_t time;
    if (r->ended || !take_number(&at, 10, NEVER, &time)) {
        return damaged(r, why, r->ended ? "it goes on after its end" : "a time should stand here");
    }
    int kind = 0;
    while (kind < ENTRY_KIND_COUNT && !take_word(&at, entry_words[kind].word)) {
        kind++;
    }
    if (kind == ENTRY_KIND_COUNT) {
        return damaged(r, why, "the word after the time is unknown");
    }
    if (!take_number(&at, 16, entry_words[kind].greatest, &entry->value) ||
        (kind == ENTRY_ROW ? entry->value == 0 || *at != '|' : *at != '\0')) {
        return damaged(r, why, "the value is wrong");
    }
    text_make_safe(*at ? at + 1 : at, entry->text, sizeof entry->text);
    entry->time = (ticks)time;
    entry->kind = kind;
    r->ended = kind == ENTRY_END;
    return true;
}

bool recording_check(const char *path, failure *why) {
    recording_reader reader;
    recording_entry entry = {0};
    bool ok = recording_open(&reader, path, why);
    while (ok && entry.kind != ENTRY_KIND_COUNT) {
        ok = recording_read(&reader, &entry, why);
    }
    recording_close(&reader);
    return ok;
}
