/* Any board that the parser accepts must also build and run.
 * Seeds: roms/vdt40c/board.ini tests/formats/samples/format-1.ini */
#include "board/inspect.h"
#include "formats/parts.h"
#include "formats/text.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static machine_parts parts;
    failure why;
    char *text = text_decode(data, size);
    if (text && parts_load(&(parts_request){.board_text = text}, &parts, &why)) {
        machine *m = machine_new(&parts, &why);
        machine_input(m, INPUT_LINE_SEND, 'x');
        machine_input(m, INPUT_KEY_DOWN, 'x');
        machine_run(m, machine_ticks(m, 0.021));
        machine_state_hash(m);
        machine_free(m);
    }
    free(text);
    return 0;
}
