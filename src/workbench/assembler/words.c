#include "workbench/assembler/words.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

bool is_blank(char c) {
    return c == ' ' || c == '\t';
}

size_t blanks_length(const char *text) {
    return strspn(text, " \t");
}

char *trimmed(char *text) {
    text += blanks_length(text);
    for (size_t length = strlen(text); length > 0 && is_blank(text[length - 1]);) {
        text[--length] = '\0';
    }
    return text;
}

static bool begins_word(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_' ||
           c == '.' || c == '?' || c == '@';
}

size_t word_length(const char *text) {
    size_t length = 0;
    while (begins_word(text[length]) ||
           (length > 0 && (text[length] == '$' || text[length] == EXPANSION_MARK))) {
        length++;
    }
    return length;
}

size_t name_length(const char *text) {
    return isdigit((unsigned char)*text) ? 0 : word_length(text);
}

size_t name_copy(const char *text, char name[NAME_SIZE]) {
    size_t length = name_length(text), kept = length < NAME_SIZE ? length : NAME_SIZE - 1;
    memcpy(name, text, kept);
    name[kept] = '\0';
    return length;
}

bool name_is(const char *text, const char *name) {
    size_t length = strlen(name);
    return strncasecmp(text, name, length) == 0 && name_length(text) == length;
}

bool is_quote(char c) {
    return c == '\'' || c == '"';
}

size_t string_length(const char *text) {
    char quote = text[0];
    for (size_t i = 1; text[i]; i++) {
        if (text[i] == quote && text[i + 1] != quote) {
            return i + 1;
        }
        i += text[i] == quote || (quote == '"' && text[i] == '\\' && text[i + 1]);
    }
    return 0;
}

/* `*at` is on the backslash, and is left on the escape's last character. */
static bool take_escape(const char **at, uint8_t *out, failure *why) {
    static const char letters[] = "abefnrt0\\\"'", codes[] = "\a\b\033\f\n\r\t\0\\\"'";
    const char *text = ++*at, *letter = strchr(letters, *text);
    if (letter) {
        *out = (uint8_t)codes[letter - letters];
        return true;
    }
    if (*text == 'x' && isxdigit((unsigned char)text[1]) && isxdigit((unsigned char)text[2])) {
        *out = (uint8_t)strtol((char[]){text[1], text[2], '\0'}, NULL, 16);
        *at += 2;
        return true;
    }
    return failed(why, "unknown escape after \\; between single quotes a backslash is plain");
}

bool string_decode(const char *text, uint8_t *out, size_t *count, failure *why) {
    size_t length = string_length(text);
    if (length == 0 || length > LINE_SIZE) {
        return failed(why, "a string has no closing %c", *text);
    }
    *count = 0;
    for (const char *at = text + 1; at < text + length - 1; at++, ++*count) {
        out[*count] = (uint8_t)*at;
        if (out[*count] > 0x7F) {
            return failed(why, "a string has a character that is not ASCII; write its code");
        }
        if (*at == *text) {
            at++;
        } else if (*text == '"' && *at == '\\' && !take_escape(&at, &out[*count], why)) {
            return false;
        }
    }
    return true;
}

size_t token_length(const char *text) {
    size_t length = is_quote(*text) ? string_length(text) : word_length(text);
    return length ? length : 1;
}

char *operand_take(char **list) {
    char *operand = *list, *at = operand;
    for (int depth = 0; *at && (*at != ',' || depth > 0); at += token_length(at)) {
        depth += (*at == '(') - (*at == ')');
    }
    *list = *at ? at + 1 : NULL;
    *at = '\0';
    return trimmed(operand);
}
