#include "desktop/window_state.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* In seconds. */
static const double shortest_draw = 0.012, idle_sleep = 0.02, blind_sleep = 0.008;
static const double slowest_echo = 0.25, echo_settling = 0.0005;

bool window_connect(failure *why) {
    return display_connect(why);
}

void window_disconnect(void) {
    SDL_Quit();
}

static void hear(void *context, const machine_event *event) {
    window *w = context;
    if (event->kind == EVENT_FRAME) {
        w->last_frame = event->time;
    } else if (w->scene.look.values[SETTING_BELL]) {
        speaker_edge(&w->sound.speaker, machine_seconds(session_machine(w->session), event->time),
                     event->value);
    }
}

static bool adopt_machine(window *w, failure *why) {
    const machine *m = session_machine(w->session);
    scene *s = &w->scene;
    s->shape = machine_screen_shape(m);
    s->rear.board = &machine_get_parts(m)->board;
    s->rear.powered = true;
    s->keyboard = (keyboard_panel){.layout = s->rear.board->keyboard};
    int dots = SDL_max(s->shape.width, 1), lines = SDL_max(s->shape.height, 1);
    tube_free(s->tube);
    free(w->dots);
    s->tube = tube_new(dots, lines);
    w->dots = calloc((size_t)dots, (size_t)lines);
    w->frames_shown = -1;
    w->hash_shown = 0;
    w->last_frame = 0;
    w->echo_awaited = NEVER;
    w->must_arrange = true;
    return (s->tube && w->dots) || failed(why, "not enough memory for the picture");
}

static void set_title(window *w) {
    char title[HOST_NAME_SIZE + sizeof w->scene.rear.board->name + 4];
    const char *far_end = session_get_status(w->session).host_name;
    snprintf(title, sizeof title, "%s%s%s", far_end, far_end[0] ? " - " : "",
             w->scene.rear.board->name);
    SDL_SetWindowTitle(w->display.window, title);
}

void window_load(window *w, const char *path) {
    failure why;
    window_mouse_up(w);
    window_unmark(w);
    if (!w->request->load(w->request->context, path, &why)) {
        session_tell(w->session, "%s", why.message);
        return;
    }
    session_pause(w->session, false);
    if (!adopt_machine(w, &why)) {
        session_tell(w->session, "%s", why.message);
        session_quit(w->session);
    }
    set_title(w);
}

static void take_window_event(window *w, const SDL_WindowEvent *event) {
    switch (event->event) {
    case SDL_WINDOWEVENT_SIZE_CHANGED:
    case SDL_WINDOWEVENT_DISPLAY_CHANGED: w->must_arrange = true; break;
    case SDL_WINDOWEVENT_EXPOSED: display_expose(&w->display); break;
    case SDL_WINDOWEVENT_FOCUS_LOST:
        window_mouse_up(w);
        window_release_keys(w);
        break;
    default: break;
    }
}

static void take_event(window *w, const SDL_Event *event) {
    switch (event->type) {
    case SDL_QUIT: session_quit(w->session); break;
    case SDL_WINDOWEVENT: take_window_event(w, &event->window); break;
    case SDL_KEYDOWN: window_key_down(w, &event->key); break;
    case SDL_TEXTINPUT: window_text(w, event->text.text); break;
    case SDL_MOUSEBUTTONDOWN: window_mouse_down(w, &event->button); break;
    case SDL_MOUSEMOTION: window_mouse_moved(w, &event->motion); break;
    case SDL_MOUSEWHEEL: window_wheel(w, event->wheel.y); break;
    case SDL_MOUSEBUTTONUP:
        if (event->button.button == SDL_BUTTON_LEFT) {
            window_mouse_up(w);
        }
        break;
    case SDL_DROPFILE:
        window_load(w, event->drop.file);
        SDL_free(event->drop.file);
        break;
    case SDL_DROPTEXT: SDL_free(event->drop.file); break;
    default: break;
    }
}

static bool take_events(window *w) {
    /* Keys typed during the quick self-test wait for its end, or the firmware would miss them. */
    session_status now = session_get_status(w->session);
    if (now.starting && !now.paused) {
        SDL_PumpEvents();
        return false;
    }
    bool any = false;
    /* After a change of layout, the next click must find the new one. */
    for (SDL_Event event; !w->must_arrange && SDL_PollEvent(&event); any = true) {
        take_event(w, &event);
        if (event.type != SDL_KEYDOWN) {
            w->last_key = (key_meaning){0};
        }
    }
    return any;
}

/* A selection stands for the text that was copied, so it goes when that text does. */
static void check_selection(window *w) {
    if (w->marked_text && w->dragging != DRAG_SELECTION) {
        char *text = selection_text(session_machine(w->session), w->scene.marked);
        if (!text || strcmp(text, w->marked_text) != 0) {
            window_unmark(w);
        }
        free(text);
    }
}

static void follow_picture(window *w) {
    const machine *m = session_machine(w->session);
    scene *s = &w->scene;
    int64_t frames = machine_get_status(m).frames, passed = frames - w->frames_shown;
    bool stands_still = !s->rear.powered || session_get_status(w->session).paused;
    if (!s->shape.height || (!passed && !stands_still)) {
        return;
    }
    uint64_t hash = s->rear.powered ? machine_screen_hash(m) : 0;
    if (hash != w->hash_shown) {
        memset(w->dots, 0, (size_t)s->shape.width * (size_t)s->shape.height);
        machine_screen_dots(m, 0, s->rear.powered ? s->shape.height : 0, w->dots);
        check_selection(w);
    }
    if (hash != w->hash_shown || tube_is_fading(s->tube)) {
        tube_expose(s->tube, w->dots, (int)SDL_clamp(passed, 1, 100));
    }
    w->frames_shown = frames;
    w->hash_shown = hash;
}

static void follow_status(window *w) {
    scene *s = &w->scene;
    machine_status now = machine_get_status(session_machine(w->session));
    if (now.switches != s->rear.switches || now.cap_lock != s->keyboard.cap_lock) {
        display_mark(&w->display, s->drawer_part.area);
    }
    s->rear.switches = now.switches;
    s->keyboard.cap_lock = now.cap_lock;
    s->keyboard.legends = s->look.values[SETTING_LEGENDS];
    status_line status = status_line_of(w->session, s->rear.powered);
    if (!status_line_equal(&status, &s->status)) {
        display_mark(&w->display, s->status_part.area);
        s->status = status;
    }
}

/* An echo is in memory a few milliseconds after its key, but the beam needs up to two frames to
 * finish a picture with it. Those frames are run at once; the session then waits for the clock. */
static bool hurry_echo(window *w) {
    const machine *m = session_machine(w->session);
    const bridge_status *line = bridge_get_status(session_bridge(w->session));
    ticks now = machine_now(m);
    if (now - w->echo_awaited > machine_ticks(m, slowest_echo) || !w->scene.shape.height ||
        session_get_status(w->session).paused) {
        w->echo_awaited = NEVER;
    }
    if (line->received_until <= w->echo_awaited) {
        return false;
    }
    w->echo_awaited = NEVER;
    ticks frame = machine_ticks(m, 1 / w->scene.shape.frame_rate);
    ticks written = line->received_until + machine_ticks(m, echo_settling);
    ticks goal = w->last_frame + (written > w->last_frame ? 2 : 1) * frame + frame / 100;
    session_run(w->session, earlier(goal, now + 2 * frame));
    return true;
}

static bool draw(window *w, bool hurried, failure *why) {
    if (w->must_arrange) {
        if (!display_arrange(&w->display, &w->scene, why)) {
            return false;
        }
        w->must_arrange = false;
    }
    /* Above real speed, frames come faster than any display shows them. */
    if (hurried || host_clock() > w->drawn_at + shortest_draw) {
        int64_t before = w->frames_shown;
        follow_picture(w);
        w->drawn_at = w->frames_shown != before ? host_clock() : w->drawn_at;
    }
    follow_status(w);
    display_update(&w->display, &w->scene);
    return true;
}

static void sleep_until_frame(window *w) {
    const machine *m = session_machine(w->session);
    double seconds = idle_sleep;
    if (w->scene.shape.height && !session_get_status(w->session).paused) {
        seconds =
            1 / w->scene.shape.frame_rate - machine_seconds(m, machine_now(m) - w->last_frame);
        seconds = fmin(fmax(seconds, 0.001), idle_sleep);
    }
    session_wait(w->session, w->display.descriptor < 0 ? fmin(seconds, blind_sleep) : seconds,
                 w->display.descriptor);
}

static bool run(window *w, failure *why) {
    set_title(w);
    while (!session_is_over(w->session)) {
        session_advance(w->session);
        if (!draw(w, hurry_echo(w), why)) {
            return false;
        }
        const machine *m = session_machine(w->session);
        sound_play(&w->sound, machine_seconds(m, machine_now(m)));
        /* Drawing can take events off the descriptor, so they are looked for last. */
        if (!take_events(w)) {
            sleep_until_frame(w);
        }
    }
    return true;
}

bool window_run(session *s, const window_request *request, failure *why) {
    window *w = calloc(1, sizeof *w);
    if (!w) {
        return failed(why, "not enough memory for a window");
    }
    w->request = request;
    w->session = s;
    w->scene.look = request->look;
    w->scene.rear.look = &w->scene.look;
    session_listen(s, EVENT_BIT(EVENT_FRAME) | EVENT_BIT(EVENT_SPEAKER), hear, w);
    bool ok = adopt_machine(w, why) && display_open(&w->display, &w->scene, why) && run(w, why);
    session_listen(s, 0, hear, w);
    sound_close(&w->sound);
    display_close(&w->display);
    tube_free(w->scene.tube);
    free(w->marked_text);
    free(w->dots);
    free(w);
    return ok;
}
