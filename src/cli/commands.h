/* The subcommands. Each gets its own word as `argv[0]`, and returns the exit status. */
#pragma once

int command_run(int argc, char **argv);
int command_ports(int argc, char **argv);
int command_info(int argc, char **argv);
int command_probe(int argc, char **argv);
int command_asm(int argc, char **argv);
int command_disasm(int argc, char **argv);
int command_test(int argc, char **argv);
int command_diff(int argc, char **argv);
int command_bench(int argc, char **argv);
