/* Shows how an actual screen or picture differs from the expected one. */
#pragma once

#include "formats/png_file.h"

#include <stdio.h>

/* Screens are text with LF between the rows. Trailing spaces and blank last rows do not count.
 * Returns the first row that differs, from 1, or 0 for none. */
int screens_differ(const char *expected, const char *actual);

/* Both screens under their titles, with the differing rows and cells marked. */
void screens_show(FILE *out, const char *expected_title, const char *expected,
                  const char *actual_title, const char *actual);

void screen_show(FILE *out, const char *title, const char *screen);

/* Grey pictures of one size. Returns how many dots differ, and sets the place of the first. */
int pictures_differ(const png_picture *expected, const png_picture *actual, int *x, int *y);

/* The actual picture with missing dots in red and extra ones in green. Free its pixels. */
bool pictures_mark(const png_picture *expected, const png_picture *actual, png_picture *marked);
