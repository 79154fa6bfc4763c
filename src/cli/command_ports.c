/* vdt40c ports: the serial ports of this computer. */
#include "cli/arguments.h"
#include "cli/commands.h"
#include "cli/port_list.h"

#include <libserialport.h>

int command_ports(int argc, char **argv) {
    command_spec command = {"vdt40c ports",
                            "Usage: vdt40c ports\n"
                            "Lists serial ports for --serial, with the names of USB adapters.\n",
                            &(option_group){0}, NULL};
    operand_list operands;
    int status;
    if (!arguments_parse(&command, argc, argv, &operands, &status)) {
        return status;
    }
    if (operands.count > 0) {
        return cli_refuse("\"ports\" takes no argument, and got \"%s\"", operands.words[0]);
    }
    struct sp_port **ports = NULL;
    if (sp_list_ports(&ports) != SP_OK) {
        ports = NULL; /* as in a container, where the system shows no devices at all */
    }
    for (struct sp_port **port = ports; port && *port; port++) {
        port_list_describe(stdout, *port, "/dev/serial/by-id");
    }
    if (!ports || !*ports) {
        cli_say("no serial ports found");
    }
    if (ports) {
        sp_free_port_list(ports);
    }
    return EXIT_OK;
}
