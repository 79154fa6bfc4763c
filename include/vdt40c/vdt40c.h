/* libvdt40c: an emulated terminal board inside your own program.
 *
 * Time is emulated, and passes only in vdt_run() and vdt_settle(). The same calls always give the
 * same results. Terminals share nothing, so each thread may have its own. */
#ifndef VDT40C_H
#define VDT40C_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __GNUC__
#define VDT_API __attribute__((visibility("default")))
#else
#define VDT_API
#endif

typedef struct vdt_terminal vdt_terminal;

/* Of the library that is running, such as "0.1.0". */
VDT_API const char *vdt_version(void);

/* Builds a terminal and switches it on. `board` is a built-in board's name or a board file; `rom`
 * and `chargen` are dumps. NULL for all three is the VDT 40C with the replacement firmware.
 * On failure it returns NULL, and writes one line into `error` as snprintf() would. */
VDT_API vdt_terminal *vdt_open(const char *board, const char *rom, const char *chargen, char *error,
                               size_t error_size);

/* Accepts NULL. */
VDT_API void vdt_close(vdt_terminal *terminal);

/* Why the latest call that failed did so. */
VDT_API const char *vdt_error(const vdt_terminal *terminal);

/* Sets a switch by the names of the board file, such as "wrap" and "on". */
VDT_API bool vdt_set_switch(vdt_terminal *terminal, const char *name, const char *value);

/* Queues bytes from the host. They go down the line at its speed once the terminal is ready, and
 * wait while it has sent XOFF. */
VDT_API bool vdt_send(vdt_terminal *terminal, const void *data, size_t size);

/* Queues keys, written as for "vdt40c --keys": text, and names such as <Return> and <Ctrl-C>. They
 * are typed once the terminal is ready. */
VDT_API bool vdt_type(vdt_terminal *terminal, const char *keys);

VDT_API void vdt_run(vdt_terminal *terminal, double seconds);

/* Runs until the terminal is ready, all that is queued has gone in, and nothing has moved for half
 * a second. Fails if that takes more than `limit` seconds. */
VDT_API bool vdt_settle(vdt_terminal *terminal, double limit);

/* Takes up to `size` of the bytes that the terminal has sent, with the parity bit as bit 7, and
 * returns their number. */
VDT_API size_t vdt_read(vdt_terminal *terminal, void *buffer, size_t size);

/* The next three tell of the last whole frame. The text and the pixels belong to the terminal, and
 * last until the same function is called again. */

/* UTF-8, each row cut of trailing spaces and ended by LF. NULL when memory is short. */
VDT_API const char *vdt_screen_text(vdt_terminal *terminal);

/* Rows and columns count from 1. False where no cursor is shown. */
VDT_API bool vdt_cursor(const vdt_terminal *terminal, int *row, int *column);

/* A byte a dot, row after row: 255 for lit and 0 for dark. NULL on a board without video. */
VDT_API const uint8_t *vdt_pixels(vdt_terminal *terminal, int *width, int *height);

#ifdef __cplusplus
}
#endif

#endif
