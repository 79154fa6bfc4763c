#include "workbench/rig/quoting.h"

#include "formats/text.h"

#include <string.h>

void quote_text(FILE *out, const char *data, size_t size) {
    for (const char *end = data + size; data < end;) {
        uint32_t point = text_take_utf8(&data);
        bool breaks_xml_or_lines = (point | 1) == 0xFFFF || (point | 1) == 0x2029;
        uint32_t shown = point == '\n' ? point : breaks_xml_or_lines ? '?' : text_visible(point);
        char encoded[4];
        fwrite(encoded, 1, text_put_utf8(shown, encoded), out);
    }
}

void quote_bytes(FILE *out, const void *data, size_t size) {
    static const char plain[] = "\a\b\t\n\r\"\\", escaped[] = "abtnr\"\\";
    const uint8_t *in = data;
    fputc('"', out);
    for (size_t i = 0; i < size; i++) {
        const char *special = in[i] ? strchr(plain, in[i]) : NULL;
        bool digit_follows = i + 1 < size && in[i + 1] >= '0' && in[i + 1] <= '9';
        if (special) {
            fprintf(out, "\\%c", escaped[special - plain]);
        } else if (in[i] >= ' ' && in[i] < 0x7F) {
            fputc(in[i], out);
        } else {
            fprintf(out, digit_follows ? "\\%03d" : "\\%d", in[i]);
        }
    }
    fputc('"', out);
}

void quote_screen_row(FILE *out, const char *text, size_t size) {
    fputc('"', out);
    for (size_t i = 0; i < size; i++) {
        fprintf(out, text[i] == '"' || text[i] == '\\' ? "\\%c" : "%c", text[i]);
    }
    fputc('"', out);
}

void quote_lines(FILE *out, const char *prefix, const char *text) {
    while (*text) {
        size_t length = strcspn(text, "\n");
        fprintf(out, "%s%.*s\n", prefix, (int)length, text);
        text += length + (text[length] == '\n');
    }
}
