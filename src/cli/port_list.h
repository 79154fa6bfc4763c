/* How `vdt40c ports` shows a port. */
#pragma once

#include <libserialport.h>
#include <stdio.h>

/* One line, and one more for each link in `link_folder` that leads to the port. */
void port_list_describe(FILE *out, const struct sp_port *port, const char *link_folder);
