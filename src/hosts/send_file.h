/* A file that is to be typed to the host. */
#pragma once

#include "formats/files.h"

enum { SEND_FILE_LIMIT = 1024 * 1024 };

/* Gives UTF-8 for typist_paste(): text however it was saved, or seven-bit codes as they are. */
bool send_file_read(const char *path, bytes *out, failure *why);
