/* Who listens to a machine and who observes its bus. */
#include "board/circuit.h"

#include <assert.h>

void announce_event(machine *m, machine_event event) {
    event.time = m->state.now;
    for (int i = 0; i < MAX_LISTENERS && m->listeners[i].hear; i++) {
        if (m->listeners[i].kinds & EVENT_BIT(event.kind)) {
            m->listeners[i].hear(m->listeners[i].context, &event);
        }
    }
}

/* A listener's own place, else one given up by another, else the first never used. */
static int place_for(const machine *m, machine_listener *listener, const void *context) {
    int place = MAX_LISTENERS;
    for (int i = MAX_LISTENERS - 1; i >= 0; i--) {
        if (m->listeners[i].hear == listener && m->listeners[i].context == context) {
            return i;
        }
        place = m->listeners[i].kinds ? place : i;
    }
    assert(place < MAX_LISTENERS);
    return place;
}

void machine_listen(machine *m, uint32_t kinds, machine_listener *listener, void *context) {
    bool signals_change = (kinds | m->listened) & EVENT_BIT(EVENT_SIGNAL);
    if (signals_change) {
        schedule_sync(m);
    }
    int place = place_for(m, listener, context);
    m->listeners[place].kinds = kinds;
    m->listeners[place].hear = listener;
    m->listeners[place].context = context;
    m->listened = 0;
    for (int i = 0; i < MAX_LISTENERS; i++) {
        m->listened |= m->listeners[i].kinds;
    }
    if (signals_change) {
        logic_find_watched(m);
        schedule_all(m);
    }
}

void machine_observe(machine *m, bus_observer *observer, void *context) {
    assert(m->observer_count < MAX_OBSERVERS);
    m->observers[m->observer_count].see = observer;
    m->observers[m->observer_count++].context = context;
    bus_map_pages(m);
}

void machine_unobserve(machine *m, bus_observer *observer, void *context) {
    int kept = 0;
    for (int i = 0; i < m->observer_count; i++) {
        if (m->observers[i].see != observer || m->observers[i].context != context) {
            m->observers[kept++] = m->observers[i];
        }
    }
    m->observer_count = kept;
    bus_map_pages(m);
}
