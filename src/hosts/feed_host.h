/* A file as the host. It is read a piece at a time, so it may be of any length. */
#pragma once

#include "hosts/host.h"

/* "-" is standard input. With `patient`, emulated time stands still while a pipe is empty, so that
 * a run repeats exactly; without, a pipe is a live host. */
host *feed_host_open(const char *path, bool patient, failure *why);
