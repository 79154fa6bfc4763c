/* A serial port that follows the emulated 8251, and outlives an unplugging. */
#include "hosts/flow_judge.h"
#include "hosts/line_speed.h"
#include "hosts/live_hosts.h"
#include "hosts/marked_input.h"
#include "hosts/serial_port.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>

enum { LOWEST_TRUSTED_BAUD = 300 };
static const double RETRY_SECONDS = 0.25;
static const double SHORTEST_BREAK = 0.25; /* however fast the machine ran through it */

typedef enum break_phase { BREAK_NONE, BREAK_WANTED, BREAK_ON } break_phase;

typedef struct serial_host {
    host base;
    char device[PATH_MAX];
    serial_port port;
    marked_input input;
    serial_format format;
    int tx_baud;
    bool lines_known, dtr, rts, wire_modem_lines;
    break_phase phase;
    bool terminal_breaks;
    double break_began, next_try;
    int missed_flow_code; /* the last XON or XOFF while unplugged, or 0 */
} serial_host;

static bool is_plugged(const serial_host *s) {
    return s->base.state == HOST_CONNECTED;
}

/* The number of a closed pseudo-terminal goes to the next that anyone opens, such as a new shell.
 */
static bool can_come_back(const serial_host *s) {
    static const char numbered[] = "/dev/pts/";
    return strncmp(s->device, numbered, sizeof numbered - 1) != 0;
}

static void unplug(serial_host *s) {
    serial_port_close(&s->port);
    s->base.state = can_come_back(s) ? HOST_WAITING : HOST_ENDED;
    s->input = (marked_input){0};
    s->phase = BREAK_NONE;
    host_tell(&s->base, "%s is disconnected; %s", s->device,
              can_come_back(s) ? "waiting for it to be plugged in again"
                               : "to reconnect, a pseudo-terminal must be named by a link");
}

/* ---- Settings ---- */

static void apply_format(serial_host *s) {
    serial_format f = s->format;
    if (is_plugged(s) && !serial_port_set_format(&s->port, f)) {
        host_tell(&s->base, "%s refuses %d baud, %d%c%d", s->device, f.baud, f.data_bits,
                  "NOE"[f.parity], f.stop_bits);
    }
}

static void apply_lines(serial_host *s) {
    if (is_plugged(s) && s->lines_known) {
        serial_port_set_lines(&s->port, s->dtr, s->rts);
    }
}

/* Seven bits and parity make the same frame as eight bits, which every driver can send. */
static serial_format format_for(const line_settings *line) {
    bool in_bit_7 = line->data_bits == 7 && line->parity != PARITY_NONE;
    return (serial_format){
        .baud = line_speed_nominal(line->rx_baud > 0 ? line->rx_baud : line->tx_baud),
        .data_bits = in_bit_7 ? 8 : line->data_bits,
        .parity = in_bit_7 ? PARITY_NONE : line->parity,
        .stop_bits = line->stop_halves > 2 ? 2 : 1};
}

static void warn_of_speed(serial_host *s) {
    int baud = s->format.baud;
    if (s->tx_baud > 0 && s->tx_baud != baud) {
        host_tell(&s->base,
                  "the terminal sends at %d baud and receives at %d, but a port has one speed: the "
                  "wire runs at %d",
                  s->tx_baud, baud, baud);
    }
    if (baud < LOWEST_TRUSTED_BAUD) {
        host_tell(&s->base,
                  "warning: below %d baud some adapters (FTDI) silently run at another speed",
                  LOWEST_TRUSTED_BAUD);
    }
}

static void serial_follow(host *h, const line_settings *line) {
    serial_host *s = (serial_host *)h;
    serial_format format = format_for(line);
    if (format.baud > 0 && !line->synchronous && format.data_bits >= 5) {
        int tx_baud = line_speed_nominal(line->tx_baud);
        bool new_speed = format.baud != s->format.baud || tx_baud != s->tx_baud;
        s->tx_baud = tx_baud;
        if (memcmp(&format, &s->format, sizeof format) != 0) {
            s->format = format;
            apply_format(s);
        }
        if (new_speed) {
            warn_of_speed(s);
        }
    }
    if (!s->lines_known || line->dtr != s->dtr || line->rts != s->rts) {
        s->lines_known = true;
        s->dtr = line->dtr;
        s->rts = line->rts;
        apply_lines(s);
    }
}

/* ---- Traffic ---- */

static size_t serial_read(host *h, line_symbol *symbols, size_t room) {
    serial_host *s = (serial_host *)h;
    uint8_t data[HOST_MOST_ROOM];
    int size = is_plugged(s) ? serial_port_read(&s->port, data, room) : 0;
    if (size < 0) {
        unplug(s);
        return 0;
    }
    size_t count = marked_input_decode(&s->input, data, (size_t)size, symbols);
    for (size_t i = 0; s->format.data_bits == 8 && i < count; i++) {
        symbols[i] |= LINE_OWN_PARITY;
    }
    return count;
}

/* Keys typed at an unplugged cable are lost, as they should be; but a host that missed an XON
 * would stay silent for good. */
static size_t serial_write(host *h, const uint8_t *data, size_t count) {
    serial_host *s = (serial_host *)h;
    if (is_plugged(s)) {
        int written = s->phase == BREAK_NONE ? serial_port_write(&s->port, data, count) : 0;
        if (written >= 0) {
            return (size_t)written;
        }
        unplug(s);
    }
    for (size_t i = 0; i < count; i++) {
        if ((data[i] & 0x7F) == CODE_XON || (data[i] & 0x7F) == CODE_XOFF) {
            s->missed_flow_code = data[i];
        }
    }
    return count;
}

static void move_break(serial_host *s, double now) {
    if (s->phase == BREAK_WANTED && serial_port_is_drained(&s->port)) {
        serial_port_set_break(&s->port, true);
        s->phase = BREAK_ON;
        s->break_began = now;
    } else if (s->phase == BREAK_ON && !s->terminal_breaks &&
               now >= s->break_began + SHORTEST_BREAK) {
        serial_port_set_break(&s->port, false);
        s->phase = BREAK_NONE;
    }
}

static void serial_set_break(host *h, bool on) {
    serial_host *s = (serial_host *)h;
    s->terminal_breaks = on;
    if (on && is_plugged(s) && s->phase == BREAK_NONE) {
        s->phase = BREAK_WANTED;
    }
    move_break(s, host_clock());
}

/* ---- The cable ---- */

static void serial_watch(host *h, struct pollfd *wait) {
    serial_host *s = (serial_host *)h;
    wait->fd = s->port.descriptor;
    wait->events = (short)(s->phase == BREAK_NONE ? wait->events : wait->events & ~POLLOUT);
}

static bool plug_in(serial_host *s, failure *why) {
    if (!serial_port_open(&s->port, s->device, why)) {
        return false;
    }
    s->base.state = HOST_CONNECTED;
    apply_format(s);
    apply_lines(s);
    if (s->missed_flow_code) {
        serial_port_write(&s->port, &(uint8_t){(uint8_t)s->missed_flow_code}, 1);
        s->missed_flow_code = 0;
    }
    return true;
}

static void serial_tend(host *h, double now) {
    serial_host *s = (serial_host *)h;
    if (is_plugged(s) && serial_port_is_gone(&s->port)) {
        unplug(s);
    } else if (h->state == HOST_WAITING && now >= s->next_try) {
        failure not_yet;
        s->next_try = now + RETRY_SECONDS;
        if (plug_in(s, &not_yet)) {
            host_tell(h, "%s is connected again", s->device);
        }
    }
    move_break(s, now);
    if (s->wire_modem_lines) {
        bool cts = is_plugged(s), dsr = cts;
        if (is_plugged(s)) {
            serial_port_get_lines(&s->port, &cts, &dsr);
        }
        h->cts_off = !cts;
        h->dsr_off = !dsr;
    }
}

static void serial_close(host *h) {
    serial_port_close(&((serial_host *)h)->port);
}

host *serial_host_open(const char *device, const host_settings *settings, failure *why) {
    static const host_methods methods = {.read = serial_read,
                                         .write = serial_write,
                                         .set_break = serial_set_break,
                                         .follow = serial_follow,
                                         .watch = serial_watch,
                                         .tend = serial_tend,
                                         .close = serial_close};
    serial_host *s = host_new(sizeof *s, &methods, device, why);
    if (!s) {
        return NULL;
    }
    snprintf(s->device, sizeof s->device, "%s", device);
    s->base.live = s->base.own_clock = s->base.needs_xoff = true;
    s->wire_modem_lines = settings->wire_modem_lines;
    s->format = (serial_format){line_speed_nominal(settings->baud), 8, 1, PARITY_NONE};
    if (!plug_in(s, why)) {
        host_close(&s->base);
        return NULL;
    }
    return &s->base;
}
