/* What a host sends: a program's output through the filter, and a serial driver's marks. */
#include "hosts/marked_input.h"
#include "hosts/output_filter.h"

#include <stdlib.h>

enum { PIECE = 3 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    output_filter filter = {0};
    marked_input marks = {0};
    for (size_t at = 0; at + PIECE <= size; at += PIECE) {
        uint8_t clean[PIECE + OUTPUT_FILTER_SLACK];
        line_symbol symbols[PIECE];
        for (size_t count = output_filter_run(&filter, data + at, PIECE, clean); count > 0;
             count--) {
            if (clean[count - 1] >= 0x80) {
                abort();
            }
        }
        marked_input_decode(&marks, data + at, PIECE, symbols);
    }
    output_filter_free(&filter);
    return 0;
}
