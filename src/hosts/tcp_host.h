/* A TCP connection as the carrier of another protocol. */
#pragma once

#include "hosts/live_hosts.h"

/* tcp_host_open(), for an address that may leave out the port. */
host *tcp_host_connect(const char *address, int default_port, const host_settings *settings,
                       failure *why);

/* How many connections it has made. A protocol starts afresh on each. */
int tcp_host_connections(const host *h);
