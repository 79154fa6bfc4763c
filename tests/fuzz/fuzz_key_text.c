#include "hosts/key_text.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = strndup((const char *)data, size);
    failure why;
    key_step step;
    for (const char *at = text; at && *at && key_text_next(&at, &step, &why);) {
        char spelling[KEY_TEXT_SIZE];
        if (step.is_wait ? !(step.seconds >= 0) : !key_text_spell(step.code, spelling)) {
            abort();
        }
    }
    free(text);
    return 0;
}
