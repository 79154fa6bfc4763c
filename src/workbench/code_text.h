/* Instructions and addresses as people read them. */
#pragma once

#include "board/description.h"
#include "workbench/source_map.h"

enum { CODE_TEXT_SIZE = 160 };

/* Where names come from. */
typedef struct code_names {
    const board_description *board; /* or NULL */
    const source_map *map;
} code_names;

/* As the assembler reads it: "0FFh". */
void code_number_text(unsigned value, int digits, char text[CODE_TEXT_SIZE]);

/* "MVI A,operand", with the mnemonic padded to `width`. A NULL `operand` is the number. */
void code_instruction_text(const uint8_t *code, const char *operand, int width,
                           char text[CODE_TEXT_SIZE]);

/* "3E 12" */
void code_bytes_text(const uint8_t *code, char text[CODE_TEXT_SIZE]);

/* The chip or latch that the instruction reads or writes. False where there is none. */
bool code_device_name(const board_description *board, const uint8_t *code,
                      char name[BOARD_NAME_SIZE]);

/* "label" or "label+1A". False, with an empty text, where the map has no label for it. */
bool code_place_text(const source_map *map, uint16_t address, char text[CODE_TEXT_SIZE]);

/* code_instruction_text() with the best name for its operand. */
void code_named_text(code_names names, const uint8_t *code, char text[CODE_TEXT_SIZE]);
