#include "hosts/line_log.h"

#include "formats/text.h"

#include <time.h>

static void begin_entry(const line_log *log, ticks time, bool is_sent) {
    fprintf(log->file, "%.6f\t%s\t", machine_seconds(session_machine(log->s), time),
            is_sent ? "tx" : "rx");
}

static void write_run(line_log *log) {
    if (log->count == 0) {
        return;
    }
    char text[3 * LINE_LOG_RUN];
    size_t length = 0;
    begin_entry(log, log->first, log->is_sent);
    for (size_t i = 0; i < log->count; i++) {
        fprintf(log->file, "%02x", log->run[i]);
        length += text_put_utf8(text_visible(log->run[i] & 0x7FU), text + length);
    }
    fprintf(log->file, "\t%.*s\n", (int)length, text);
    log->count = 0;
}

static bool run_is_stale(const line_log *log, ticks time) {
    const bridge_status *line = bridge_get_status(session_bridge(log->s));
    return time > log->last + 2 * (log->is_sent ? line->send_time : line->receive_time);
}

static void hear(void *context, const machine_event *event) {
    line_log *log = context;
    bool is_sent = event->kind != EVENT_LINE_FREE;
    bool is_break = event->kind == EVENT_SENT_BREAK || event->value & LINE_BREAK;
    bool is_special = is_break || event->value & LINE_FRAMING_ERROR;
    if (is_special || is_sent != log->is_sent || run_is_stale(log, event->time)) {
        write_run(log);
    }
    if (is_special) {
        begin_entry(log, event->time, is_sent);
        if (is_break) {
            fputs(event->value ? "-\tBREAK\n" : "-\tend of BREAK\n", log->file);
        } else {
            fprintf(log->file, "-\tframing error on %02x\n", event->value & 0xFF);
        }
        return;
    }
    log->is_sent = is_sent;
    log->first = log->count ? log->first : event->time;
    log->last = event->time;
    log->run[log->count++] = (uint8_t)event->value;
    if (log->count == LINE_LOG_RUN || (event->value & 0x7F) == '\n') {
        write_run(log);
    }
}

void line_log_begin(line_log *log, session *s, FILE *file) {
    *log = (line_log){.s = s, .file = file};
    char date[32] = "";
    struct tm parts;
    if (gmtime_r(&(time_t){time(NULL)}, &parts)) {
        strftime(date, sizeof date, "%Y-%m-%dT%H:%M:%SZ", &parts);
    }
    fprintf(file, "# vdt40c line log, format %d, begun %s\n# seconds\tway\thex\ttext\n",
            LINE_LOG_FORMAT, date);
    session_listen(s,
                   EVENT_BIT(EVENT_LINE_FREE) | EVENT_BIT(EVENT_SENT) | EVENT_BIT(EVENT_SENT_BREAK),
                   hear, log);
}

void line_log_flush(line_log *log, bool all) {
    if (all || run_is_stale(log, machine_now(session_machine(log->s)))) {
        write_run(log);
    }
}
