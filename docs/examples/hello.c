/* Boots a VDT 40C, sends it a greeting, and prints its screen.
 *
 *     cc hello.c $(pkg-config --cflags --libs vdt40c) -o hello
 */
#include <stdio.h>
#include <string.h>
#include <vdt40c/vdt40c.h>

int main(void) {
    char error[256];
    vdt_terminal *terminal = vdt_open(NULL, NULL, NULL, error, sizeof error);
    if (!terminal) {
        fprintf(stderr, "%s\n", error);
        return 1;
    }

    /* ESC Y goes to a row and a column, counted from the code of a space. */
    const char *greeting = "Hello\033Y\"$from the VDT 40C";
    bool ok = vdt_send(terminal, greeting, strlen(greeting)) && vdt_settle(terminal, 60);

    int row, column;
    if (!ok) {
        fprintf(stderr, "%s\n", vdt_error(terminal));
    } else if (vdt_cursor(terminal, &row, &column)) {
        printf("%sThe cursor is in row %d, column %d.\n", vdt_screen_text(terminal), row, column);
    }

    vdt_close(terminal);
    return ok ? 0 : 1;
}
