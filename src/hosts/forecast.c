#include "hosts/forecast.h"

#include "board/inspect.h"

#include <stdlib.h>

typedef struct lookout {
    machine *copy;
    ticks seen;
} lookout;

static void see(void *context, const machine_event *event) {
    lookout *watch = context;
    watch->seen = earlier(watch->seen, event->time);
    machine_stop(watch->copy);
}

ticks forecast_event(machine *m, uint32_t kinds, double seconds) {
    failure why;
    lookout watch = {machine_new(machine_get_parts(m), &why), NEVER};
    checkpoint *state = machine_checkpoint(m);
    if (watch.copy && state) {
        machine_rewind(watch.copy, state);
        machine_listen(watch.copy, kinds, see, &watch);
        ticks end = machine_now(m) + machine_ticks(m, seconds);
        while (watch.seen == NEVER && machine_now(watch.copy) < end) {
            machine_run(watch.copy, end);
        }
    }
    free(state);
    if (watch.copy) {
        machine_free(watch.copy);
    }
    return watch.seen;
}

bool forecast_ready(machine *m) {
    double left = LATEST_READY - machine_seconds(m, machine_now(m));
    return machine_get_status(m).ready ||
           (machine_get_parts(m)->board.usart.control.present && left > 0 &&
            forecast_event(m, EVENT_BIT(EVENT_READY), left) != NEVER);
}
