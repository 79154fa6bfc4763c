#pragma once

#include "desktop/scene.h"

/* Saves the monitor as it looks, without panels, in the current folder under a name that no file
 * has yet. */
bool screenshot_save(const scene *s, char *name, size_t size, failure *why);
