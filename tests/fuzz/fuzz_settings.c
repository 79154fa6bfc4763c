/* Seeds: tests/desktop/samples/settings-1.ini */
#include "desktop/settings.h"
#include "formats/text.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = text_decode(data, size);
    settings s = settings_default();
    failure why;
    if (text && settings_parse(text, "settings.ini", &s, &why)) {
        for (setting which = 0; which < SETTING_COUNT; which++) {
            char value[SETTING_TEXT_SIZE];
            settings_value_text(&s, which, value);
        }
    }
    free(text);
    return 0;
}
