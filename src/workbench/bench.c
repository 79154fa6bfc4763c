#include "workbench/bench.h"

#include "board/inspect.h"
#include "chips/random.h"
#include "hosts/memory_host.h"
#include "hosts/session.h"
#include "workbench/assembler/assembler.h"
#include "workbench/cpm.h"

#include <time.h>

enum { START_LIMIT_SECONDS = 20, CPU_ALONE_FACTOR = 50, QUEUED_AHEAD = 4096 };

/* A CRC over memory and a block move: loads, stores, arithmetic, branches, calls and the stack. */
static const char instruction_mix[] = "       ORG 100h\n"
                                      "again: LXI H,100h\n LXI D,4000h\n LXI B,0\n"
                                      "next:  MOV A,M\n STAX D\n PUSH D\n CALL crc\n POP D\n"
                                      "       INX D\n INX H\n MOV A,H\n CPI 20h\n JC next\n"
                                      "       MOV H,B\n MOV L,C\n DAD D\n SHLD 1000h\n JMP again\n"
                                      "crc:   XRA B\n MOV B,A\n MVI E,8\n"
                                      "bit:   MOV A,C\n ADD A\n MOV C,A\n MOV A,B\n RAL\n MOV B,A\n"
                                      "       SBB A\n ANI 21h\n XRA C\n MOV C,A\n"
                                      "       DCR E\n JNZ bit\n RET\n";

static double cpu_clock(void) {
    struct timespec now;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

static bool run_cpu_alone(const bench_job *job, bench_result *result, failure *why) {
    const board_description *board = &job->parts->board;
    double hertz = (double)board->crystal / board->divider;
    assembly mix;
    if (!assemble(&(assembler_request){.path = "mix", .text = instruction_mix}, &mix, why)) {
        return false;
    }
    cpm_job run = {.program = job->program ? job->program : mix.image.data,
                   .size = job->program ? job->program_size : mix.image.size,
                   .call_each_cycle = job->workload == BENCH_CPU_CALLS,
                   .limit =
                       job->program ? 0 : 1 + (int64_t)(job->seconds * hertz * CPU_ALONE_FACTOR)};
    double start = cpu_clock();
    bool ok = cpm_run(&run, why);
    *result = (bench_result){.seconds = (double)run.t_states / hertz,
                             .cpu_seconds = cpu_clock() - start,
                             .t_states = run.t_states};
    assembly_free(&mix);
    return ok;
}

typedef struct measuring {
    machine *m;
    session *s;
    bench_result *result;
    int64_t queued;
    uint64_t seed;
} measuring;

static void hear(void *context, const machine_event *event) {
    measuring *b = context;
    if (event->kind == EVENT_FRAME) {
        b->result->hash = random_scramble(b->result->hash ^ machine_screen_hash(b->m));
        b->result->frames++;
    } else {
        b->result->bytes++;
    }
}

/* A line of 0 to 79 characters. For the storm it goes to a line inserted at the top. */
static bool queue_line(measuring *b, bool inserts) {
    char line[96] = "\x1BH\x1BL";
    int length = inserts ? 4 : 0;
    for (int left = random_below(&b->seed, inserts ? 8 : 80); left > 0; left--) {
        line[length++] = (char)(' ' + random_below(&b->seed, 95));
    }
    line[length++] = '\r';
    line[length++] = '\n';
    b->queued += length;
    return memory_host_send(session_host(b->s), line, (size_t)length);
}

static void run_until_ready(const measuring *b) {
    ticks limit = machine_ticks(b->m, START_LIMIT_SECONDS), step = machine_ticks(b->m, 0.02);
    while (!machine_get_status(b->m).ready && machine_now(b->m) < limit) {
        session_run(b->s, machine_now(b->m) + step);
    }
}

static bool run_workload(measuring *b, const bench_job *job, failure *why) {
    ticks end = machine_now(b->m) + machine_ticks(b->m, job->seconds);
    while (machine_now(b->m) < end) {
        if (job->workload == BENCH_SELF_TEST) {
            machine_input(b->m, INPUT_POWER_CYCLE, 0);
            session_run(b->s, machine_now(b->m) + machine_ticks(b->m, 0.02));
            run_until_ready(b);
            continue;
        }
        while (job->workload != BENCH_IDLE && b->queued - b->result->bytes < QUEUED_AHEAD) {
            if (!queue_line(b, job->workload == BENCH_INSERTS)) {
                return failed(why, "not enough memory");
            }
        }
        session_run(b->s, earlier(end, machine_now(b->m) + machine_ticks(b->m, 1)));
    }
    return true;
}

static bool measure(measuring *b, const bench_job *job, failure *why) {
    run_until_ready(b);
    machine_listen(b->m, EVENT_BIT(EVENT_FRAME) | EVENT_BIT(EVENT_LINE_FREE), hear, b);
    int64_t t_states = machine_t_states(b->m);
    ticks began = machine_now(b->m);
    double start = cpu_clock();
    bool ok = run_workload(b, job, why);
    b->result->cpu_seconds = cpu_clock() - start;
    b->result->seconds = machine_seconds(b->m, machine_now(b->m) - began);
    b->result->t_states = machine_t_states(b->m) - t_states;
    b->result->hash ^= machine_state_hash(b->m);
    return ok;
}

bool bench_run(const bench_job *job, bench_result *result, failure *why) {
    *result = (bench_result){0};
    if (job->workload >= BENCH_CPU) {
        return run_cpu_alone(job, result, why);
    }
    measuring b = {.m = machine_new(job->parts, why), .result = result};
    host *far_end = b.m ? memory_host_open(why) : NULL;
    b.s = far_end ? session_new(b.m, far_end, &(session_settings){0}, why) : NULL;
    bool ok = b.s && measure(&b, job, why);
    if (b.s) {
        session_free(b.s);
    }
    machine_free(b.m);
    return ok;
}
