/* The workloads of docs/performance.md. */
#pragma once

#include "board/machine.h"

typedef enum bench_workload {
    BENCH_IDLE,
    BENCH_SCROLL,
    BENCH_INSERTS,
    BENCH_SELF_TEST,
    BENCH_CPU,
    BENCH_CPU_CALLS,
    BENCH_WORKLOAD_COUNT
} bench_workload;

typedef struct bench_job {
    bench_workload workload;
    const machine_parts *parts;
    double seconds;         /* emulated; the CPU alone runs fifty times as long */
    const uint8_t *program; /* for the CPU alone: a CP/M program to run to its end, or NULL */
    size_t program_size;
} bench_job;

typedef struct bench_result {
    double seconds, cpu_seconds; /* emulated, and what that cost this process */
    int64_t t_states, frames, bytes;
    uint64_t hash; /* of every frame and the final state */
} bench_result;

bool bench_run(const bench_job *job, bench_result *result, failure *why);
