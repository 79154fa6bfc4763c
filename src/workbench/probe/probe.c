#include "workbench/probe/probe.h"

#include "workbench/probe/board_text.h"
#include "workbench/probe/search.h"
#include "workbench/probe/summary.h"

#include <stdlib.h>
#include <string.h>

enum { SIZE_OF_2716 = 2048, SLOWEST_GUESS = 1200 };

/* In instructions, so that the result is the same on any computer. Together a few seconds. */
enum { SEARCH_EFFORT = 130000000, STUDY_EFFORT = 70000000 };

typedef struct probe {
    const probe_request *request;
    dump program;
    findings found;
    trial_result trial;
} probe;

static void (*const studies[])(sandbox *, findings *) = {
    study_channels, study_screen,      study_commands, study_switches,  study_speeds,
    study_latches,  study_status_bits, study_memory,   study_leftovers,
};

enum { STUDY_COUNT = sizeof studies / sizeof *studies, STAGE_COUNT = STUDY_COUNT + 2 };

static void report(const probe *p, int done) {
    if (p->request->progress) {
        p->request->progress(p->request->context, done, STAGE_COUNT);
    }
}

/* A file's own address counts unless it is 0, where programmers put every chip. */
static bool place_rom(probe *p, failure *why) {
    dump *program = &p->program;
    findings *found = &p->found;
    char remark[200];
    size_t chip = dump_chip_size(program);
    dump_cut_to(program, chip > SIZE_OF_2716 ? chip : SIZE_OF_2716, remark, sizeof remark);
    int size = (int)program->size, given = p->request->load;
    if (given >= 0 || program->address > 0) {
        found->load = code_fit_at(program->bytes, size, given >= 0 ? given : program->address);
        found->load_basis = (basis){99, given >= 0 ? "given by --load; " : "the file says so; "};
    } else {
        found->load = code_find_load(program->bytes, size);
        int share =
            found->load.jumps ? 100 * found->load.fitting / (found->load.jumps + 1) : GUESSED;
        found->load_basis = (basis){share, ""};
    }
    int base = found->load.base;
    if (base + size > FIRST_PORT) {
        return failed(
            why, "%d bytes from %04X run past FFFF; %04X is the last address at which they fit",
            size, base, FIRST_PORT - size);
    }
    int whole = ((base + size + 0xFF) & ~0xFF) - base;
    memset(program->bytes + size, 0xFF, (size_t)(whole - size));
    found->rom = (rom_image){program->bytes, whole, base};
    return true;
}

/* The first entry that answers, or else the one that gets furthest. */
static void find_wiring(sandbox *box, findings *found) {
    uint16_t entries[MAX_ENTRIES];
    int count = code_find_entries(&found->rom, entries);
    for (int i = 0; i < count && !found->verdict.works && !sandbox_is_spent(box); i++) {
        wiring guess;
        verdict result = search_wiring(box, entries[i], &guess);
        if (i == 0 || result.works ||
            (found->verdict.score < 0 && result.score > found->verdict.score)) {
            found->wiring = guess;
            found->verdict = result;
        }
    }
}

typedef enum document { BOARD_ALONE, BOARD_WITH_SUMMARY, SUMMARY } document;

/* Release with free(); NULL when memory is short. */
static char *text_of(const probe *p, document which) {
    char *text = NULL;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    if (!out) {
        return NULL;
    }
    if (which == BOARD_WITH_SUMMARY) {
        fprintf(out, "; Written by vdt40c probe, from what the firmware does. After \"|\" stands "
                     "the basis of each\n"
                     "; fact: its evidence, and a rough confidence. docs/board-files.md describes "
                     "the format.\n;\n");
    }
    if (which != BOARD_ALONE) {
        write_summary(out, which == SUMMARY ? "" : "; ", &p->found, &p->trial);
    }
    if (which != SUMMARY) {
        write_board(out, &p->found, p->request->rom_file, p->request->font_file);
    }
    fclose(out);
    return text;
}

static bool try_board(probe *p, failure *why) {
    char *text = text_of(p, BOARD_ALONE);
    if (!text) {
        return failed(why, "not enough memory");
    }
    failure refusal;
    if (!trial_run(text, &p->found, &p->trial, &refusal)) {
        findings_note(&p->found, "a board that can be built, so this file needs mending: %s",
                      refusal.message);
    }
    free(text);
    return true;
}

static bool investigate(probe *p, failure *why) {
    findings *found = &p->found;
    sandbox *box = sandbox_new(found->rom);
    if (!box) {
        return failed(why, "not enough memory");
    }
    report(p, 0);
    box->allowance = SEARCH_EFFORT;
    find_wiring(box, found);
    if (sandbox_is_spent(box)) {
        findings_note(found, "all that it might have: the search was cut short");
    }
    box->allowance = box->steps + STUDY_EFFORT;
    for (int i = 0; i < STUDY_COUNT; i++) {
        report(p, 1 + i);
        studies[i](box, found);
    }
    free(box);
    report(p, STAGE_COUNT - 1);
    bool ok = try_board(p, why);
    /* Where no code shows the speed, it is one that the firmware keeps up with. */
    while (ok && p->trial.loses_text && found->clocks.rx_counter < 0 &&
           found->clocks.baud > SLOWEST_GUESS) {
        found->clocks.baud /= 2;
        ok = try_board(p, why);
    }
    report(p, STAGE_COUNT);
    return ok;
}

bool probe_dump(const probe_request *request, probe_result *result, failure *why) {
    *result = (probe_result){0};
    probe *p = calloc(1, sizeof *p);
    if (!p) {
        return failed(why, "not enough memory");
    }
    p->request = request;
    p->program = *request->program;
    p->found.printer = NOWHERE;
    p->found.font = request->font ? *request->font : (font_layout){0};
    bool ok = place_rom(p, why) && investigate(p, why);
    if (ok) {
        result->board = text_of(p, BOARD_WITH_SUMMARY);
        result->summary = text_of(p, SUMMARY);
        for (int way = 0; way < CHANNEL_COUNT; way++) {
            result->answers |= p->trial.ways[way].shown || p->trial.ways[way].sent;
        }
        ok = (result->board && result->summary) || failed(why, "not enough memory");
    }
    if (!ok) {
        probe_result_free(result);
    }
    free(p);
    return ok;
}

void probe_result_free(probe_result *result) {
    free(result->board);
    free(result->summary);
    *result = (probe_result){0};
}
