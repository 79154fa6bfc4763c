#include "cli/run_options.h"

#include "formats/text.h"
#include "hosts/key_text.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

enum {
    /* The ids below these are those of host_choice. */
    HOST_BAUD = CHOICE_FEED + 1,
    FEED_AT,
    NO_FLOW_CONTROL,
    PASS_XOFF,
    NO_FILTER,
    TERM,
    MODEM_LINES,
    RECONNECT,

    HEADLESS,
    KEYS,
    KEY_RATE,
    SEND_FILE,
    CHAR_DELAY,
    LINE_DELAY,
    SECONDS,
    SPEED,
    SLOW_START,
    LOAD_SNAPSHOT,
    VERSION,

    SCREEN,
    REPORT,
    PNG,
    FRAME_HASHES,
    LOG,
    PRINTER,
    PRINTER_SPEED,
    PRINTER_ON_SERIAL,
    SAVE_SNAPSHOT,
};

static const double LONGEST_RUN = 1e8; /* seconds: three years */

static const option_spec host_options[] = {
    {"serial", "DEVICE", "a serial port", CHOICE_SERIAL, 0, true},
    {"telnet", "HOST[:PORT]", "a telnet server", CHOICE_TELNET, 0, true},
    {"tcp", "HOST:PORT", "a raw TCP server", CHOICE_TCP, 0, true},
    {"listen", "[ADDRESS:]PORT", "a raw TCP client; on loopback by default", CHOICE_LISTEN, 0,
     true},
    {"pty", "LINK", "whatever opens this new pseudo-terminal", CHOICE_PTY, 0, true},
    {"feed", "FILE", "a file's bytes, at the line's speed", CHOICE_FEED, 0, true},
    {"feed-at", "SECONDS", "start the feed then, ready or not", FEED_AT, 0, true},
    {"host-baud", "N", "the host's speed, if not the terminal's", HOST_BAUD, 0, true},
    {"no-flow-control", NULL, "go on sending after the terminal's XOFF", NO_FLOW_CONTROL, 0, true},
    {"pass-xoff", NULL, "give any host the terminal's XOFF and XON", PASS_XOFF, 0, true},
    {"no-filter", NULL, "let a program's ESC [ and UTF-8 through", NO_FILTER, 0, true},
    {"term", "NAME", "the terminal type for a program or telnet", TERM, 0, true},
    {"modem-lines", NULL, "take CTS and DSR from the serial port", MODEM_LINES, 0, true},
    {"reconnect", NULL, "outlast a closed connection when headless", RECONNECT, 0, true},
    {0},
};

static const option_spec running_options[] = {
    {"headless", NULL, "no window", HEADLESS, 0, true},
    {"keys", "TEXT", "type this, as in 'ls<Return><Wait:1><Ctrl-D>'", KEYS, 0, true},
    {"key-rate", "N", "keys a second for --keys (10)", KEY_RATE, 0, true},
    {"send-file", "FILE", "type this file to the host", SEND_FILE, 0, true},
    {"char-delay", "MS", "pause after each character of it or a paste", CHAR_DELAY, 0, true},
    {"line-delay", "MS", "pause after each line, likewise", LINE_DELAY, 0, true},
    {"seconds", "S", "stop at this emulated time from power-on", SECONDS, 0, true},
    {"speed", "FACTOR|max", "run this many times as fast as real time", SPEED, 0, true},
    {"slow-start", NULL, "do not hurry through the power-on test", SLOW_START, 0, true},
    {"load-snapshot", "FILE", "start from this state", LOAD_SNAPSHOT, 0, true},
    {"version", NULL, "print the version", VERSION, 0, true},
    {0},
};

static const option_spec output_options[] = {
    {"screen", "FILE", "the last screen, as text", SCREEN, 0, true},
    {"png", "FILE", "the last screen, a pixel a dot", PNG, 0, true},
    {"report", "FILE", "screen, cursor, bytes and counts, as JSON", REPORT, 0, true},
    {"frame-hashes", "FILE", "a checksum of every frame", FRAME_HASHES, 0, true},
    {"log", "FILE", "both directions of the line, with times", LOG, 0, true},
    {"printer", "FILE", "attach a printer that prints to this file", PRINTER, 0, true},
    {"printer-speed", "N", "its characters a second (2000)", PRINTER_SPEED, 0, true},
    {"printer-serial", NULL, "put it on the serial pin, not the parallel port", PRINTER_ON_SERIAL,
     0, true},
    {"save-snapshot", "FILE", "the machine's last state", SAVE_SNAPSHOT, 0, true},
    {0},
};

static bool choose_host(run_options *options, host_choice choice, const char *value, failure *why) {
    if (options->choice != CHOICE_NONE) {
        return failed(why, "the terminal has one cable, and it already leads to %s",
                      options->host_argument);
    }
    options->choice = choice;
    options->host_argument = value;
    return true;
}

static bool take_host(void *context, int id, const char *value, failure *why) {
    run_options *options = context;
    bridge_settings *line = &options->session.bridge;
    long baud = 0;
    switch (id) {
    case FEED_AT:
        line->timed_start = true;
        return argument_real(value, 0, LONGEST_RUN, &line->start_time, why);
    case HOST_BAUD:
        if (!argument_integer(value, 10, 1000000, &baud, why)) {
            return false;
        }
        line->baud = (uint32_t)baud;
        return true;
    case NO_FLOW_CONTROL: line->ignore_xoff = true; return true;
    case PASS_XOFF: line->pass_xoff = true; return true;
    case NO_FILTER: options->host.unfiltered = true; return true;
    case TERM: options->host.term = value; return true;
    case MODEM_LINES: options->host.wire_modem_lines = true; return true;
    case RECONNECT: options->reconnect = true; return true;
    default: return choose_host(options, (host_choice)id, value, why);
    }
}

static bool take_milliseconds(const char *value, double *seconds, failure *why) {
    double milliseconds = 0;
    bool ok = argument_real(value, 0, 60000, &milliseconds, why);
    *seconds = milliseconds / 1000;
    return ok;
}

static bool take_running(void *context, int id, const char *value, failure *why) {
    run_options *options = context;
    switch (id) {
    case KEYS:
        if (options->plan.keys) {
            return failed(why, "give it once, with all the keys");
        }
        options->plan.keys = value;
        return key_text_check(value, NULL, why);
    case KEY_RATE: return argument_real(value, 0.01, 1000, &options->plan.key_rate, why);
    case CHAR_DELAY: return take_milliseconds(value, &options->paste.character_delay, why);
    case LINE_DELAY: return take_milliseconds(value, &options->paste.line_delay, why);
    case SECONDS:
        options->plan.ending = END_AT_TIME;
        return argument_real(value, 0, LONGEST_RUN, &options->plan.seconds, why);
    case SPEED:
        options->session.speed = INFINITY;
        return strcmp(value, "max") == 0 ||
               argument_real(value, 0.001, 100000, &options->session.speed, why);
    case HEADLESS: options->headless = true; return true;
    case SEND_FILE: options->send_file = value; return true;
    case SLOW_START: options->session.slow_start = true; return true;
    case LOAD_SNAPSHOT: options->snapshot = value; return true;
    default: options->version = true; return true;
    }
}

static bool take_output(void *context, int id, const char *value, failure *why) {
    run_options *options = context;
    output_paths *paths = &options->outputs;
    switch (id) {
    case PRINTER_SPEED: return argument_integer(value, 1, 100000, &options->printer_speed, why);
    case PRINTER_ON_SERIAL: options->printer_serial = true; return true;
    case SCREEN: paths->screen = value; return true;
    case REPORT: paths->report = value; return true;
    case PNG: paths->png = value; return true;
    case FRAME_HASHES: paths->frame_hashes = value; return true;
    case LOG: paths->log = value; return true;
    case PRINTER: paths->printer = value; return true;
    default: paths->snapshot = value; return true;
    }
}

void run_options_groups(run_options *options, option_group groups[RUN_OPTION_GROUPS]) {
    *options = (run_options){.plan.key_rate = 10};
    groups[0] = (option_group){"Host", host_options, take_host, options};
    groups[1] = (option_group){"Running", running_options, take_running, options};
    groups[2] = (option_group){"Output (a FILE of - is standard output)", output_options,
                               take_output, options};
}

static bool refuse_stray_word(const char *word, failure *why) {
    static const char *const subcommands[] = {"ports",  "info", "probe", "asm",
                                              "disasm", "test", "diff",  "bench"};
    suggestion guess = {.word = word};
    for (size_t i = 0; i < sizeof subcommands / sizeof *subcommands; i++) {
        suggestion_offer(&guess, subcommands[i]);
    }
    suggestion_offer(&guess, "--help");
    suggestion_offer(&guess, "--version");
    if (guess.best && guess.distance == 0 && strcmp(word, guess.best) == 0) {
        return failed(why, "the command comes before its options: vdt40c %s ...", word);
    }
    if (access(word, F_OK) == 0 && access(word, X_OK) != 0) {
        return failed(why, "%s needs an option before it, such as --rom or --feed", word);
    }
    if (guess.best) {
        return failed(why, "\"%s\" is not a command; did you mean \"vdt40c %s\"?", word,
                      guess.best);
    }
    return failed(why, "\"%s\" is not a command; a program is run by \"vdt40c -- %s\"", word, word);
}

static bool needs(bool is_given, const char *option, bool has_other, const char *other,
                  failure *why) {
    return !is_given || has_other || failed(why, "%s needs %s", option, other);
}

bool run_options_settle(run_options *options, const operand_list *operands, failure *why) {
    if (operands->before_dashes > 0) {
        return refuse_stray_word(operands->words[0], why);
    }
    options->program = operands->words;
    if (operands->count > 0 && !choose_host(options, CHOICE_PROGRAM, operands->words[0], why)) {
        return failed(why, "cannot run %s: %s", operands->words[0], why->message);
    }
    bool prints = options->outputs.printer;
    bool reads_input_twice = options->choice == CHOICE_FEED && options->send_file &&
                             strcmp(options->host_argument, "-") == 0 &&
                             strcmp(options->send_file, "-") == 0;
    return (!reads_input_twice || failed(why, "only one option can read standard input")) &&
           needs(options->session.bridge.timed_start, "--feed-at", options->choice != CHOICE_NONE,
                 "--feed or another host", why) &&
           needs(options->host.wire_modem_lines, "--modem-lines", options->choice == CHOICE_SERIAL,
                 "--serial", why) &&
           needs(options->printer_speed, "--printer-speed", prints, "--printer", why) &&
           needs(options->printer_serial, "--printer-serial", prints, "--printer", why);
}
