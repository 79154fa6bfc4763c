#include "hosts/marked_input.h"

size_t marked_input_decode(marked_input *input, const uint8_t *data, size_t count,
                           line_symbol *symbols) {
    size_t length = 0;
    for (size_t i = 0; i < count; i++) {
        uint8_t byte = data[i];
        if (input->mark_length < 2 && byte == (input->mark_length == 0 ? 0xFF : 0x00)) {
            input->mark_length++;
            continue;
        }
        bool is_error = input->mark_length == 2;
        symbols[length++] = !is_error ? byte : byte ? byte | LINE_FRAMING_ERROR : LINE_BREAK;
        input->mark_length = 0;
    }
    return length;
}
