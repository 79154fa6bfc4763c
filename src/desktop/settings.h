/* What the user has chosen for the window, and the file that keeps it: docs/desktop.md. */
#pragma once

#include "board/description.h"

enum { SETTINGS_FORMAT = 1, SETTINGS_FILE_LIMIT = 64 * 1024, SETTING_TEXT_SIZE = 16 };

typedef enum setting {
    SETTING_PHOSPHOR,
    SETTING_PICTURE,
    SETTING_BRIGHTNESS,
    SETTING_BELL,
    SETTING_BACKSPACE,
    SETTING_LEGENDS,
    SETTING_FULL_SCREEN,
    SETTING_COUNT
} setting;

enum { PHOSPHOR_WHITE, PHOSPHOR_GREEN, PHOSPHOR_AMBER };
enum { PICTURE_TUBE, PICTURE_PLAIN };
enum { BACKSPACE_DEL, BACKSPACE_BS };
enum { LEGENDS_ORIGINAL, LEGENDS_A, LEGENDS_B, LEGENDS_COUNT };

typedef struct settings {
    int values[SETTING_COUNT];       /* one of the above, 0 or 1 for off or on, or a percentage */
    int width, height;               /* of the window; 0 to suit the display */
    char board[2 * BOARD_NAME_SIZE]; /* the name of the board that the switches belong to */
    int switch_count;
    struct saved_switch {
        char name[BOARD_NAME_SIZE], value[BOARD_NAME_SIZE];
    } switches[BOARD_MAX_SWITCHES];
} settings;

settings settings_default(void);

/* Sets one of them, or "size", by the name that it has as an option and in the file. */
bool settings_set(settings *s, const char *name, const char *value, failure *why);

/* Moves a setting by `steps`. A choice goes round; a percentage stops at its ends. */
void settings_step(settings *s, setting which, int steps);

void settings_value_text(const settings *s, setting which, char text[SETTING_TEXT_SIZE]);

void settings_keep_switches(settings *s, const board_description *board, uint16_t switches);

/* Whether the kept switches belong to this board. */
bool settings_are_for(const settings *s, const board_description *board);

bool settings_apply_switches(const settings *s, const board_description *board, uint16_t *switches,
                             failure *why);

/* `text` is as text_decode() makes it. `origin` names it in messages. */
bool settings_parse(const char *text, const char *origin, settings *s, failure *why);

/* The file under the XDG config folder. False where the user has no such folder. */
bool settings_path(char *path, size_t size);

/* A file that is not there leaves `s` as it is. */
bool settings_load(const char *path, settings *s, failure *why);

/* Makes the folders that are missing. */
bool settings_save(const char *path, const settings *s, failure *why);
