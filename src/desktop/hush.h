/* ALSA, Xlib and Wayland write lines of their own to standard error as SDL tries each in turn.
 * Between these two calls they go nowhere. */
#pragma once

/* Returns what hush_end() needs. */
int hush_begin(void);
void hush_end(int errors);
