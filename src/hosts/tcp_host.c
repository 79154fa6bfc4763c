/* Raw TCP, calling or listening. */
#include "hosts/tcp_host.h"

#include "hosts/net_address.h"

#include <errno.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { CONNECT_SECONDS = 10 };
static const double RETRY_SECONDS = 0.5;

typedef struct tcp_host {
    host base;
    int connection; /* kept after the peer's last byte, since the peer may still be reading */
    int listener;   /* -1 for a host that calls */
    int attempt;    /* a call under way, or -1 */
    struct addrinfo *addresses, *trying;
    double next_move; /* when to give up the attempt, or to make the next; 0 until it is set */
    int connections;
    bool once;
} tcp_host;

static void close_socket(int *descriptor) {
    if (*descriptor >= 0) {
        close(*descriptor);
    }
    *descriptor = -1;
}

static int open_socket(const struct addrinfo *address) {
    return socket(address->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
}

static void take_connection(tcp_host *t, int connection) {
    close_socket(&t->connection);
    t->connection = connection;
    t->connections++;
    t->base.state = HOST_CONNECTED;
    setsockopt(connection, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    setsockopt(connection, SOL_SOCKET, SO_KEEPALIVE, &(int){1}, sizeof(int));
}

/* ---- Calling ---- */

/* Returns an errno value, or 0 once the call is under way. */
static int begin_call(tcp_host *t) {
    t->attempt = open_socket(t->trying);
    if (t->attempt < 0 || (connect(t->attempt, t->trying->ai_addr, t->trying->ai_addrlen) != 0 &&
                           errno != EINPROGRESS)) {
        int error = errno;
        close_socket(&t->attempt);
        return error;
    }
    return 0;
}

/* A call to a free local port may be given that very port as its own, and answer itself. */
static bool talks_to_itself(int connection) {
    struct sockaddr_storage own = {0}, peer = {0};
    socklen_t own_size = sizeof own, peer_size = sizeof peer;
    return getsockname(connection, (struct sockaddr *)&own, &own_size) == 0 &&
           getpeername(connection, (struct sockaddr *)&peer, &peer_size) == 0 &&
           memcmp((const char *)&own, (const char *)&peer, own_size) == 0;
}

/* Returns 0 once connected, EINPROGRESS while there is no answer, or the cause of failure. */
static int await_answer(tcp_host *t, int milliseconds) {
    struct pollfd answer = {.fd = t->attempt, .events = POLLOUT};
    if (poll(&answer, 1, milliseconds) <= 0) {
        return EINPROGRESS;
    }
    int error = 0;
    getsockopt(t->attempt, SOL_SOCKET, SO_ERROR, &error, &(socklen_t){sizeof error});
    if (error != 0 || talks_to_itself(t->attempt)) {
        close_socket(&t->attempt);
        return error ? error : ECONNREFUSED;
    }
    take_connection(t, t->attempt);
    t->attempt = -1;
    return 0;
}

static bool call_first(tcp_host *t, failure *why) {
    int error = 0;
    for (t->trying = t->addresses; t->trying; t->trying = t->trying->ai_next) {
        int outcome = begin_call(t);
        outcome = outcome ? outcome : await_answer(t, CONNECT_SECONDS * 1000);
        if (outcome == 0) {
            return true;
        }
        close_socket(&t->attempt);
        /* That one family of addresses does not work here says little about the host. */
        error = error == ECONNREFUSED ? error : outcome == EINPROGRESS ? ETIMEDOUT : outcome;
    }
    return failed(why, "cannot connect to %s: %s", t->base.name, strerror(error));
}

static void call_again(tcp_host *t, double now) {
    if (t->next_move == 0) {
        t->next_move = now + RETRY_SECONDS;
    }
    if (t->attempt < 0 && now < t->next_move) {
        return;
    }
    int outcome = 0;
    if (t->attempt < 0) {
        t->next_move = now + CONNECT_SECONDS;
        outcome = begin_call(t);
    }
    outcome = outcome ? outcome : await_answer(t, 0);
    if (outcome == EINPROGRESS && now < t->next_move) {
        return;
    }
    t->next_move = 0;
    if (outcome == 0) {
        host_tell(&t->base, "connected to %s again", t->base.name);
    } else {
        close_socket(&t->attempt);
        t->trying = t->trying->ai_next ? t->trying->ai_next : t->addresses;
    }
}

/* ---- Listening ---- */

static void spell_socket_address(const struct sockaddr_storage *from, socklen_t size,
                                 char text[NET_ADDRESS_TEXT_SIZE]) {
    net_address address = {"?", 0};
    char port[NI_MAXSERV] = "0";
    getnameinfo((const struct sockaddr *)from, size, address.name, sizeof address.name, port,
                sizeof port, NI_NUMERICHOST | NI_NUMERICSERV);
    address.port = (int)strtol(port, NULL, 10);
    net_address_spell(&address, text);
}

static void answer(tcp_host *t) {
    struct sockaddr_storage peer;
    socklen_t size = sizeof peer;
    int connection =
        accept4(t->listener, (struct sockaddr *)&peer, &size, SOCK_NONBLOCK | SOCK_CLOEXEC);
    if (connection >= 0) {
        char text[NET_ADDRESS_TEXT_SIZE];
        spell_socket_address(&peer, size, text);
        take_connection(t, connection);
        host_tell(&t->base, "%s has connected", text);
    }
}

static bool listen_on_any(tcp_host *t, bool tell_port, failure *why) {
    for (const struct addrinfo *at = t->addresses; at; at = at->ai_next) {
        t->listener = open_socket(at);
        struct sockaddr_storage own;
        socklen_t size = sizeof own;
        if (t->listener >= 0 &&
            setsockopt(t->listener, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)) == 0 &&
            bind(t->listener, at->ai_addr, at->ai_addrlen) == 0 && listen(t->listener, 4) == 0 &&
            getsockname(t->listener, (struct sockaddr *)&own, &size) == 0) {
            char text[NET_ADDRESS_TEXT_SIZE];
            spell_socket_address(&own, size, text);
            snprintf(t->base.name, sizeof t->base.name, "%.*s", HOST_NAME_SIZE - 1, text);
            if (tell_port) {
                host_tell(&t->base, "listening on %s", text);
            }
            return true;
        }
        failure_set(why, "cannot listen on %s: %s", t->base.name, strerror(errno));
        close_socket(&t->listener);
    }
    return false;
}

/* ---- Either way ---- */

static size_t tcp_read(host *h, line_symbol *symbols, size_t room) {
    tcp_host *t = (tcp_host *)h;
    if (h->state != HOST_CONNECTED) {
        return 0;
    }
    uint8_t data[HOST_MOST_ROOM];
    ssize_t count = recv(t->connection, data, room, 0);
    if (count > 0) {
        return host_widen(data, (size_t)count, symbols);
    }
    if (count == 0 || (errno != EAGAIN && errno != EINTR)) {
        h->state = t->once ? HOST_ENDED : HOST_WAITING;
        if (!t->once) {
            host_tell(h, "%s: %s; %s", h->name, count ? strerror(errno) : "connection closed",
                      t->listener < 0 ? "trying again" : "waiting for another");
        }
    }
    return 0;
}

/* Keys wait for the first connection, but none inherits those that were meant for another. */
static size_t tcp_write(host *h, const uint8_t *data, size_t count) {
    tcp_host *t = (tcp_host *)h;
    if (t->connections == 0) {
        return 0;
    }
    ssize_t written = send(t->connection, data, count, MSG_NOSIGNAL);
    if (written >= 0) {
        return (size_t)written;
    }
    return h->state == HOST_CONNECTED && (errno == EAGAIN || errno == EINTR) ? 0 : count;
}

static void tcp_watch(host *h, struct pollfd *wait) {
    tcp_host *t = (tcp_host *)h;
    if (h->state == HOST_CONNECTED) {
        wait->fd = t->connection;
    } else if (h->state == HOST_WAITING) {
        *wait = t->listener >= 0 ? (struct pollfd){t->listener, POLLIN, 0}
                                 : (struct pollfd){t->attempt, POLLOUT, 0};
    }
}

static void tcp_tend(host *h, double now) {
    tcp_host *t = (tcp_host *)h;
    /* Also after its end, while the run winds down: the first client may only have been a script's
     * test of whether the port is open. */
    if (h->state != HOST_CONNECTED && t->listener >= 0) {
        answer(t);
    } else if (h->state == HOST_WAITING) {
        call_again(t, now);
    }
}

static void tcp_close(host *h) {
    tcp_host *t = (tcp_host *)h;
    close_socket(&t->connection);
    close_socket(&t->listener);
    close_socket(&t->attempt);
    if (t->addresses) {
        freeaddrinfo(t->addresses);
    }
}

static host *open_host(const char *text, net_address address, const host_settings *settings,
                       failure *why) {
    static const host_methods methods = {.read = tcp_read,
                                         .write = tcp_write,
                                         .watch = tcp_watch,
                                         .tend = tcp_tend,
                                         .close = tcp_close};
    bool listening = address.name[0];
    if (!net_address_parse(text, &address, why)) {
        return NULL;
    }
    char name[NET_ADDRESS_TEXT_SIZE];
    net_address_spell(&address, name);
    tcp_host *t = host_new(sizeof *t, &methods, name, why);
    if (!t) {
        return NULL;
    }
    t->base.live = t->base.own_clock = true;
    t->connection = t->listener = t->attempt = -1;
    t->once = settings->once;
    t->addresses = net_address_resolve(&address, why);
    if (t->addresses &&
        (listening ? listen_on_any(t, address.port == 0, why) : call_first(t, why))) {
        return &t->base;
    }
    host_close(&t->base);
    return NULL;
}

host *tcp_host_connect(const char *address, int default_port, const host_settings *settings,
                       failure *why) {
    return open_host(address, (net_address){.port = default_port}, settings, why);
}

host *tcp_host_open(const char *address, const host_settings *settings, failure *why) {
    return tcp_host_connect(address, 0, settings, why);
}

host *listen_host_open(const char *address, const host_settings *settings, failure *why) {
    return open_host(address, (net_address){.name = "127.0.0.1"}, settings, why);
}

int tcp_host_connections(const host *h) {
    return ((const tcp_host *)h)->connections;
}
