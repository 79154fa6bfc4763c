/* The debugger's commands, on the built-in machine. */
#include "formats/parts.h"
#include "formats/text.h"
#include "workbench/debugger/debugger.h"

#include <stdlib.h>
#include <string.h>

static const double LONGEST_RUN = 0.0005;

static void run_commands(session *s, debugger *d, char *text) {
    machine *m = session_machine(s);
    failure why;
    while (text && !session_is_over(s)) {
        const char *line = strsep(&text, "\n");
        /* "save" and "load" would touch files. */
        if (!strcasestr(line, "sa") && !strcasestr(line, "lo")) {
            debugger_command(d, line, &why);
        }
        if (debugger_is_running(d)) {
            session_run(s, machine_now(m) + machine_ticks(m, LONGEST_RUN));
        }
        debugger_tend(d);
        debugger_interrupt(d, "");
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static machine_parts parts;
    static source_map map;
    failure why;
    if (!parts.rom_size && (!parts_load(&(parts_request){0}, &parts, &why) ||
                            !source_map_find(NULL, parts.rom, parts.rom_size, &map, &why))) {
        abort();
    }
    FILE *out = fopen("/dev/null", "we");
    machine *m = machine_new(&parts, &why);
    session *s = m ? session_new(m, NULL, &(session_settings){0}, &why) : NULL;
    debugger *d = s && out ? debugger_new(s, &map, out, &why) : NULL;
    if (!d) {
        abort();
    }
    char *text = text_decode(data, size);
    run_commands(s, d, text);
    free(text);
    debugger_free(d);
    session_free(s);
    machine_free(m);
    fclose(out);
    return 0;
}
