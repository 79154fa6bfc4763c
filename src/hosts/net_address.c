#include "hosts/net_address.h"

#include "formats/text.h"

#include <stdio.h>
#include <string.h>

typedef struct address_parts {
    const char *name, *port; /* `port` is NULL where there is none */
    size_t name_length;
} address_parts;

static bool split(const char *text, bool port_alone, address_parts *parts) {
    const char *colon = strrchr(text, ':'), *bracket = strchr(text, ']');
    if (text[0] == '[') {
        *parts = (address_parts){text + 1, NULL, bracket ? (size_t)(bracket - text) - 1 : 0};
        parts->port = bracket && bracket[1] == ':' ? bracket + 2 : NULL;
        return parts->name_length > 0 && (parts->port || !bracket[1]);
    }
    if (!colon) {
        *parts =
            port_alone ? (address_parts){text, text, 0} : (address_parts){text, NULL, strlen(text)};
        return true;
    }
    *parts = (address_parts){text, colon + 1, (size_t)(colon - text)};
    return colon == strchr(text, ':');
}

bool net_address_parse(const char *text, net_address *address, failure *why) {
    bool listening = address->name[0];
    address_parts parts;
    if (!split(text, listening, &parts) || memchr(parts.name, ']', parts.name_length) ||
        memchr(parts.name, '[', parts.name_length)) {
        return failed(why, "%s is not an address; an IPv6 one is written like [::1]:2323", text);
    }
    if ((parts.name_length == 0 && !listening) || (!parts.port && address->port == 0)) {
        return failed(why, "\"%s\" is not HOST:PORT, such as localhost:2323", text);
    }
    if (parts.name_length >= sizeof address->name) {
        return failed(why, "a host's name has %zu characters at most", sizeof address->name - 1);
    }
    long port = address->port;
    if (parts.port && !text_to_decimal(parts.port, !listening, 65535, &port)) {
        return failed(why, "the port of %s is not a number from 1 to 65535", text);
    }
    address->port = (int)port;
    if (parts.name_length > 0) {
        snprintf(address->name, sizeof address->name, "%.*s", (int)parts.name_length, parts.name);
    }
    return true;
}

void net_address_spell(const net_address *address, char text[NET_ADDRESS_TEXT_SIZE]) {
    snprintf(text, NET_ADDRESS_TEXT_SIZE, strchr(address->name, ':') ? "[%s]:%d" : "%s:%d",
             address->name, address->port);
}

struct addrinfo *net_address_resolve(const net_address *address, failure *why) {
    struct addrinfo wanted = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV}, *found;
    char port[16];
    snprintf(port, sizeof port, "%d", address->port);
    int error = getaddrinfo(address->name, port, &wanted, &found);
    if (error != 0) {
        failure_set(why, "cannot find the host %s: %s", address->name, gai_strerror(error));
        return NULL;
    }
    return found;
}
