/* Lets a local program find the built-in terminfo entries without an install. They are "vdt40c",
 * and "vdt40c-am" for a terminal that wraps. */
#pragma once

#include <limits.h>
#include <stdbool.h>

typedef struct terminfo_folder {
    char path[PATH_MAX / 2]; /* empty while there is none */
    char dirs[2 * PATH_MAX]; /* for the program's TERMINFO_DIRS: ours, then the user's */
} terminfo_folder;

/* Writes the entries into a new temporary folder that only this user can change. Returns false,
 * leaving nothing behind, where that cannot be done. */
bool terminfo_offer(terminfo_folder *folder);

/* Removes the folder, if there is one. */
void terminfo_withdraw(terminfo_folder *folder);
