/* A text in memory that is written like a file. */
#pragma once

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct text_stream {
    FILE *out;
    char *text;
    size_t size;
} text_stream;

static inline bool text_stream_open(text_stream *stream) {
    *stream = (text_stream){0};
    stream->out = open_memstream(&stream->text, &stream->size);
    return stream->out != NULL;
}

/* Release with free(); NULL where memory ran short, also in text_stream_open(). */
static inline char *text_stream_close(text_stream *stream) {
    if (stream->out && fclose(stream->out) != 0) {
        free(stream->text);
        return NULL;
    }
    return stream->text;
}
