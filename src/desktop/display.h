/* The window on the user's display. It shows pixels painted in software, and sends the display
 * only those that changed. */
#pragma once

#include "desktop/scene.h"

#include <SDL.h>

enum { DISPLAY_MAX_CHANGES = 32 };

typedef struct display {
    SDL_Window *window;
    SDL_Rect bounds;    /* in pixels */
    SDL_Surface *spare; /* to paint on, where the window's own pixels have another format */
    float density;      /* pixels to a point, the unit of mouse positions */
    int descriptor;     /* has input when events come; -1 where the video driver does not tell */
    bool exposed;
    int change_count;
    SDL_Rect changes[DISPLAY_MAX_CHANGES];
} display;

/* Fails where there is no display. Else call SDL_Quit() when done. */
bool display_connect(failure *why);

bool display_open(display *d, const scene *s, failure *why);
void display_close(display *d);

/* Follows the window's size, lays the scene out again, and marks all as changed. */
bool display_arrange(display *d, scene *s, failure *why);

void display_mark(display *d, SDL_Rect changed);

/* Paints and shows what is marked, and what has changed on the tube. */
void display_update(display *d, scene *s);

/* The display has lost the window's pixels. */
void display_expose(display *d);

/* Gives text to the clipboard and, where the display has one, to the selection. */
void display_offer_text(const char *text);

/* The selection, or else the clipboard. Release with SDL_free(). */
char *display_selection_text(void);
