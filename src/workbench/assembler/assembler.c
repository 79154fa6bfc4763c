#include "workbench/assembler/state.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

enum { MAX_PASSES = 100, MAX_WORK = 48 << 20 };

static void record_error(assembler *a, error_rank rank, const char *format, va_list arguments) {
    if (rank <= a->now.rank) {
        return;
    }
    a->now.rank = rank;
    failure *why = &a->now.error;
    vsnprintf(why->message, sizeof why->message, format, arguments);
    const source *in = a->source;
    if (in && in->macro) {
        failure_set(why, "%s (in macro %s)", why->message, in->macro);
    }
    if (in) {
        failure_set(why, "%s:%d: %s", a->map.files[in->at.file], in->at.line, why->message);
    }
}

bool complain(assembler *a, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    record_error(a, RANK_ERROR, format, arguments);
    va_end(arguments);
    return false;
}

bool complain_as(assembler *a, error_rank rank, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    record_error(a, rank, format, arguments);
    va_end(arguments);
    return false;
}

bool out_of_memory(assembler *a) {
    return complain_as(a, RANK_FATAL, "not enough memory to assemble");
}

bool spend(assembler *a, size_t work) {
    a->work += work;
    if (a->work > MAX_WORK) {
        complain_as(a, RANK_FATAL, "the source expands past the limit of %d MB", MAX_WORK >> 20);
    }
    return a->now.rank != RANK_FATAL;
}

void emit(assembler *a, uint8_t value) {
    int address = a->now.location;
    spend(a, 1);
    if (address >= ADDRESS_SPACE) {
        complain(a, "the program runs past address FFFFh");
        return;
    }
    if (a->now.written[address]) {
        complain(a, "address %04Xh has been filled already", address);
    }
    a->now.written[address] = true;
    a->now.memory[address] = value;
    a->now.lowest = address < a->now.lowest ? address : a->now.lowest;
    a->now.highest = address > a->now.highest ? address : a->now.highest;
    a->now.location++;
}

void note_span(assembler *a, int from, bool is_code) {
    place at = a->source->at;
    map_span span = {(uint16_t)from, a->now.location - from, is_code, at.file, at.line};
    if (span.size > 0 && a->now.rank == RANK_NONE && !source_map_add_span(&a->map, span)) {
        out_of_memory(a);
    }
}

static void take_define(assembler *a, const char *text) {
    char name[NAME_SIZE];
    size_t length = name_copy(text, name);
    int64_t value = 1;
    if (length == 0 || (text[length] && text[length] != '=')) {
        complain(a, "expected NAME or NAME=VALUE");
    } else if (!text[length] || evaluate(a, text + length + 1, &value)) {
        symbol_define(a, name, SYMBOL_CONSTANT, value, true);
    }
    if (a->now.rank != RANK_NONE) {
        failure cause = a->now.error;
        complain_as(a, RANK_FATAL, "-D %s: %s", text, cause.message);
    }
}

static void run_pass(assembler *a) {
    a->pass++;
    a->map.span_count = 0;
    memset(&a->now, 0, sizeof a->now);
    memset(a->now.memory, ERASED, sizeof a->now.memory);
    a->now.lowest = ADDRESS_SPACE;
    a->now.highest = a->now.checksum_at = -1;
    for (const char *const *define = a->request->defines; define && *define; define++) {
        take_define(a, *define);
    }
    source_include(a, a->request->path);
    symbols_end_pass(a);
}

static bool run_passes(assembler *a) {
    do {
        run_pass(a);
    } while (a->now.changed && a->now.rank != RANK_FATAL && a->pass < MAX_PASSES);
    const symbol *restless = a->now.changed;
    if (restless) {
        source at = {.at = restless->defined};
        a->source = &at;
        complain_as(a, RANK_FATAL, "the value of %s has not settled after %d passes",
                    restless->name, MAX_PASSES);
        a->source = NULL;
    }
    if (a->now.highest < 0) {
        complain_as(a, RANK_CONSEQUENCE, "%s has no instructions or data", a->request->path);
    }
    return a->now.rank == RANK_NONE;
}

static void put_checksum(struct pass_state *now) {
    unsigned sum = 0;
    for (int address = now->lowest; address <= now->highest; address++) {
        sum += now->memory[address];
    }
    now->memory[now->checksum_at] = (uint8_t)-sum;
}

static bool hand_over(assembler *a, assembly *out) {
    if (a->now.checksum_at >= 0) {
        put_checksum(&a->now);
    }
    size_t size = (size_t)a->now.highest + 1 - (size_t)a->now.lowest;
    out->image = (bytes){calloc(size + 1, 1), size};
    out->listing = a->request->wants_listing ? listing_make(a) : NULL;
    if (!out->image.data || (a->request->wants_listing && !out->listing) || !symbols_export(a)) {
        return out_of_memory(a);
    }
    memcpy(out->image.data, &a->now.memory[a->now.lowest], size);
    a->map.address = (uint16_t)a->now.lowest;
    a->map.size = size;
    a->map.crc32 = (uint32_t)crc32_z(0, out->image.data, size);
    source_map_sort(&a->map);
    return true;
}

bool assemble(const assembler_request *request, assembly *out, failure *why) {
    *out = (assembly){0};
    assembler *a = calloc(1, sizeof *a);
    if (!a) {
        return failed(why, "not enough memory to assemble");
    }
    a->request = request;
    bool ok = run_passes(a) && hand_over(a, out);
    out->map = a->map;
    for (int i = 0; i < a->map.file_count; i++) {
        free(a->texts[i]);
    }
    if (!ok) {
        *why = a->now.error;
        assembly_free(out);
    }
    free(a->texts);
    symbols_free(a);
    free(a);
    return ok;
}

void assembly_free(assembly *done) {
    free(done->image.data);
    free(done->listing);
    source_map_free(&done->map);
    *done = (assembly){0};
}
