#include "cli/run_outputs.h"

#include "cli/run_report.h"
#include "formats/png_file.h"
#include "formats/screen_text.h"
#include "formats/snapshot.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

void run_outputs_declare(const output_paths *paths, run_context *run) {
    const char *all[] = {paths->screen,       paths->report,  paths->png, paths->snapshot,
                         paths->frame_hashes, paths->printer, paths->log};
    for (size_t i = 0; i < sizeof all / sizeof *all; i++) {
        run_will_write(run, all[i]);
    }
}

static bool open_stream(const char *path, FILE **stream, failure *why) {
    if (path) {
        /* /dev/stdout may lead to a file that holds other output already. */
        bool appends = strncmp(path, "/dev/std", 8) == 0 || strncmp(path, "/dev/fd/", 8) == 0;
        *stream = strcmp(path, "-") == 0 ? stdout : fopen(path, appends ? "ae" : "we");
    }
    return !path || *stream || failed(why, "cannot write %s: %s", path, strerror(errno));
}

/* `known_error` is the cause of a failure seen earlier, or 0. */
static bool close_stream(const char *path, FILE **stream, int known_error, failure *why) {
    if (!*stream) {
        return true;
    }
    errno = known_error;
    bool ok = fflush(*stream) == 0 && !ferror(*stream);
    ok = (*stream == stdout || fclose(*stream) == 0) && ok;
    *stream = NULL;
    return ok || failed(why, "cannot write %s: %s", strcmp(path, "-") ? path : "standard output",
                        strerror(errno ? errno : EIO));
}

static bool open_spool(FILE **spool, failure *why) {
    *spool = tmpfile();
    return (*spool && fcntl(fileno(*spool), F_SETFD, FD_CLOEXEC) == 0) ||
           failed(why, "cannot make a temporary file for the report: %s", strerror(errno));
}

static void hear(void *context, const machine_event *event) {
    run_outputs *outputs = context;
    int byte = (uint8_t)event->value;
    if (event->kind == EVENT_FRAME) {
        fprintf(outputs->frame_hashes, "%016" PRIx64 "\n",
                machine_screen_hash(session_machine(outputs->s)));
    } else if (event->kind == EVENT_SENT) {
        putc(byte, outputs->sent);
    } else {
        putc(byte, outputs->printer);
        if (outputs->printed) {
            putc(byte, outputs->printed);
        }
    }
}

/* So that others can follow the files, and a full disk or a closed pipe does not go unnoticed. */
static void flush_streams(void *context) {
    run_outputs *outputs = context;
    if (outputs->log_file) {
        line_log_flush(&outputs->log, false);
    }
    FILE *streams[] = {outputs->frame_hashes, outputs->printer, outputs->log_file};
    for (size_t i = 0; i < sizeof streams / sizeof(FILE *); i++) {
        if (streams[i] && !outputs->error && (fflush(streams[i]) != 0 || ferror(streams[i]))) {
            outputs->error = errno ? errno : EIO;
            session_quit(outputs->s);
        }
    }
}

bool run_outputs_begin(run_outputs *outputs, const output_paths *paths, session *s, failure *why) {
    outputs->paths = *paths;
    outputs->s = s;
    if ((paths->report &&
         !(open_spool(&outputs->sent, why) && open_spool(&outputs->printed, why))) ||
        !open_stream(paths->frame_hashes, &outputs->frame_hashes, why) ||
        !open_stream(paths->printer, &outputs->printer, why) ||
        !open_stream(paths->log, &outputs->log_file, why)) {
        return false;
    }
    if (outputs->log_file) {
        line_log_begin(&outputs->log, s, outputs->log_file);
    }
    if (paths->report && bridge_get_settings(session_bridge(s)).baud) {
        line_tap_begin(&outputs->tap, s, outputs->sent);
    }
    session_listen(s,
                   (paths->frame_hashes ? EVENT_BIT(EVENT_FRAME) : 0) |
                       (paths->report && !outputs->tap.out ? EVENT_BIT(EVENT_SENT) : 0) |
                       (paths->printer ? EVENT_BIT(EVENT_PRINTED) : 0),
                   hear, outputs);
    session_add_poller(s, -1, flush_streams, outputs);
    return true;
}

static bool write_screen(const char *path, const machine *m, failure *why) {
    char *text = screen_text(m);
    bool ok = text ? file_write(path, text, strlen(text), why)
                   : failed(why, "not enough memory to write %s", path);
    free(text);
    return ok;
}

static bool write_report(const run_outputs *outputs, const machine *m, failure *why) {
    const char *path = outputs->paths.report;
    FILE *out = NULL;
    if (!open_stream(path, &out, why)) {
        return false;
    }
    bool whole = run_report_write(out, m, outputs->sent, outputs->printed) ||
                 failed(why, "cannot gather the report for %s: %s", path, strerror(errno));
    return close_stream(path, &out, 0, why) && whole;
}

bool run_outputs_write(run_outputs *outputs, failure *why) {
    const output_paths *paths = &outputs->paths;
    machine *m = session_machine(outputs->s);
    if (outputs->log_file) {
        line_log_flush(&outputs->log, true);
    }
    if (outputs->tap.out) {
        line_tap_flush(&outputs->tap);
    }
    bool ok = !paths->screen || write_screen(paths->screen, m, why);
    ok &= !paths->report || write_report(outputs, m, why);
    ok &= !paths->png || png_file_write_screen(paths->png, m, why);
    ok &= !paths->snapshot || snapshot_save(m, paths->snapshot, why);
    return ok;
}

bool run_outputs_close(run_outputs *outputs, failure *why) {
    const output_paths *paths = &outputs->paths;
    bool ok = close_stream(paths->frame_hashes, &outputs->frame_hashes, outputs->error, why);
    ok &= close_stream(paths->printer, &outputs->printer, outputs->error, why);
    ok &= close_stream(paths->log, &outputs->log_file, outputs->error, why);
    if (outputs->sent) {
        fclose(outputs->sent);
    }
    if (outputs->printed) {
        fclose(outputs->printed);
    }
    return ok;
}
