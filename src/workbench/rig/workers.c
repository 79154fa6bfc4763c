#include "workbench/rig/workers.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct worker {
    pid_t process; /* 0 while there is none */
    int channel;
    int job; /* -1 while idle */
} worker;

typedef struct job_outcome {
    bool finished;
    bytes result;
    const char *death;
} job_outcome;

typedef struct pool {
    const worker_plan *plan;
    worker workers[WORKERS_MAX];
    int size, next_job;
    job_outcome *outcomes;
} pool;

static bool transmit(int channel, const void *data, size_t size) {
    for (size_t done = 0; done < size;) {
        ssize_t count = send(channel, (const char *)data + done, size - done, MSG_NOSIGNAL);
        if (count < 0 && errno != EINTR) {
            return false;
        }
        done += count > 0 ? (size_t)count : 0;
    }
    return true;
}

static bool receive(int channel, void *data, size_t size) {
    for (size_t done = 0; done < size;) {
        ssize_t count = read(channel, (char *)data + done, size - done);
        if (count == 0 || (count < 0 && errno != EINTR)) {
            return false;
        }
        done += count > 0 ? (size_t)count : 0;
    }
    return true;
}

static void arm_watchdog(void) {
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){.it_value.tv_sec = WORKERS_PATIENCE}, NULL);
}

void workers_progress(void) {
    struct itimerval watchdog;
    if (getitimer(ITIMER_VIRTUAL, &watchdog) == 0 && timerisset(&watchdog.it_value)) {
        arm_watchdog();
    }
}

int workers_default(void) {
    long processors = sysconf(_SC_NPROCESSORS_ONLN);
    return processors < 1 ? 1 : processors > WORKERS_MAX ? WORKERS_MAX : (int)processors;
}

static _Noreturn void serve(const worker_plan *plan, int channel) {
    signal(SIGVTALRM, SIG_DFL);
    int index;
    while (receive(channel, &index, sizeof index)) {
        char *data = NULL;
        size_t size = 0;
        FILE *result = open_memstream(&data, &size);
        if (!result) {
            break;
        }
        arm_watchdog();
        plan->work(plan->context, index, result);
        if (fclose(result) != 0 || !transmit(channel, &size, sizeof size) ||
            !transmit(channel, data, size)) {
            break;
        }
        free(data);
    }
    _exit(0);
}

static bool hire(pool *p, worker *w, failure *why) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends) != 0) {
        return failed(why, "cannot start a worker process: %s", strerror(errno));
    }
    fflush(NULL);
    pid_t process = fork();
    if (process == 0) {
        close(ends[0]);
        for (int i = 0; i < p->size; i++) {
            if (p->workers[i].process) {
                close(p->workers[i].channel);
            }
        }
        serve(p->plan, ends[1]);
    }
    int cause = errno;
    close(ends[1]);
    if (process < 0) {
        close(ends[0]);
        return failed(why, "cannot start a worker process: %s", strerror(cause));
    }
    *w = (worker){.process = process, .channel = ends[0], .job = -1};
    return true;
}

/* Returns its wait status. */
static int dismiss(worker *w) {
    int status = 0;
    if (w->job >= 0) {
        kill(w->process, SIGKILL);
    }
    close(w->channel);
    while (waitpid(w->process, &status, 0) < 0 && errno == EINTR) {
    }
    *w = (worker){.job = -1};
    return status;
}

static bool hand_out(pool *p, failure *why) {
    for (int i = 0; i < p->size && p->next_job < p->plan->count; i++) {
        worker *w = &p->workers[i];
        if (!w->process && !hire(p, w, why)) {
            return false;
        }
        if (w->job < 0) {
            w->job = p->next_job++;
            transmit(w->channel, &w->job, sizeof w->job); /* a failure shows as its death */
        }
    }
    return true;
}

static void collect(pool *p, worker *w) {
    job_outcome *outcome = &p->outcomes[w->job];
    bytes *result = &outcome->result;
    outcome->finished = true;
    if (receive(w->channel, &result->size, sizeof result->size)) {
        result->data = calloc(result->size + 1, 1);
    }
    if (result->data && receive(w->channel, result->data, result->size)) {
        w->job = -1;
        return;
    }
    int status = dismiss(w);
    bool hung = WIFSIGNALED(status) && WTERMSIG(status) == SIGVTALRM;
    outcome->death = hung ? "passed the limit of 10 s of CPU time in which no emulated time passes"
                          : "the process that ran it ended unexpectedly";
}

static void await_results(pool *p) {
    struct pollfd channels[WORKERS_MAX];
    for (int i = 0; i < p->size; i++) {
        const worker *w = &p->workers[i];
        channels[i] = (struct pollfd){w->process && w->job >= 0 ? w->channel : -1, POLLIN, 0};
    }
    if (poll(channels, (nfds_t)p->size, -1) <= 0) {
        return;
    }
    for (int i = 0; i < p->size; i++) {
        if (channels[i].revents) {
            collect(p, &p->workers[i]);
        }
    }
}

static bool run_pool(pool *p, failure *why) {
    for (int index = 0; index < p->plan->count; index++) {
        job_outcome *outcome = &p->outcomes[index];
        while (!outcome->finished) {
            if (!hand_out(p, why)) {
                return false;
            }
            await_results(p);
        }
        if (!p->plan->done(p->plan->context, index, &outcome->result, outcome->death)) {
            break;
        }
        free(outcome->result.data);
        outcome->result.data = NULL;
    }
    return true;
}

bool workers_run(const worker_plan *plan, failure *why) {
    pool p = {.plan = plan, .size = plan->workers < WORKERS_MAX ? plan->workers : WORKERS_MAX};
    p.outcomes = calloc((size_t)plan->count + 1, sizeof *p.outcomes);
    if (!p.outcomes) {
        return failed(why, "not enough memory for %d jobs", plan->count);
    }
    bool ok = run_pool(&p, why);
    for (int i = 0; i < p.size; i++) {
        if (p.workers[i].process) {
            dismiss(&p.workers[i]);
        }
    }
    for (int i = 0; i < plan->count; i++) {
        free(p.outcomes[i].result.data);
    }
    free(p.outcomes);
    return ok;
}
