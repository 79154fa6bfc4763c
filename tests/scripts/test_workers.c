#include "support/testing.h"

#include "workbench/rig/workers.h"

#include <sys/time.h>
#include <unistd.h>

enum { JOB_COUNT = 40, HANGS = 7, DIES = 12, LAST_WANTED = 30, RESULT_UNIT = 20000 };

/* Hurries the watchdog along, if it is there. */
static void hang(void) {
    struct itimerval watchdog;
    getitimer(ITIMER_VIRTUAL, &watchdog);
    if (watchdog.it_value.tv_sec > 0) {
        setitimer(ITIMER_VIRTUAL, &(struct itimerval){.it_value.tv_usec = 1000}, NULL);
        for (volatile bool forever = true; forever;) {
        }
    }
}

static void work(void *context, int index, FILE *result) {
    (void)context;
    if (index == HANGS) {
        hang();
    }
    if (index == DIES) {
        _exit(1);
    }
    usleep((useconds_t)(index % 3) * 1000);
    fprintf(result, "%*s", index * RESULT_UNIT, "");
}

static bool done(void *context, int index, const bytes *result, const char *death) {
    int *next = context;
    assert_int_equal(index, (*next)++);
    if (index == HANGS || index == DIES) {
        assert_contains(death ? death : "", index == HANGS ? "limit" : "unexpectedly");
    } else {
        assert_null(death);
        assert_int_equal(result->size, index * RESULT_UNIT);
    }
    return index < LAST_WANTED;
}

static void results_come_in_order_whatever_becomes_of_the_workers(void **state) {
    (void)state;
    for (int workers = 1; workers <= 5; workers += 4) {
        int next = 0;
        failure why;
        assert_true(workers_run(&(worker_plan){JOB_COUNT, workers, work, done, &next}, &why));
        assert_int_equal(next, LAST_WANTED + 1);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(results_come_in_order_whatever_becomes_of_the_workers)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
