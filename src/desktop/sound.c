#include "desktop/sound.h"

#include "desktop/hush.h"

#include <SDL.h>

enum { LINGER_MS = 3000, RETRY_MS = 60000, LEAD_SAMPLES = SPEAKER_RATE / 20 };

static void open_device(sound *s) {
    int errors = hush_begin();
    if (SDL_InitSubSystem(SDL_INIT_AUDIO) == 0) {
        SDL_AudioSpec wanted = {
            .freq = SPEAKER_RATE, .format = AUDIO_S16SYS, .channels = 1, .samples = 512};
        s->device = SDL_OpenAudioDevice(NULL, 0, &wanted, NULL, 0);
        if (s->device) {
            SDL_PauseAudioDevice(s->device, 0);
        } else {
            SDL_QuitSubSystem(SDL_INIT_AUDIO);
        }
    }
    hush_end(errors);
}

static void queue_samples(sound *s) {
    /* Samples come a frame at a time, so a sound starts a little late to have no gaps. */
    static const int16_t lead[LEAD_SAMPLES];
    uint32_t queued = SDL_GetQueuedAudioSize(s->device);
    if (!queued) {
        SDL_QueueAudio(s->device, lead, sizeof lead);
    }
    if (queued < sizeof s->speaker.samples) {
        SDL_QueueAudio(s->device, s->speaker.samples,
                       (uint32_t)(s->speaker.count * sizeof *s->speaker.samples));
    }
}

void sound_play(sound *s, double time) {
    speaker_run(&s->speaker, time);
    uint64_t now = SDL_GetTicks64();
    if (!s->speaker.count) {
        if (now > s->last_played + LINGER_MS) {
            sound_close(s);
        }
        return;
    }
    if (!s->device && now >= s->next_try) {
        open_device(s);
        s->next_try = s->device ? 0 : now + RETRY_MS;
    }
    if (s->device) {
        queue_samples(s);
    }
    s->speaker.count = 0;
    s->last_played = SDL_GetTicks64();
}

void sound_close(sound *s) {
    if (s->device) {
        SDL_CloseAudioDevice(s->device);
        SDL_QuitSubSystem(SDL_INIT_AUDIO);
        s->device = 0;
    }
}
