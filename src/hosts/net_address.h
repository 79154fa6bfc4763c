/* Network addresses as users write them. */
#pragma once

#include "board/failure.h"

#include <netdb.h>

typedef struct net_address {
    char name[256];
    int port;
} net_address;

/* Reads HOST:PORT or [IPV6]:PORT over the defaults in `address`. With a default name the text may
 * be a port alone, also port 0; with a default port it may be a host alone. */
bool net_address_parse(const char *text, net_address *address, failure *why);

enum { NET_ADDRESS_TEXT_SIZE = 272 };

void net_address_spell(const net_address *address, char text[NET_ADDRESS_TEXT_SIZE]);

/* Release with freeaddrinfo(); NULL on failure. */
struct addrinfo *net_address_resolve(const net_address *address, failure *why);
