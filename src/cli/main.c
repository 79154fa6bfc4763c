#include "cli/arguments.h"
#include "cli/commands.h"

#include <stdio.h>
#include <string.h>

static const struct {
    const char *name;
    int (*run)(int argc, char **argv);
} subcommands[] = {
    {"ports", command_ports}, {"info", command_info},     {"probe", command_probe},
    {"asm", command_asm},     {"disasm", command_disasm}, {"test", command_test},
    {"diff", command_diff},   {"bench", command_bench},
};

int main(int argc, char **argv) {
    for (size_t i = 0; argc > 1 && i < sizeof subcommands / sizeof *subcommands; i++) {
        if (strcmp(argv[1], subcommands[i].name) == 0) {
            return subcommands[i].run(argc - 1, argv + 1);
        }
    }
    return command_run(argc, argv);
}
