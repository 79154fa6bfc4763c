#include "hosts/ascii.h"

#include "formats/text.h"

#include <ctype.h>
#include <wchar.h>

static void load(ascii_speller *speller) {
    speller->loaded = true;
    speller->locale = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    if (speller->locale) {
        speller->converter = iconv_open("ASCII//TRANSLIT", "UTF-8");
        speller->usable = (intptr_t)speller->converter != -1;
    }
}

static size_t transliterate(iconv_t converter, uint32_t point, char out[ASCII_SPELLING_SIZE]) {
    char encoded[4], *from = encoded, *to = out;
    size_t left = text_put_utf8(point, encoded), room = ASCII_SPELLING_SIZE;
    if (iconv(converter, &from, &left, &to, &room) == (size_t)-1) {
        out[0] = '?';
        return 1;
    }
    size_t length = 0;
    for (const char *at = out; at < to; at++) {
        if (*at >= ' ' && *at <= '~') {
            out[length++] = *at;
        }
    }
    return length;
}

/* Of a spelling such as "(C)", "->" or " 1/2 ", the one character that says most. */
static char gist(const char *spelling, size_t length) {
    if (length == 0) {
        return '?';
    }
    bool padded = length > 1 && (spelling[0] == '(' || spelling[0] == ' ' || spelling[0] == '-');
    return spelling[padded];
}

size_t ascii_spell(ascii_speller *speller, uint32_t point, bool keep_width,
                   char out[ASCII_SPELLING_SIZE]) {
    if (!speller->loaded) {
        load(speller);
    }
    if (!speller->usable) {
        out[0] = '?';
        return 1;
    }
    locale_t previous = uselocale(speller->locale);
    size_t length = transliterate(speller->converter, point, out);
    int width = wcwidth((wchar_t)point);
    uselocale(previous);
    if (width == 0 || point < 0xA0) {
        return 0;
    }
    size_t cells = width == 2 ? 2 : 1;
    if (!keep_width || length == cells) {
        return length;
    }
    out[0] = gist(out, length);
    out[1] = ' ';
    return cells;
}

/* What word processors and web pages make of hyphens, quotes, three dots and a minus. */
static bool is_typeset_form(uint32_t point) {
    return (point >= 0x2010 && point <= 0x2015) || (point >= 0x2018 && point <= 0x201F) ||
           point == 0x2026 || point == 0x2212;
}

bool ascii_spell_keys(ascii_speller *speller, uint32_t point, char out[ASCII_SPELLING_SIZE],
                      size_t *length) {
    *length = ascii_spell(speller, point, false, out);
    for (size_t i = 0; i < *length; i++) {
        bool harmless = isalnum((unsigned char)out[i]) || out[i] == ' ';
        if (!harmless && (out[i] == '?' || !is_typeset_form(point))) {
            return false;
        }
    }
    return true;
}

void ascii_speller_free(ascii_speller *speller) {
    if (speller->usable) {
        iconv_close(speller->converter);
    }
    if (speller->locale) {
        freelocale(speller->locale);
    }
    *speller = (ascii_speller){0};
}
