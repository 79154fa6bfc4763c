#include "hosts/send_file.h"

#include "formats/text.h"

#include <stdlib.h>
#include <string.h>

/* Decoding would take a form feed or a closing Ctrl-Z out of these, and a host may need them.
 * Zeros may be those of UTF-16. */
static bool is_seven_bit(bytes file, bool allow_zeros) {
    for (size_t i = 0; i < file.size; i++) {
        if (file.data[i] >= 0x80 || (file.data[i] == 0 && !allow_zeros)) {
            return false;
        }
    }
    return true;
}

bool send_file_read(const char *path, bytes *out, failure *why) {
    if (!file_read(path, SEND_FILE_LIMIT, out, why)) {
        return false;
    }
    char *text = is_seven_bit(*out, false) ? NULL : text_decode(out->data, out->size);
    if (!text && is_seven_bit(*out, true)) {
        return true;
    }
    free(out->data);
    *out = (bytes){(uint8_t *)text, text ? strlen(text) : 0};
    return text || failed(why, "%s is not text, and the keyboard has only seven-bit codes", path);
}
