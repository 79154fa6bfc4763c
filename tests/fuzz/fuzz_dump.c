/* Every dump format, and the checks of a read. */
#include "formats/dump_health.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static dump image;
    failure why = {{0}};
    if (!dump_decode(data, size, "input", &image, &why)) {
        if (!*why.message) {
            abort();
        }
        return 0;
    }
    if (image.size == 0 || image.size + image.address > DUMP_MAX_SIZE) {
        abort();
    }
    /* Judging a large image is slow, and reaches no other code. */
    if (image.size <= 4096) {
        dump_faults faults;
        char remark[200];
        dump_find_faults(&image, &faults);
        if (!dump_cut_to(&image, dump_chip_size(&image), remark, sizeof remark)) {
            abort();
        }
    }
    return 0;
}
