#include "workbench/diff/aspects.h"

#include "workbench/rig/quoting.h"

#include <math.h>
#include <string.h>

/* A firmware that times by frames may be two of them out, and a line works 2 % off its speed. */
static const double LENGTH_SLACK = 0.045, BAUD_SLACK = 0.02;

/* One more byte may get out before an XOFF that is a little later. */
enum { PENDING_SLACK = 1 };

static const char *truth(bool value) {
    return value ? "true" : "false";
}

static bool ready_differs(const sight *a, const sight *b) {
    return a->ready != b->ready;
}

static void expect_ready(FILE *out, const sight *seen) {
    fprintf(out, "t:expect(t:ready(), %s, \"ready\")\n", truth(seen->ready));
}

static bool rest_differs(const sight *a, const sight *b) {
    return a->restless != b->restless;
}

static void expect_rest(FILE *out, const sight *seen) {
    fputs(seen->restless ? "-- It never settles.\n" : "-- It settles.\n", out);
}

static void write_rows(FILE *out, const char *method, const char *screen) {
    fprintf(out, "t:%s{%s", method, *screen ? "\n" : "");
    for (int row = 1; *screen; row++) {
        size_t length = strcspn(screen, "\n");
        if (length > 0) {
            fprintf(out, "  [%d] = ", row);
            quote_screen_row(out, screen, length);
            fputs(",\n", out);
        }
        screen += length + (screen[length] == '\n');
    }
    fputs("}\n", out);
}

static bool screen_differs(const sight *a, const sight *b) {
    return strcmp(a->screen, b->screen) != 0;
}

static void expect_screen(FILE *out, const sight *seen) {
    write_rows(out, "expect_screen", seen->screen);
}

static bool reverse_differs(const sight *a, const sight *b) {
    return strcmp(a->reverse, b->reverse) != 0;
}

static void expect_reverse(FILE *out, const sight *seen) {
    write_rows(out, "expect_reverse", seen->reverse);
}

static bool cursor_differs(const sight *a, const sight *b) {
    return a->row != b->row || a->column != b->column;
}

static void expect_cursor(FILE *out, const sight *seen) {
    fprintf(out, seen->row ? "t:expect_cursor(%d, %d)\n" : "t:expect_cursor(nil)\n", seen->row,
            seen->column);
}

static bool signals_differ(const sight *a, const sight *b) {
    return memcmp(a->signals, b->signals, sizeof a->signals) != 0;
}

static void expect_signals(FILE *out, const sight *seen) {
    for (int i = 0; i < SIGHT_SIGNALS; i++) {
        char name[SIGNAL_NAME_SIZE];
        signal_builtin_name(sight_signals[i], name);
        fprintf(out, "t:expect(t:signal(\"%s\"), %s)\n", name, truth(seen->signals[i]));
    }
}

static bool logs_differ(const byte_log *a, const byte_log *b) {
    return a->size != b->size || memcmp(a->data, b->data, a->size) != 0;
}

static void write_log(FILE *out, const char *what, const byte_log *log) {
    if (log->size < SIGHT_MAX_BYTES) {
        fprintf(out, "t:expect_%s(", what);
    } else {
        fprintf(out, "t:expect(t:%s():sub(1, %d), ", what, SIGHT_MAX_BYTES);
    }
    quote_bytes(out, log->data, log->size);
    fputs(")\n", out);
}

static bool sent_differs(const sight *a, const sight *b) {
    return logs_differ(&a->said, &b->said) ||
           (a->held != b->held && logs_differ(&a->sent, &b->sent));
}

static void expect_sent(FILE *out, const sight *seen) {
    write_log(out, "sent", &seen->sent);
}

static bool printed_differs(const sight *a, const sight *b) {
    return logs_differ(&a->printed, &b->printed);
}

static void expect_printed(FILE *out, const sight *seen) {
    write_log(out, "printed", &seen->printed);
}

static bool pending_differs(const sight *a, const sight *b) {
    return a->pending > b->pending + PENDING_SLACK || b->pending > a->pending + PENDING_SLACK;
}

static void expect_pending(FILE *out, const sight *seen) {
    fprintf(out, "t:expect_between(t:pending(), %d, %d, \"bytes held back\")\n",
            seen->pending - PENDING_SLACK, seen->pending + PENDING_SLACK);
}

static bool pulses_differ(pulses a, pulses b) {
    return a.count != b.count || fabs(a.first_length - b.first_length) > LENGTH_SLACK;
}

static void write_pulses(FILE *out, const char *what, pulses seen) {
    fprintf(out, "t:expect(#t:%s(), %d, \"%s\")\n", what, seen.count, what);
    if (seen.first_length < 0) {
        fprintf(out, "t:expect(t:%s()[1].length, nil, \"length\")\n", what);
    } else if (seen.count > 0) {
        fprintf(out, "t:expect_between(t:%s()[1].length, %.3f, %.3f, \"length\")\n", what,
                seen.first_length - LENGTH_SLACK + 0.001, seen.first_length + LENGTH_SLACK - 0.001);
    }
}

static bool bells_differ(const sight *a, const sight *b) {
    return pulses_differ(a->bells, b->bells);
}

static void expect_bells(FILE *out, const sight *seen) {
    write_pulses(out, "bells", seen->bells);
}

static bool breaks_differ(const sight *a, const sight *b) {
    return pulses_differ(a->breaks, b->breaks);
}

static void expect_breaks(FILE *out, const sight *seen) {
    write_pulses(out, "breaks", seen->breaks);
}

static bool speed_differs(double a, double b) {
    return fabs(a - b) > BAUD_SLACK * fmax(a, b);
}

static bool speeds_differ(const sight *a, const sight *b) {
    return speed_differs(a->line.tx_baud, b->line.tx_baud) ||
           speed_differs(a->line.rx_baud, b->line.rx_baud);
}

static void expect_speeds(FILE *out, const sight *seen) {
    const double speeds[] = {seen->line.tx_baud, seen->line.rx_baud};
    for (int i = 0; i < 2; i++) {
        fprintf(out, "t:expect_between(t:line().%s_baud, %.1f, %.1f)\n", i ? "rx" : "tx",
                speeds[i] * (1 - BAUD_SLACK / 2), speeds[i] * (1 + BAUD_SLACK / 2));
    }
}

/* Seven bits with parity and eight without are the same on the wire, so neither is compared. */
static bool framing_differs(const sight *a, const sight *b) {
    return a->line.stop_halves != b->line.stop_halves || a->line.dtr != b->line.dtr ||
           a->line.rts != b->line.rts;
}

static void expect_framing(FILE *out, const sight *seen) {
    fprintf(out, "t:expect({ t:line().stop_bits, t:line().dtr, t:line().rts }, { %g, %s, %s })\n",
            seen->line.stop_halves / 2.0, truth(seen->line.dtr), truth(seen->line.rts));
}

static bool alarm_differs(const sight *a, const sight *b) {
    return (a->bells.count > 0) != (b->bells.count > 0);
}

static void expect_alarm(FILE *out, const sight *seen) {
    fprintf(out, "t:expect(#t:bells() > 0, %s, \"rang\")\n", truth(seen->bells.count > 0));
}

const aspect *aspect_between(const trial *input, const sight *a, const sight *b) {
    static const aspect alarm = {"the alarm on a fault", alarm_differs, expect_alarm};
    static const aspect aspects[] = {
        {"getting ready", ready_differs, expect_ready},
        {"coming to rest", rest_differs, expect_rest},
        {"the line's speed", speeds_differ, expect_speeds},
        {"the screen", screen_differs, expect_screen},
        {"reverse video", reverse_differs, expect_reverse},
        {"the cursor", cursor_differs, expect_cursor},
        {"the video signals", signals_differ, expect_signals},
        {"flow control", pending_differs, expect_pending},
        {"what is sent", sent_differs, expect_sent},
        {"what is printed", printed_differs, expect_printed},
        {"the bell", bells_differ, expect_bells},
        {"BREAK", breaks_differ, expect_breaks},
        {"stop bits or modem lines", framing_differs, expect_framing},
    };
    if (input->tests_fault) {
        return alarm_differs(a, b) ? &alarm : NULL;
    }
    for (size_t i = 0; i < sizeof aspects / sizeof *aspects; i++) {
        if (aspects[i].differs(a, b)) {
            return &aspects[i];
        }
    }
    return NULL;
}
