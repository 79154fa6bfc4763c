/* The names that scripts give the keys themselves, where --keys names the codes that they make. */
#pragma once

#include "hosts/key_text.h"

/* A key of board/keys.h on a keyboard of `layout`, by its name in any case or by its character. */
bool key_from_name(int layout, const char *name, uint8_t *key, failure *why);

void key_name(uint8_t key, char name[KEY_TEXT_SIZE]);
