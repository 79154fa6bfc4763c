/* A telnet client, a character at a time and with the far end echoing. */
#include "hosts/queue.h"
#include "hosts/tcp_host.h"

#include <libtelnet.h>
#include <stdio.h>

enum {
    TELNET_PORT = 23,
    /* A server that asks without reading the answers is not read either. */
    UNSENT_LIMIT = 64 * 1024,
};

typedef struct telnet_host {
    host base;
    host *tcp;
    telnet_t *protocol;
    int connection; /* the one that `protocol` belongs to */
    queue received; /* of line_symbol */
    queue unsent;
    bool sends_binary, receives_binary, after_return;
    char term[64];
    int rows, columns;
} telnet_host;

static void receive(telnet_host *t, line_symbol symbol) {
    bool is_padding = symbol == 0 && t->after_return && !t->receives_binary;
    t->after_return = symbol == '\r';
    if (!is_padding) {
        queue_add(&t->received, &symbol, sizeof symbol);
    }
}

static void take_option(telnet_host *t, telnet_event_type_t verb, unsigned char option) {
    if (option == TELNET_TELOPT_BINARY && (verb == TELNET_EV_DO || verb == TELNET_EV_DONT)) {
        t->sends_binary = verb == TELNET_EV_DO;
    } else if (option == TELNET_TELOPT_BINARY) {
        t->receives_binary = verb == TELNET_EV_WILL;
    } else if (option == TELNET_TELOPT_NAWS && verb == TELNET_EV_DO) {
        char size[] = {0, (char)t->columns, 0, (char)t->rows};
        telnet_subnegotiation(t->protocol, TELNET_TELOPT_NAWS, size, sizeof size);
    }
}

static void hear(telnet_t *protocol, telnet_event_t *event, void *context) {
    telnet_host *t = context;
    switch (event->type) {
    case TELNET_EV_DATA:
        for (size_t i = 0; i < event->data.size; i++) {
            receive(t, (uint8_t)event->data.buffer[i]);
        }
        break;
    case TELNET_EV_SEND: queue_add(&t->unsent, event->data.buffer, event->data.size); break;
    case TELNET_EV_IAC:
        if (event->iac.cmd == TELNET_BREAK) {
            receive(t, LINE_BREAK);
        }
        break;
    case TELNET_EV_DO:
    case TELNET_EV_DONT:
    case TELNET_EV_WILL:
    case TELNET_EV_WONT: take_option(t, event->type, event->neg.telopt); break;
    case TELNET_EV_TTYPE:
        if (event->ttype.cmd == TELNET_TTYPE_SEND) {
            telnet_ttype_is(protocol, t->term);
        }
        break;
    default: break;
    }
}

static void flush(telnet_host *t) {
    if (t->unsent.size > 0) {
        queue_drop(&t->unsent,
                   t->tcp->methods->write(t->tcp, queue_front(&t->unsent), t->unsent.size));
    }
}

static void end_protocol(telnet_host *t) {
    if (t->protocol) {
        telnet_free(t->protocol);
    }
    t->protocol = NULL;
    queue_free(&t->unsent);
}

static void begin_protocol(telnet_host *t) {
    static const telnet_telopt_t options[] = {
        {TELNET_TELOPT_BINARY, TELNET_WILL, TELNET_DO},
        {TELNET_TELOPT_ECHO, TELNET_WONT, TELNET_DO},
        {TELNET_TELOPT_SGA, TELNET_WILL, TELNET_DO},
        {TELNET_TELOPT_TTYPE, TELNET_WILL, TELNET_DONT},
        {TELNET_TELOPT_NAWS, TELNET_WILL, TELNET_DONT},
        {-1, 0, 0},
    };
    end_protocol(t);
    t->connection = tcp_host_connections(t->tcp);
    t->sends_binary = t->receives_binary = t->after_return = false;
    t->protocol = telnet_init(options, hear, 0, t);
    if (t->protocol) {
        telnet_negotiate(t->protocol, TELNET_DO, TELNET_TELOPT_SGA);
        telnet_negotiate(t->protocol, TELNET_DO, TELNET_TELOPT_ECHO);
    }
}

static void mirror_carrier(telnet_host *t) {
    t->base.state = t->received.size > 0 ? HOST_CONNECTED : t->tcp->state;
    if (t->tcp->has_news) {
        t->tcp->has_news = false;
        host_tell(&t->base, "%s", t->tcp->news.message);
    }
}

static size_t telnet_host_read(host *h, line_symbol *symbols, size_t room) {
    telnet_host *t = (telnet_host *)h;
    if (t->protocol && t->received.size == 0 && t->unsent.size < UNSENT_LIMIT) {
        char data[HOST_MOST_ROOM];
        size_t count = t->tcp->methods->read(t->tcp, symbols, room);
        for (size_t i = 0; i < count; i++) {
            data[i] = (char)symbols[i];
        }
        telnet_recv(t->protocol, data, count);
        flush(t);
    }
    size_t size = queue_take(&t->received, symbols, room * sizeof *symbols);
    mirror_carrier(t);
    return size / sizeof *symbols;
}

static size_t telnet_host_write(host *h, const uint8_t *data, size_t count) {
    telnet_host *t = (telnet_host *)h;
    if (!t->protocol || t->unsent.size > 0) {
        return 0;
    }
    for (size_t i = 0; i < count; i++) {
        char bytes[] = {(char)data[i], 0}; /* a CR alone is CR NUL (RFC 854) */
        telnet_send(t->protocol, bytes, data[i] == '\r' && !t->sends_binary ? 2 : 1);
    }
    flush(t);
    return count;
}

static void telnet_host_set_break(host *h, bool on) {
    telnet_host *t = (telnet_host *)h;
    if (on && t->protocol && t->unsent.size < UNSENT_LIMIT) {
        telnet_iac(t->protocol, TELNET_BREAK);
        flush(t);
    }
}

static void telnet_host_watch(host *h, struct pollfd *wait) {
    telnet_host *t = (telnet_host *)h;
    if (t->unsent.size > 0) {
        wait->events = (short)(t->unsent.size < UNSENT_LIMIT ? wait->events | POLLOUT : POLLOUT);
    }
    t->tcp->methods->watch(t->tcp, wait);
}

static void telnet_host_tend(host *h, double now) {
    telnet_host *t = (telnet_host *)h;
    t->tcp->methods->tend(t->tcp, now);
    if (!t->protocol || t->connection != tcp_host_connections(t->tcp)) {
        begin_protocol(t);
    }
    flush(t);
    mirror_carrier(t);
}

static void telnet_host_close(host *h) {
    telnet_host *t = (telnet_host *)h;
    end_protocol(t);
    queue_free(&t->received);
    host_close(t->tcp);
}

host *telnet_host_open(const char *address, const host_settings *settings, failure *why) {
    static const host_methods methods = {.read = telnet_host_read,
                                         .write = telnet_host_write,
                                         .set_break = telnet_host_set_break,
                                         .watch = telnet_host_watch,
                                         .tend = telnet_host_tend,
                                         .close = telnet_host_close};
    host *tcp = tcp_host_connect(address, TELNET_PORT, settings, why);
    telnet_host *t = tcp ? host_new(sizeof *t, &methods, tcp->name, why) : NULL;
    if (!t) {
        host_close(tcp);
        return NULL;
    }
    t->base.live = t->base.own_clock = t->base.seven_bits = true;
    t->base.state = HOST_CONNECTED;
    t->tcp = tcp;
    t->rows = settings->rows;
    t->columns = settings->columns;
    /* Every host knows the VT52, and none knows ours. */
    snprintf(t->term, sizeof t->term, "%s", settings->term ? settings->term : "VT52");
    begin_protocol(t);
    return &t->base;
}
