/* The words and strings of a line of assembly language. */
#pragma once

#include "board/failure.h"

#include <stddef.h>
#include <stdint.h>

enum { NAME_SIZE = 128, LINE_SIZE = 4096 };

/* Follows a label's name, with a number, to make it local to one use of a macro. */
enum { EXPANSION_MARK = '#' };

bool is_blank(char c);
size_t blanks_length(const char *text);

/* Cuts blanks from both ends. */
char *trimmed(char *text);

/* The length of the name or number that `text` begins with, or 0. */
size_t word_length(const char *text);
size_t name_length(const char *text);

/* Copies the name that `text` begins with, cut to fit, and returns its whole length. */
size_t name_copy(const char *text, char name[NAME_SIZE]);

/* Whether `text` begins with the whole name `name`, in either case. */
bool name_is(const char *text, const char *name);

bool is_quote(char c);

/* The length of the string that `text` begins with, quotes included; 0 if it never closes. */
size_t string_length(const char *text);

/* Decodes that string into `out`, which has room for LINE_SIZE bytes. */
bool string_decode(const char *text, uint8_t *out, size_t *count, failure *why);

/* The length of a word, of a string, or else 1. */
size_t token_length(const char *text);

/* Cuts the first operand off a list that commas divide. `*list` is NULL after the last. */
char *operand_take(char **list);
