/* The input is taken as a snapshot, and as changes to the fields of a sound one: random bytes alone
 * would never get past the checksums. Whatever is accepted must run.
 * Seeds: tests/formats/samples/format-1.snapshot */
#include "board/inspect.h"
#include "board/state.h"
#include "formats/parts.h"
#include "formats/snapshot.h"

#include <stdlib.h>

static void change_fields(machine *m, const uint8_t *data, size_t size) {
    state_field fields[STATE_MAX_FIELDS];
    size_t count = state_fields(m, fields);
    for (; size >= 4; data += 4, size -= 4) {
        const state_field *field = &fields[data[0] % count];
        size_t index = data[1] % field->count;
        uint64_t change = (uint64_t)data[2] << data[3] % 64;
        int64_t value = (int64_t)((uint64_t)state_field_get(field, index) ^ change);
        if (value >= field->low && value <= field->high) {
            state_field_put(field, index, value);
        }
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static machine_parts parts;
    static machine *m;
    static checkpoint *ready;
    failure why;
    if (!m && parts_load(&(parts_request){0}, &parts, &why)) {
        m = machine_new(&parts, &why);
        machine_run(m, machine_ticks(m, 16));
        ready = machine_checkpoint(m);
    }
    machine_rewind(m, ready);
    snapshot_decode(m, data, size, "input", &why);
    change_fields(m, data, size);
    if (state_resume(m)) {
        machine_input(m, INPUT_LINE_SEND, 'x');
        machine_run(m, machine_now(m) + machine_ticks(m, 0.021));
        machine_state_hash(m);
    }
    return 0;
}
