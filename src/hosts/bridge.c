#include "hosts/bridge.h"

#include "hosts/flow_judge.h"
#include "hosts/queue.h"

#include <stdlib.h>

enum {
    INCOMING_LIMIT = 64 * 1024, /* characters */
    OUTGOING_LIMIT = 64 * 1024,
    BREAK_BEGINS = LINE_BREAK | 1, /* in the outgoing queue */
    BREAK_ENDS = LINE_BREAK,
    /* A backlog from a host with a fast crystal is drained by sending 2 % fast, which is half of
     * what a receiver that samples sixteen times a bit allows. */
    TRIM_BACKLOG = 64,
    TRIM_PPM = 20000,
};

static const double PATIENCE_SECONDS = 1;
static const double XOFF_DELAY_SECONDS = 0.02; /* from a character to the XOFF that it causes */
static const double SETTLE_SECONDS = 0.002;    /* a firmware sets the line up in several steps */

struct bridge {
    machine *m;
    host *far_end;
    bridge_settings settings;
    bridge_status status;
    flow_judge judge;
    queue incoming, outgoing; /* of line_symbol */
    line_settings line;
    ticks follow_at, start_at;
    int late_left;
    bool ready, line_free, may_pull, overflowed;
    uint32_t given[INPUT_KIND_COUNT]; /* the machine's inputs, as last set from here */
};

static size_t symbols_in(const queue *q) {
    return q->size / sizeof(line_symbol);
}

static void count_waiting(bridge *b) {
    b->status.waiting = symbols_in(&b->incoming) + !b->line_free;
    b->status.unsent = symbols_in(&b->outgoing);
}

static ticks character_time(const bridge *b, double baud) {
    double bits =
        1 + b->line.data_bits + (b->line.parity != PARITY_NONE) + b->line.stop_halves / 2.;
    return baud > 0 ? machine_ticks(b->m, bits / baud) : 0;
}

static void measure_line(bridge *b) {
    b->line = machine_line_settings(b->m);
    if (b->settings.baud) {
        b->line.rx_baud = b->line.tx_baud = b->settings.baud;
    }
    b->status.receive_time = character_time(b, b->line.rx_baud);
    b->status.send_time = character_time(b, b->line.tx_baud);
    b->judge.patience = machine_ticks(b->m, PATIENCE_SECONDS) + 3 * b->status.send_time;
}

/* ---- From the terminal ---- */

static void queue_outgoing(bridge *b, line_symbol symbol) {
    if (!b->far_end || !b->far_end->methods->write) {
        return;
    }
    bool kept = symbols_in(&b->outgoing) < OUTGOING_LIMIT &&
                queue_add(&b->outgoing, &symbol, sizeof symbol);
    if (!kept && !b->overflowed) {
        host_tell(b->far_end, "%s does not read; what the terminal sends is being dropped",
                  b->far_end->name);
    }
    b->overflowed = !kept;
}

static bool host_gets_flow_control(const bridge *b) {
    return b->settings.pass_xoff || b->far_end->needs_xoff ||
           (b->settings.ignore_xoff && !b->far_end->is_program);
}

static void take_sent(bridge *b, uint32_t value, ticks time) {
    uint8_t code = value & 0x7F;
    bool is_flow_control = false;
    if (!(value & LINE_FRAMING_ERROR)) {
        ticks delay = machine_ticks(b->m, XOFF_DELAY_SECONDS) + 4 * b->status.send_time;
        bool receiving = b->status.received_until && time < b->status.received_until + delay;
        bool was_held = b->judge.held;
        is_flow_control = flow_code_sent(&b->judge, code, receiving, time);
        if (b->judge.held && !was_held) {
            b->late_left = b->settings.late_bytes;
        }
    }
    b->status.last_sent = time;
    b->status.held = b->judge.held;
    b->status.held_since = b->judge.held_since;
    if (b->far_end && (!is_flow_control || host_gets_flow_control(b))) {
        queue_outgoing(b, b->far_end->seven_bits ? code : (uint8_t)value);
    }
    if (code == CODE_XOFF || code == CODE_XON) {
        machine_stop(b->m);
    }
}

/* Returns false if the host took less than it was offered. */
static bool write_some(bridge *b) {
    host *h = b->far_end;
    const line_symbol *symbols = queue_front(&b->outgoing);
    if (symbols[0] & LINE_BREAK) {
        if (h->methods->set_break) {
            h->methods->set_break(h, symbols[0] == BREAK_BEGINS);
        }
        queue_drop(&b->outgoing, sizeof *symbols);
        return true;
    }
    uint8_t data[HOST_MOST_ROOM];
    size_t count = 0;
    while (count < symbols_in(&b->outgoing) && count < sizeof data &&
           !(symbols[count] & LINE_BREAK)) {
        data[count] = (uint8_t)symbols[count];
        count++;
    }
    size_t taken = h->methods->write(h, data, count);
    queue_drop(&b->outgoing, taken * sizeof *symbols);
    return taken == count;
}

static void flush_outgoing(bridge *b) {
    while (b->outgoing.size > 0 && write_some(b)) {
    }
}

/* ---- To the terminal ---- */

/* A program is left waiting on its own output, so that Ctrl-C and Ctrl-S act on it at once. */
static size_t room_to_pull(const bridge *b) {
    size_t waiting = symbols_in(&b->incoming);
    if (b->far_end->own_clock) {
        return waiting + HOST_MOST_ROOM <= INCOMING_LIMIT ? HOST_MOST_ROOM : 0;
    }
    return waiting > 0 ? 0 : b->far_end->is_program ? HOST_LEAST_ROOM : HOST_MOST_ROOM;
}

static void pull(bridge *b) {
    host *h = b->far_end;
    line_symbol symbols[HOST_MOST_ROOM];
    for (size_t room; h->methods->read && (room = room_to_pull(b)) > 0;) {
        size_t count = h->methods->read(h, symbols, room);
        if (count == 0) {
            return;
        }
        for (size_t i = 0; h->live && i < count; i++) {
            uint8_t code = symbols[i] & 0x7F;
            if (code == CODE_XOFF || code == CODE_XON) {
                b->status.host_said_xoff = code == CODE_XOFF;
            }
        }
        if (!queue_add(&b->incoming, symbols, count * sizeof *symbols)) {
            host_tell(h, "not enough memory for what %s sends", h->name);
            return;
        }
    }
}

static void set_input(bridge *b, input_kind kind, uint32_t value) {
    if (b->given[kind] != value) {
        b->given[kind] = value;
        machine_input(b->m, kind, value);
    }
}

static void send_next(bridge *b) {
    if (b->incoming.size == 0 && (b->may_pull || !b->far_end->live)) {
        b->may_pull = false;
        pull(b);
    }
    size_t waiting = symbols_in(&b->incoming);
    if (b->far_end->own_clock && (waiting > TRIM_BACKLOG || waiting <= 1)) {
        set_input(b, INPUT_LINE_TRIM, waiting > 1 && !b->settings.baud ? TRIM_PPM : 0);
    }
    line_symbol symbol;
    if (queue_take(&b->incoming, &symbol, sizeof symbol)) {
        b->line_free = false;
        machine_input(b->m, INPUT_LINE_SEND, symbol);
    }
}

static bool must_stop(bridge *b, ticks now) {
    flow_judge *judge = &b->judge;
    if (judge->doubt_until && now >= judge->doubt_until) {
        /* A printer can keep a firmware busy for any length of time. */
        judge->doubt_until = machine_get_status(b->m).printer_full ? now + judge->patience : 0;
    }
    return !b->settings.ignore_xoff && ((judge->held && b->late_left == 0) || judge->doubt_until);
}

static void follow_line(bridge *b) {
    b->follow_at = NEVER;
    if (b->far_end && b->far_end->methods->follow) {
        b->far_end->methods->follow(b->far_end, &b->line);
    }
}

ticks bridge_serve(bridge *b) {
    ticks now = machine_now(b->m);
    if (now >= b->follow_at) {
        follow_line(b);
    }
    b->status.open = b->ready ? !b->settings.timed_start || now >= b->start_at : now >= b->start_at;
    b->status.stopped = must_stop(b, now);
    set_input(b, INPUT_LINE_BAUD, b->settings.baud);
    if (b->far_end) {
        set_input(b, INPUT_LINE_HOLD, b->status.stopped || (!b->status.open && !b->line_free));
        /* The far end may begin a character at once, which frees its register for a second. */
        for (int i = 0; i < 2 && b->line_free && b->status.open && !b->status.stopped; i++) {
            send_next(b);
        }
    }
    count_waiting(b);
    ticks due = earlier(b->follow_at, b->status.open ? NEVER : b->start_at);
    return b->judge.doubt_until ? earlier(due, b->judge.doubt_until) : due;
}

/* ---- Both ways ---- */

static void forget_firmware(bridge *b) {
    b->judge = (flow_judge){.patience = b->judge.patience};
    b->status.held = false;
    b->ready = false;
}

static void hear(void *context, const machine_event *event) {
    bridge *b = context;
    switch (event->kind) {
    case EVENT_LINE_FREE:
        b->line_free = b->may_pull = true;
        b->status.received_until =
            event->time + b->status.receive_time * (event->value & LINE_BREAK ? 3 : 1);
        b->late_left -= b->late_left > 0;
        machine_stop(b->m);
        break;
    case EVENT_SENT: take_sent(b, event->value, event->time); break;
    case EVENT_SENT_BREAK:
        b->status.last_sent = event->time;
        b->status.sending_break = event->value;
        queue_outgoing(b, event->value ? BREAK_BEGINS : BREAK_ENDS);
        break;
    case EVENT_KEY_TAKEN: flow_key_taken(&b->judge, (uint8_t)event->value, event->time); break;
    case EVENT_READY:
    case EVENT_LINE_CHANGE:
        b->ready |= event->kind == EVENT_READY;
        measure_line(b);
        b->follow_at = earlier(b->follow_at, event->time + machine_ticks(b->m, SETTLE_SECONDS));
        machine_stop(b->m);
        break;
    default:
        if (event->detail == INPUT_RESET || event->detail == INPUT_POWER_CYCLE) {
            forget_firmware(b);
        } else if (event->detail == INPUT_CTS) {
            flow_keys_delayed(&b->judge, event->time);
        }
    }
}

void bridge_exchange(bridge *b) {
    machine_status now = machine_get_status(b->m); /* it may have been rewound meanwhile */
    b->ready = now.ready;
    b->line_free = now.line_free;
    host *h = b->far_end;
    if (h && h->methods->tend) {
        h->methods->tend(h, host_clock());
    }
    if (h) {
        flush_outgoing(b);
    }
    if (h && h->live) {
        pull(b);
        set_input(b, INPUT_CTS, !h->cts_off);
        set_input(b, INPUT_DSR, !h->dsr_off);
    }
    count_waiting(b);
}

struct pollfd bridge_watch(const bridge *b) {
    struct pollfd wait = {.fd = -1};
    if (b->far_end && b->far_end->methods->watch) {
        wait.events = (short)((room_to_pull(b) ? POLLIN : 0) | (b->outgoing.size ? POLLOUT : 0));
        b->far_end->methods->watch(b->far_end, &wait);
    }
    /* poll() reports a hang-up even where nothing is asked for, and would never sleep. */
    wait.fd = wait.events ? wait.fd : -1;
    return wait;
}

void bridge_configure(bridge *b, const bridge_settings *settings) {
    b->settings = *settings;
    b->start_at = settings->timed_start ? machine_ticks(b->m, settings->start_time) : NEVER;
    measure_line(b);
}

void bridge_attach(bridge *b, machine *m) {
    if (b->m) {
        machine_listen(b->m, 0, hear, b);
    }
    b->m = m;
    machine_listen(m,
                   EVENT_BIT(EVENT_LINE_FREE) | EVENT_BIT(EVENT_SENT) |
                       EVENT_BIT(EVENT_SENT_BREAK) | EVENT_BIT(EVENT_KEY_TAKEN) |
                       EVENT_BIT(EVENT_READY) | EVENT_BIT(EVENT_LINE_CHANGE) |
                       EVENT_BIT(EVENT_INPUT),
                   hear, b);
    if (b->status.sending_break) {
        queue_outgoing(b, BREAK_ENDS);
    }
    forget_firmware(b);
    machine_status now = machine_get_status(m);
    b->status = (bridge_status){0};
    b->ready = now.ready;
    b->line_free = now.line_free;
    b->follow_at = now.ready ? 0 : NEVER;
    /* A machine from a snapshot may have any of these set. */
    uint32_t unknown = machine_now(m) > 0 ? UINT32_MAX : 0;
    b->given[INPUT_LINE_HOLD] = b->given[INPUT_LINE_BAUD] = b->given[INPUT_LINE_TRIM] = unknown;
    b->given[INPUT_CTS] = b->given[INPUT_DSR] = unknown | 1;
    bridge_configure(b, &b->settings);
}

bridge *bridge_new(machine *m, host *far_end, const bridge_settings *settings, failure *why) {
    bridge *b = calloc(1, sizeof *b);
    if (!b) {
        failure_set(why, "not enough memory for the line");
        return NULL;
    }
    b->far_end = far_end;
    b->settings = *settings;
    bridge_attach(b, m);
    return b;
}

void bridge_free(bridge *b) {
    if (!b) {
        return;
    }
    flush_outgoing(b);
    machine_listen(b->m, 0, hear, b);
    queue_free(&b->incoming);
    queue_free(&b->outgoing);
    free(b);
}

bridge_settings bridge_get_settings(const bridge *b) {
    return b->settings;
}

const bridge_status *bridge_get_status(const bridge *b) {
    return &b->status;
}

void bridge_forget_host_xoff(bridge *b) {
    b->status.host_said_xoff = false;
}
