/* Firmware that echoes nothing may still answer a command: this finds the code that it answers at
 * the greatest length, for the trial to type. */
#include "workbench/probe/findings.h"

#include <ctype.h>

typedef struct answer {
    const findings *found;
    int length;
} answer;

static void measure(void *context, const bus_access *access) {
    answer *heard = context;
    const screen_findings *screen = &heard->found->screen;
    bool is_shown = access->at >= screen->base && access->at < screen->base + screen->size;
    heard->length += access->is_write && isalnum(access->value & 0x7F) &&
                     (is_shown || access->at == heard->found->wiring.usart.data);
}

static uint8_t find_command(sandbox *box, const findings *found, channel_name way) {
    uint8_t best = MARKER;
    int longest = 0;
    for (uint8_t code = 1; code < 'a' && !sandbox_is_spent(box); code++) {
        answer heard = {found, 0};
        sandbox_boot(box, &found->wiring);
        box->watcher = measure;
        box->context = &heard;
        sandbox_give(box, way, code);
        box->watcher = NULL;
        if (heard.length > longest && !box->now.crashed) {
            best = code;
            longest = heard.length;
        }
    }
    return best;
}

void study_commands(sandbox *box, findings *found) {
    for (int way = 0; way < CHANNEL_COUNT; way++) {
        const reply *echo = &found->verdict.replies[way];
        bool is_mute = found->wiring.channels[way].present && !echo->sent && echo->pitch == 0;
        found->telling_codes[way] = is_mute ? find_command(box, found, (channel_name)way) : MARKER;
    }
}
