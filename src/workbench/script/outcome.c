#include "workbench/script/outcome.h"

#include <stdlib.h>
#include <string.h>

typedef struct packed_head {
    double seconds;
    test_verdict verdict;
    int width, height, channels;
} packed_head;

static size_t picture_size(const png_picture *picture) {
    return (size_t)picture->width * (size_t)picture->height * (size_t)picture->channels;
}

bool outcome_open(outcome *o) {
    *o = (outcome){0};
    o->report = open_memstream(&o->texts[0], &o->sizes[0]);
    o->remarks = open_memstream(&o->texts[1], &o->sizes[1]);
    return o->report && o->remarks;
}

void outcome_fail(outcome *o, const machine *m) {
    failure ignored; /* the report matters more than its picture */
    o->verdict = TEST_FAILED;
    if (m && !o->picture.pixels && machine_screen_shape(m).width > 0) {
        png_picture_of_screen(m, &o->picture, &ignored);
    }
}

void outcome_pack(outcome *o, FILE *out) {
    png_picture picture = o->picture.pixels ? o->picture : (png_picture){0};
    packed_head head = {o->seconds, o->verdict, picture.width, picture.height, picture.channels};
    fwrite(&head, sizeof head, 1, out);
    fclose(o->report);
    fclose(o->remarks);
    for (int i = 0; i < 2; i++) {
        fwrite(o->texts[i], 1, strlen(o->texts[i]) + 1, out);
        free(o->texts[i]);
    }
    if (picture.pixels) {
        fwrite(picture.pixels, 1, picture_size(&picture), out);
        free(picture.pixels);
    }
}

size_t outcome_unpack(uint8_t *data, test_result *result) {
    packed_head head;
    memcpy(&head, data, sizeof head);
    char *report = (char *)data + sizeof head, *remarks = report + strlen(report) + 1;
    uint8_t *pixels = (uint8_t *)remarks + strlen(remarks) + 1;
    png_picture picture = {head.width, head.height, head.channels, head.width ? pixels : NULL};
    *result = (test_result){head.verdict, head.seconds, report, remarks, picture};
    return (size_t)(pixels - data) + picture_size(&picture);
}
