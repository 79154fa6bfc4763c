#include "desktop/display.h"

#include "desktop/hush.h"
#include "desktop/theme.h"

#include <SDL_syswm.h>
#include <stdlib.h>
#include <string.h>

static bool is_set(const char *variable) {
    const char *value = getenv(variable);
    return value && *value;
}

static bool is_unseen(const char *driver) {
    return strcmp(driver, "offscreen") == 0 || strcmp(driver, "dummy") == 0 ||
           strcmp(driver, "evdev") == 0;
}

static void explain_no_display(failure *why) {
    const char *advice = "use --headless to run without a window";
    if (is_set("SDL_VIDEODRIVER")) {
        failure_set(why, "cannot open a display: %s; %s", SDL_GetError(), advice);
    } else if (is_set("DISPLAY") || is_set("WAYLAND_DISPLAY")) {
        failure_set(why, "cannot open the display %s; %s",
                    getenv(is_set("DISPLAY") ? "DISPLAY" : "WAYLAND_DISPLAY"), advice);
    } else {
        failure_set(why, "no display: neither DISPLAY nor WAYLAND_DISPLAY is set; %s", advice);
    }
}

bool display_connect(failure *why) {
    SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
    SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
    SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
    int errors = hush_begin();
    bool connected = SDL_Init(SDL_INIT_VIDEO) == 0;
    hush_end(errors);
    /* Without a display, SDL falls back to drivers that show nothing. */
    if (!connected || (!is_set("SDL_VIDEODRIVER") && is_unseen(SDL_GetCurrentVideoDriver()))) {
        explain_no_display(why);
        SDL_Quit();
        return false;
    }
    /* X takes changed pixels as they are; loading OpenGL would only slow the start. */
    if (strcmp(SDL_GetCurrentVideoDriver(), "wayland") != 0) {
        SDL_SetHint(SDL_HINT_FRAMEBUFFER_ACCELERATION, "0");
    }
    return true;
}

static canvas canvas_on(SDL_Surface *surface, SDL_Rect clip) {
    return (canvas){surface->pixels, surface->pitch / 4, clip, 0, 0, 1};
}

static SDL_Surface *new_surface(int width, int height) {
    return SDL_CreateRGBSurfaceWithFormat(0, width, height, 32, SDL_PIXELFORMAT_RGB888);
}

static void set_icon(SDL_Window *window) {
    static const stroke prompt[] = {{17, 22, 27, 31}, {27, 31, 17, 40}, {34, 41, 46, 41}};
    SDL_Surface *icon = new_surface(64, 64);
    if (icon) {
        canvas c = canvas_on(icon, icon->clip_rect);
        canvas_shaded_box(&c, box_of_rect(c.clip), 0, 0xE6E1D5, 0xB5AE9C);
        canvas_box(&c, (box){5, 8, 54, 47}, 9, THEME_WELL);
        canvas_strokes(&c, prompt, SDL_arraysize(prompt), 4, 0xE8F2FF);
        SDL_SetWindowIcon(window, icon);
        SDL_FreeSurface(icon);
    }
}

static int event_descriptor(SDL_Window *window) {
    SDL_SysWMinfo info;
    SDL_VERSION(&info.version);
    if (!SDL_GetWindowWMInfo(window, &info)) {
        return -1;
    }
#ifdef SDL_VIDEO_DRIVER_X11
    if (info.subsystem == SDL_SYSWM_X11) {
        return ConnectionNumber(info.info.x11.display);
    }
#endif
    return -1;
}

bool display_open(display *d, const scene *s, failure *why) {
    SDL_Point size = {s->look.width, s->look.height};
    if (!size.x) {
        SDL_Rect bounds = {0, 0, 1280, 1024};
        SDL_GetDisplayBounds(0, &bounds);
        size = scene_natural_size(s->shape, bounds.w, bounds.h);
    }
    uint32_t flags = SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI |
                     (s->look.values[SETTING_FULL_SCREEN] ? SDL_WINDOW_FULLSCREEN_DESKTOP : 0);
    d->window = SDL_CreateWindow("vdt40c", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED, size.x,
                                 size.y, flags);
    if (!d->window) {
        return failed(why, "cannot open a window: %s", SDL_GetError());
    }
    set_icon(d->window);
    d->descriptor = event_descriptor(d->window);
    return true;
}

void display_close(display *d) {
    SDL_FreeSurface(d->spare);
    if (d->window) {
        SDL_DestroyWindow(d->window);
    }
}

bool display_arrange(display *d, scene *s, failure *why) {
    const SDL_Surface *shown = SDL_GetWindowSurface(d->window);
    if (!shown) {
        return failed(why, "cannot draw in the window: %s", SDL_GetError());
    }
    int points;
    SDL_GetWindowSize(d->window, &points, NULL);
    d->density = (float)shown->w / (float)points;
    d->bounds = (SDL_Rect){0, 0, shown->w, shown->h};
    bool converts = shown->format->format != SDL_PIXELFORMAT_RGB888;
    SDL_FreeSurface(d->spare);
    d->spare = converts ? new_surface(shown->w, shown->h) : NULL;
    if ((converts && !d->spare) || !scene_arrange(s, shown->w, shown->h, d->density)) {
        return failed(why, "not enough memory for a window of %d x %d", shown->w, shown->h);
    }
    d->change_count = 0;
    display_mark(d, d->bounds);
    return true;
}

void display_mark(display *d, SDL_Rect changed) {
    if (!SDL_IntersectRect(&changed, &d->bounds, &changed)) {
        return;
    }
    for (int i = 0; i < d->change_count; i++) {
        if (SDL_HasIntersection(&d->changes[i], &changed) || i + 1 == DISPLAY_MAX_CHANGES) {
            SDL_UnionRect(&d->changes[i], &changed, &d->changes[i]);
            return;
        }
    }
    d->changes[d->change_count++] = changed;
}

void display_update(display *d, scene *s) {
    for (SDL_Rect band; tube_take_change(s->tube, &band);) {
        display_mark(d, band);
    }
    SDL_Surface *shown = d->change_count || d->exposed ? SDL_GetWindowSurface(d->window) : NULL;
    /* With another size, the event that says so is on its way. */
    if (!shown || shown->w != d->bounds.w || shown->h != d->bounds.h) {
        return;
    }
    for (int i = 0; i < d->change_count; i++) {
        canvas c = canvas_on(d->spare ? d->spare : shown, d->changes[i]);
        scene_paint(s, &c);
        if (d->spare) {
            SDL_BlitSurface(d->spare, &d->changes[i], shown, &c.clip);
        }
    }
    if (d->exposed) {
        SDL_UpdateWindowSurface(d->window);
    } else {
        SDL_UpdateWindowSurfaceRects(d->window, d->changes, d->change_count);
    }
    d->exposed = false;
    d->change_count = 0;
}

void display_expose(display *d) {
    d->exposed = true;
}

void display_offer_text(const char *text) {
    SDL_SetClipboardText(text);
#if SDL_VERSION_ATLEAST(2, 26, 0)
    SDL_SetPrimarySelectionText(text);
#endif
}

char *display_selection_text(void) {
#if SDL_VERSION_ATLEAST(2, 26, 0)
    char *text = SDL_GetPrimarySelectionText();
    if (text && *text) {
        return text;
    }
    SDL_free(text);
#endif
    return SDL_GetClipboardText();
}
