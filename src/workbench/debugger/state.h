/* What the debugger's files share. */
#pragma once

#include "hosts/queue.h"
#include "workbench/cpu_text.h"
#include "workbench/debugger/debugger.h"
#include "workbench/debugger/lookout.h"
#include "workbench/debugger/timeline.h"

struct debugger {
    session *session;
    machine *m;
    code_names names;
    FILE *out;
    timeline *timeline;
    lookout lookout;
    int breakpoints_made;
    bool running;
    ticks started, stopped; /* the last run */
    queue to_send;
    char **sources; /* the texts of the map's files, once they are needed */

    /* Stepping by cycles. The instruction has run, and the machine shows the moment before it. */
    long cycles_wanted;
    bool has_cycles_to_show;
    int cycles_shown; /* 0 between instructions */
    instruction_record instruction;
    ticks instruction_end;
};

/* `words` is the rest of the line, without blanks at its ends. */
typedef bool debugger_action(debugger *d, char *words, failure *why);

/* commands.c. Each takes one word off `*words`; a count is decimal, and stays where none is left.
 */
char *take_word(char **words);
bool take_value(debugger *d, char **words, int64_t high, const char *what, int64_t *value,
                failure *why);
bool take_address(debugger *d, char **words, uint16_t *address, failure *why);
bool take_count(char **words, long low, long high, long *count, failure *why);
bool nothing_follows(const char *words, failure *why);

/* motion.c */
debugger_action do_step, do_next, do_finish, do_cycle, do_continue, do_run, do_until, do_ready,
    do_back, do_reverse;
ticks motion_direct(void *context);
void motion_stop(debugger *d);
void motion_resume_cycles(debugger *d);

/* breakpoints.c */
debugger_action do_break, do_watch, do_port, do_beam, do_breaks, do_delete;
void show_hit(debugger *d);

/* views.c */
debugger_action do_registers, do_memory, do_disassemble, do_stack, do_print, do_screen;
void show_position(debugger *d);
void show_cycle(debugger *d, int index);
void show_safely(debugger *d, const char *text, size_t length);

/* source_view.c */
debugger_action do_list;
void show_source_of(debugger *d, uint16_t address);
bool address_of_line(const debugger *d, char *file_and_line, uint16_t *address, failure *why);

/* chip_views.c */
debugger_action do_chips;

/* changes.c */
debugger_action do_set, do_poke, do_type, do_send, do_switch, do_reset, do_save, do_load;
void send_what_waits(debugger *d);
