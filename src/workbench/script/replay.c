#include "workbench/script/replay.h"

#include "formats/snapshot.h"
#include "hosts/queue.h"
#include "workbench/recording/recording.h"
#include "workbench/rig/comparison.h"
#include "workbench/rig/quoting.h"
#include "workbench/rig/rig.h"
#include "workbench/rig/workers.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { OUTPUT_KINDS = ENTRY_PRINTED - ENTRY_SENT + 1, DESCRIPTION_SIZE = 96 };

/* In emulated seconds. With video, the recorder writes a line every second. */
enum { LONGEST_GAP = 10, LONGEST_GAP_WITHOUT_VIDEO = 24 * 3600 };

typedef struct output {
    ticks time;
    uint64_t value;
} output;

typedef struct replay {
    machine *m;
    recording_reader reader;
    /* What has come out and is yet to be matched. Kinds are apart, since the order in which
     * different chips catch up depends on where a run is cut. */
    queue unmatched[OUTPUT_KINDS];
    uint64_t frames, cursor;
    char rows[BOARD_MAX_ROWS][SCREEN_ROW_SIZE];
    char expected[RIG_SCREEN_SIZE], actual[RIG_SCREEN_SIZE];
    bool screens_differ;
} replay;

static void hear(void *context, const machine_event *event) {
    replay *r = context;
    if (event->kind == EVENT_FRAME) {
        r->frames = recording_add_frame(r->frames, r->m);
    } else {
        queue_add(&r->unmatched[recording_output_kind(event->kind) - ENTRY_SENT],
                  &(output){event->time, event->value}, sizeof(output));
    }
}

static bool run_to(replay *r, ticks time, failure *why) {
    machine *m = r->m;
    ticks second = machine_tick_rate(m);
    int longest = machine_screen_shape(m).rows > 0 ? LONGEST_GAP : LONGEST_GAP_WITHOUT_VIDEO;
    if ((time - machine_now(m)) / second > longest) {
        return failed(why, "more than %d emulated seconds pass before this line", longest);
    }
    while (machine_now(m) < time) {
        ticks next_second = (machine_now(m) / second + 1) * second;
        machine_run(m, earlier(time, next_second));
        if (machine_now(m) >= next_second) {
            workers_progress();
        }
    }
    return true;
}

static const char *describe(const replay *r, int kind, const output *o, char *text) {
    static const char *const subjects[OUTPUT_KINDS] = {"sent", "BREAK", "bell", "printed"};
    if (!o) {
        return "nothing";
    }
    char value[20];
    snprintf(value, sizeof value, "%02" PRIX64, o->value);
    bool is_level = kind == ENTRY_BELL || kind == ENTRY_SENT_BREAK;
    double t_states = (double)machine_t_states(r->m) / (double)later(machine_now(r->m), 1);
    snprintf(text, DESCRIPTION_SIZE, "\"%s %s\" at T-state %.0f", subjects[kind - ENTRY_SENT],
             !is_level  ? value
             : o->value ? "on"
                        : "off",
             (double)o->time * t_states);
    return text;
}

/* `expected` is NULL where nothing more of this kind should have come out. */
static bool match_output(replay *r, int kind, const output *expected, failure *why) {
    output actual;
    bool came = queue_take(&r->unmatched[kind - ENTRY_SENT], &actual, sizeof actual);
    if (came ? expected && expected->time == actual.time && expected->value == actual.value
             : !expected) {
        return true;
    }
    char wanted[DESCRIPTION_SIZE], got[DESCRIPTION_SIZE];
    return failed(why, "expected %s, got %s", describe(r, kind, expected, wanted),
                  describe(r, kind, came ? &actual : NULL, got));
}

static bool match_silence(replay *r, failure *why) {
    bool silent = true;
    for (int kind = ENTRY_SENT; silent && kind <= ENTRY_PRINTED; kind++) {
        silent = match_output(r, kind, NULL, why);
    }
    return silent;
}

static bool match_screen(replay *r, uint64_t frames, failure *why) {
    char *end = r->expected;
    for (int row = 0; row < BOARD_MAX_ROWS; row++) {
        end += sprintf(end, "%s\n", r->rows[row]);
    }
    rig_screen(r->m, false, r->actual);
    int row = screens_differ(r->expected, r->actual);
    r->screens_differ = row > 0;
    if (r->screens_differ) {
        return failed(why, "the screen differs in row %d", row);
    }
    int cursor = (int)recording_cursor(r->m), recorded = (int)r->cursor;
    if (cursor != recorded) {
        return failed(why, "cursor: expected row %d, column %d, got row %d, column %d",
                      recorded / 256, recorded % 256, cursor / 256, cursor % 256);
    }
    return r->frames == frames ||
           failed(why, "the text is the same now, but the dots of a frame in "
                       "the last second were not");
}

static bool follow(replay *r, const recording_entry *entry, failure *why) {
    if (!run_to(r, entry->time, why)) {
        return false;
    }
    switch (entry->kind) {
    case ENTRY_SENT:
    case ENTRY_SENT_BREAK:
    case ENTRY_BELL:
    case ENTRY_PRINTED:
        return match_output(r, entry->kind, &(output){entry->time, entry->value}, why);
    case ENTRY_ROW: memcpy(r->rows[entry->value - 1], entry->text, SCREEN_ROW_SIZE); return true;
    case ENTRY_CURSOR: r->cursor = entry->value; return true;
    case ENTRY_FRAMES: return match_screen(r, entry->value, why);
    case ENTRY_END: return match_silence(r, why);
    default: break;
    }
    if (!match_silence(r, why)) {
        return false;
    }
    machine_input(r->m, (input_kind)entry->kind, (uint32_t)entry->value);
    return true;
}

static bool follow_all(replay *r, failure *why) {
    recording_entry entry;
    while (!r->reader.ended) {
        if (!recording_read(&r->reader, &entry, why)) {
            return false;
        }
        bool is_cut = entry.kind == ENTRY_KIND_COUNT;
        if (is_cut) {
            failure_set(why, "the recording is cut short; all that it has was matched");
        }
        if (is_cut || !follow(r, &entry, why)) {
            return failed(why, "%s:%ld: after %.3f s: %s", r->reader.origin, r->reader.line_number,
                          machine_seconds(r->m, machine_now(r->m)), why->message);
        }
    }
    return true;
}

static bool power_on(replay *r, const script_world *world, failure *why) {
    const recording_head *head = &r->reader.head;
    bool started;
    r->m = booter_start(world->boots, &head->setup, NULL, &started, why);
    if (r->m && machine_tick_rate(r->m) != head->rate) {
        return failed(why, "%s was recorded on a board with other clocks", r->reader.origin);
    }
    return r->m &&
           (!head->snapshot.data ||
            snapshot_decode(r->m, head->snapshot.data, head->snapshot.size, r->reader.origin, why));
}

static void report_failure(replay *r, const failure *why, outcome *result) {
    quote_text(result->report, why->message, strlen(why->message));
    fputc('\n', result->report);
    outcome_fail(result, r->m);
    if (!r->m) {
        return;
    }
    const recording_head *then = &r->reader.head;
    recording_head now = recording_head_of(r->m);
    if (strcmp(then->board, now.board) != 0) {
        fprintf(result->report, "it was recorded on another --board: %s\n", then->board);
    }
    if (then->rom_crc != now.rom_crc) {
        fprintf(result->report, "it was recorded with another --rom, of CRC32 %08" PRIx32 "\n",
                then->rom_crc);
    }
    if (then->chargen_crc != now.chargen_crc) {
        fprintf(result->report, "it was recorded with another --chargen, of CRC32 %08" PRIx32 "\n",
                then->chargen_crc);
    }
    if (r->screens_differ) {
        screens_show(result->report, "expected", r->expected, "actual", r->actual);
    }
}

void replay_recording(const script_world *world, const char *path, outcome *result) {
    replay *r = calloc(1, sizeof *r);
    if (!r) {
        fputs("not enough memory\n", result->report);
        outcome_fail(result, NULL);
        return;
    }
    failure why;
    bool ok = recording_open(&r->reader, path, &why) && power_on(r, world, &why);
    if (ok) {
        ticks began = machine_now(r->m);
        machine_listen(r->m, RECORDED_OUTPUTS | EVENT_BIT(EVENT_FRAME), hear, r);
        profile_attach(world->counts, r->m);
        ok = follow_all(r, &why);
        profile_detach(world->counts);
        result->seconds = machine_seconds(r->m, machine_now(r->m) - began);
    }
    if (ok) {
        fprintf(result->remarks, "replayed to T-state %" PRId64 "\n", machine_t_states(r->m));
    } else {
        report_failure(r, &why, result);
    }
    for (int i = 0; i < OUTPUT_KINDS; i++) {
        queue_free(&r->unmatched[i]);
    }
    if (r->m) {
        machine_free(r->m);
    }
    recording_close(&r->reader);
    free(r);
}
