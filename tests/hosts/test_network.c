/* TCP and telnet, against a server in the test itself, on loopback. */
#include "hosts/net_address.h"
#include "hosts/rig.h"

#include <netinet/in.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct server {
    int listener;
    char address[NET_ADDRESS_TEXT_SIZE];
} server;

/* Its listener is -1 where the address does not exist. */
static server serve_on(const char *name) {
    failure why;
    net_address address = {0};
    snprintf(address.name, sizeof address.name, "%s", name);
    struct addrinfo *found = net_address_resolve(&address, &why);
    server s = {socket(found->ai_family, SOCK_STREAM | SOCK_NONBLOCK, 0), ""};
    struct sockaddr_in6 own = {0}; /* the port is in the same place for both families */
    if (s.listener >= 0 &&
        (bind(s.listener, found->ai_addr, found->ai_addrlen) != 0 || listen(s.listener, 1) != 0 ||
         getsockname(s.listener, (struct sockaddr *)&own, &(socklen_t){sizeof own}))) {
        close(s.listener);
        s.listener = -1;
    }
    freeaddrinfo(found);
    address.port = ntohs(own.sin6_port);
    net_address_spell(&address, s.address);
    return s;
}

static void accept_terminal(rig *r, const server *s) {
    RIG_UNTIL(r, (r->peer = accept(s->listener, NULL, NULL)) >= 0);
    queue_free(&r->heard);
}

static void hang_up(rig *r) {
    close(r->peer);
    r->peer = -1;
}

static void call_terminal(rig *r) {
    failure why;
    net_address address = {0};
    assert_true(net_address_parse(session_get_status(r->s).host_name, &address, &why));
    assert_string_equal(address.name, "127.0.0.1");
    struct addrinfo *found = net_address_resolve(&address, &why);
    r->peer = socket(AF_INET, SOCK_STREAM, 0);
    assert_int_equal(connect(r->peer, found->ai_addr, found->ai_addrlen), 0);
    freeaddrinfo(found);
}

static void receive_bulk(rig *r) {
    queue storm = storm_of(bulk_size());
    rig_receive_storm(r, &storm);
    queue_free(&storm);
}

static void tcp_loses_nothing_and_reconnects(void **state) {
    rig r;
    failure why;
    server s = serve_on("127.0.0.1");
    rig_begin(&r, opened(tcp_host_open(s.address, &usual_settings, &why), &why), NULL);
    accept_terminal(&r, &s);
    receive_bulk(&r);
    rig_switch(&r, "parity", "even");
    rig_type(&r, "ac<Return>");
    RIG_UNTIL(&r, r.heard.size >= 3);
    assert_queue_text(&r.heard, "\xE1\x63\x8D");

    hang_up(&r);
    accept_terminal(&r, &s);
    write_text(r.peer, "back");
    RIG_UNTIL(&r, rig_shows(&r, "back"));
    assert_true(queue_has(&r.messages, "connection closed") && queue_has(&r.messages, " again"));
    rig_end(&r);
    close(s.listener);
    assert_null(tcp_host_open(s.address, &usual_settings, &why));
    assert_contains(why.message, "refused");
}

static void ipv6_works_and_a_half_closed_server_still_hears(void **state) {
    rig r;
    failure why;
    server s = serve_on("::1");
    if (s.listener < 0) {
        skip();
    }
    host_settings once = usual_settings;
    once.once = true;
    rig_begin(&r, opened(tcp_host_open(s.address, &once, &why), &why), NULL);
    accept_terminal(&r, &s);
    write_text(r.peer, "six\033Z");
    shutdown(r.peer, SHUT_WR);
    RIG_UNTIL(&r, rig_shows(&r, "six") && queue_has(&r.heard, "\033/K") &&
                      session_get_status(r.s).host_state == HOST_ENDED);
    rig_end(&r);
    close(s.listener);
}

static void xoff_reaches_a_server_that_is_left_to_obey_it(void **state) {
    const bridge_settings ways[] = {{.ignore_xoff = true}, {.pass_xoff = true}};
    for (int i = 0; i < 2; i++) {
        rig r;
        failure why;
        server s = serve_on("127.0.0.1");
        rig_begin(&r, opened(tcp_host_open(s.address, &usual_settings, &why), &why), &ways[i]);
        accept_terminal(&r, &s);
        write_text(r.peer, "\033L\033L\033L and twelve more characters");
        RIG_UNTIL(&r, queue_has(&r.heard, "\x13\x11"));
        rig_end(&r);
        close(s.listener);
    }
}

static void listening_serves_one_client_after_another(void **state) {
    rig r;
    failure why;
    rig_begin(&r, opened(listen_host_open("0", &usual_settings, &why), &why), NULL);
    assert_null(listen_host_open(session_get_status(r.s).host_name, &usual_settings, &why));
    assert_contains(why.message, "in use");
    call_terminal(&r);
    receive_bulk(&r);
    hang_up(&r);
    call_terminal(&r);
    write_text(r.peer, "second\033Z");
    RIG_UNTIL(&r, queue_has(&r.heard, "\033/K") && rig_shows(&r, "second"));
    assert_queue_text(&r.heard, "\033/K");
    rig_end(&r);
}

static void a_client_that_follows_a_knock_is_served(void **state) {
    rig r;
    failure why;
    host_settings once = usual_settings;
    once.once = true;
    rig_begin(&r, opened(listen_host_open("0", &once, &why), &why), NULL);
    call_terminal(&r);
    close(r.peer);
    r.peer = -1;
    RIG_UNTIL(&r, session_get_status(r.s).host_state == HOST_ENDED);
    call_terminal(&r);
    write_text(r.peer, "second");
    RIG_UNTIL(&r, rig_shows(&r, "second"));
    rig_end(&r);
}

/* Writes one string and waits for exactly the other. */
#define CONVERSE(r, said, answer)                                                                  \
    do {                                                                                           \
        assert_int_equal(write((r)->peer, said, sizeof(said) - 1), sizeof(said) - 1);              \
        RIG_UNTIL(r, (r)->heard.size >= sizeof(answer) - 1);                                       \
        assert_queue_text(&(r)->heard, answer);                                                    \
        queue_free(&(r)->heard);                                                                   \
    } while (0)

static void telnet_negotiates_on_every_connection(void **state) {
    rig r;
    failure why;
    server s = serve_on("127.0.0.1");
    rig_begin(&r, opened(telnet_host_open(s.address, &usual_settings, &why), &why), NULL);
    for (int connection = 0; connection < 2; connection++) {
        accept_terminal(&r, &s);
        CONVERSE(&r, "", "\xFF\xFD\x03\xFF\xFD\x01");                         /* DO SGA, DO ECHO */
        CONVERSE(&r, "\xFF\xFB\x03\xFF\xFB\x01\xFF\xFD\x22", "\xFF\xFC\x22"); /* no line mode */
        CONVERSE(&r, "\xFF\xFD\x18\xFF\xFA\x18\x01\xFF\xF0",
                 "\xFF\xFB\x18\xFF\xFA\x18\0VT52\xFF\xF0");
        CONVERSE(&r, "\xFF\xFD\x1F", "\xFF\xFB\x1F\xFF\xFA\x1F\0\x50\0\x18\xFF\xF0");
        rig_type(&r, "a<Return><Break>");
        CONVERSE(&r, "", "a\r\0\xFF\xF3");
        CONVERSE(&r, "\xFF\xFD\0", "\xFF\xFB\0"); /* binary */
        rig_type(&r, "<Wait:0.5><Return>b");
        CONVERSE(&r, "", "\rb");
        hang_up(&r);
    }
    rig_end(&r);
    close(s.listener);
}

static void telnet_loses_nothing_and_brings_a_break(void **state) {
    rig r;
    failure why;
    server s = serve_on("127.0.0.1");
    rig_begin(&r, opened(telnet_host_open(s.address, &usual_settings, &why), &why), NULL);
    accept_terminal(&r, &s);
    receive_bulk(&r);
    rig_switch(&r, "test", "on");
    assert_int_equal(write(r.peer, "<\r\0\xFF\xF3>", 6), 6);
    RIG_UNTIL(&r, rig_shows(&r, "<␍␡>"));
    assert_int_equal(machine_get_status(r.m).bells, 1);
    rig_end(&r);
    close(s.listener);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tcp_loses_nothing_and_reconnects),
        cmocka_unit_test(ipv6_works_and_a_half_closed_server_still_hears),
        cmocka_unit_test(xoff_reaches_a_server_that_is_left_to_obey_it),
        cmocka_unit_test(listening_serves_one_client_after_another),
        cmocka_unit_test(a_client_that_follows_a_knock_is_served),
        cmocka_unit_test(telnet_negotiates_on_every_connection),
        cmocka_unit_test(telnet_loses_nothing_and_brings_a_break),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
