#include "workbench/diff/generator.h"

#include "chips/random.h"

#include <string.h>

enum { ESCAPE = 0x1B, PRINTABLE_COUNT = 95, STEPS_IN_TRIAL = 24, FAULT_TRIALS = 5 };

static const uint8_t modifiers[] = {0, KEY_LEFT_SHIFT, KEY_CONTROL, KEY_CAP_LOCK};

typedef struct maker {
    const generator *g;
    trial *out;
    uint64_t random;
    int rows, columns;
} maker;

static void add(maker *k, move next) {
    bool needs_line = next.kind <= MOVE_BREAK || next.kind == MOVE_FEED;
    if (k->out->count < TRIAL_MAX_MOVES && (!needs_line || k->g->board->usart.data.present)) {
        k->out->moves[k->out->count++] = next;
    }
}

static void add_value(maker *k, move_kind kind, int value) {
    add(k, (move){.kind = (uint8_t)kind, .value = (uint16_t)value});
}

static void add_text(maker *k, const char *text) {
    for (; *text; text++) {
        add_value(k, MOVE_BYTE, *text);
    }
}

static void add_word(maker *k, int word) {
    if (word >= 256) {
        add_value(k, MOVE_BYTE, ESCAPE);
    }
    add_value(k, MOVE_BYTE, word % 256);
}

/* `first` may be 0. */
static void add_keys(maker *k, move_kind kind, int first, int second) {
    move keys = {.kind = (uint8_t)kind};
    if (first) {
        keys.keys[keys.key_count++] = (uint8_t)first;
    }
    keys.keys[keys.key_count++] = (uint8_t)second;
    add(k, keys);
}

static int below(maker *k, int count) {
    return random_below(&k->random, count);
}

static bool one_in(maker *k, int count) {
    return below(k, count) == 0;
}

static void add_printable(maker *k, int count) {
    for (int i = 0; i < count; i++) {
        add_value(k, MOVE_BYTE, ' ' + below(k, PRINTABLE_COUNT));
    }
}

static void add_lines(maker *k, int lines, int length) {
    for (int line = 0; line < lines; line++) {
        add_text(k, "\r\n");
        add_printable(k, length);
    }
}

static uint16_t with_value(uint16_t switches, const board_switch *named, int value) {
    return (uint16_t)((switches & ~named->mask) | named->values[value].bits);
}

static void add_address(maker *k, int word, int row, int column) {
    bool row_first = k->g->words[word].row_first;
    add_word(k, word);
    add_value(k, MOVE_BYTE, (' ' + (row_first ? row : column)) & 0x7F);
    add_value(k, MOVE_BYTE, (' ' + (row_first ? column : row)) & 0x7F);
}

/* ---- The survey ---- */

static int count_switch_values(const board_description *board) {
    int count = 0;
    for (int i = 0; i < board->switch_count; i++) {
        count += board->switches[i].value_count;
    }
    return count;
}

/* Each named value, and then each of the 16 flipped alone. */
static void survey_switch(maker *k, int index) {
    const board_description *board = k->g->board;
    uint16_t *switches = &k->out->setup.switches;
    int named = 0;
    for (; named < board->switch_count && index >= board->switches[named].value_count; named++) {
        index -= board->switches[named].value_count;
    }
    *switches = (uint16_t)(named < board->switch_count
                               ? with_value(*switches, &board->switches[named], index)
                               : (uint16_t)(*switches ^ 1 << index));
    add_text(k, "ab\rc\n\a");
    add_keys(k, MOVE_PRESS, 0, 'a');
    add_keys(k, MOVE_PRESS, 0, 'c');
    add_keys(k, MOVE_PRESS, 0, KEY_UP);
}

/* The first step only sets the scene, and is no part of the word's path. */
static void survey_word(maker *k, int word) {
    add_text(k, "one\r\ntwo\r\nthree\b\b");
    add_value(k, MOVE_PAUSE, 0);
    add_word(k, word);
    add_text(k, "%+");
    add_value(k, MOVE_PAUSE, 0);
    add_word(k, word);
    add_text(k, "+%");
}

/* A stalled printer shows the levels for XOFF and XON, whatever the firmware's speed. */
static void survey_flow_control(maker *k) {
    add_value(k, MOVE_PRINTER, 1);
    add_value(k, MOVE_FEED, 425);
    for (int second = 0; second < 40; second++) {
        add_value(k, MOVE_WAIT, 10);
    }
}

static void survey_keys(maker *k, int index) {
    if (index == sizeof modifiers) {
        add_keys(k, MOVE_HOLD, KEY_REPEAT, 'a');
        add_keys(k, MOVE_HOLD, 0, KEY_BREAK);
        add_value(k, MOVE_DAMAGED, 'a');
        add_value(k, MOVE_BREAK, 0);
        survey_flow_control(k);
        return;
    }
    bool locks = modifiers[index] == KEY_CAP_LOCK;
    if (locks) {
        add_keys(k, MOVE_PRESS, 0, KEY_CAP_LOCK);
    }
    for (int key = 0; key < 256; key++) {
        if (key_exists(k->g->usual.keyboard, key) && (key < KEY_LEFT_SHIFT || key == KEY_BREAK)) {
            add_keys(k, MOVE_PRESS, locks ? 0 : modifiers[index], key);
        }
    }
}

/* The first word of the class numbered `*number`, or -1 with the classes taken off `*number`. */
static int find_class(const generator *g, int *number) {
    for (int word = 0; word < WORD_COUNT; word++) {
        int first = 0;
        while (g->words[first].path != g->words[word].path) {
            first++;
        }
        if (first == word && (*number)-- == 0) {
            return word;
        }
    }
    return -1;
}

static int count_classes(const generator *g) {
    int number = WORD_COUNT;
    find_class(g, &number);
    return WORD_COUNT - number;
}

/* The usual switches, and then each of two values flipped. Returns how many settings there are. */
static int find_setting(const generator *g, int number, uint16_t *switches) {
    int count = 1;
    for (int i = 0; i < g->board->switch_count; i++) {
        if (g->board->switches[i].value_count == 2 && count++ == number) {
            *switches ^= g->board->switches[i].mask;
        }
    }
    return count;
}

static int find_addressing(const generator *g) {
    for (int word = 0; word < WORD_COUNT; word++) {
        if (g->words[word].addresses) {
            return word;
        }
    }
    return -1;
}

/* One class under one setting, from each corner and from inside. Filling the screen takes long, so
 * only the usual setting gets a full one, and erasing begins where it takes least away. */
static void survey_edges(maker *k, int index) {
    int classes = count_classes(k->g), number = index % classes, setting = index / classes;
    int word = find_class(k->g, &number), addressing = find_addressing(k->g);
    int bottom = k->rows - 1, right = k->columns - 1;
    const int places[][2] = {
        {bottom, right}, {bottom, 0}, {bottom / 2, right - 7}, {0, right}, {0, 0}};
    find_setting(k->g, setting, &k->out->setup.switches);
    add_lines(k, k->rows, setting == 0 ? k->columns : 2);
    for (size_t i = 0; i < sizeof places / sizeof *places; i++) {
        add_address(k, addressing, places[i][0], places[i][1]);
        add_word(k, word);
        add_text(k, k->g->words[word].addresses ? "%+" : "");
        add_value(k, MOVE_PAUSE, 0);
    }
}

static const board_memory *find_memory(const board_description *board, board_memory_kind kind) {
    for (int i = 0; i < board->memory_count; i++) {
        if (board->memories[i].kind == (int)kind) {
            return &board->memories[i];
        }
    }
    return NULL;
}

static void power_on(maker *k) {
    double usual = k->g->usual.start;
    k->out->setup.start = 0;
    add_value(k, MOVE_WAIT, (int)(10 * (usual < 0 ? BOOT_PATIENCE : usual)));
}

/* A wrong last byte of ROM, and a bit stuck either way at either end of the DRAM. */
static void survey_fault(maker *k, int index) {
    const board_memory *memory = find_memory(k->g->board, index ? MEMORY_4116 : MEMORY_ROM);
    boot_setup *setup = &k->out->setup;
    if (!memory || setup->fault_count == MACHINE_MAX_FAULTS) {
        return;
    }
    uint16_t address = (uint16_t)(memory->at + (index <= 2 ? memory->size - 1 : 0));
    setup->faults[setup->fault_count++] =
        index ? (machine_fault){FAULT_DRAM_BIT, address, (uint8_t)(2 * index - 1), index & 1}
              : (machine_fault){FAULT_ROM_BYTE, address, 0, 1};
    k->out->tests_fault = true;
    power_on(k);
}

int generator_count(const generator *g, trial_stage stage) {
    switch (stage) {
    case STAGE_SWITCHES: return count_switch_values(g->board) + 16;
    case STAGE_WORDS: return g->board->usart.data.present ? WORD_COUNT : 0;
    case STAGE_KEYS: return sizeof modifiers + 1;
    case STAGE_EDGES:
        return find_addressing(g) < 0 ? 0 : count_classes(g) * find_setting(g, 0, NULL);
    case STAGE_FAULTS: return FAULT_TRIALS;
    default: return 1;
    }
}

/* ---- Random trials ---- */

/* Each word's chance is one over the size of its class. -1 where none fits. */
static int pick_word(maker *k, bool addressing) {
    const word_finding *words = k->g->words;
    for (int attempt = 0; attempt < 100 * WORD_COUNT; attempt++) {
        int word = below(k, WORD_COUNT), kin = 0;
        if (addressing && !words[word].addresses) {
            continue;
        }
        for (int other = 0; other < WORD_COUNT; other++) {
            kin += words[other].path == words[word].path;
        }
        if (one_in(k, kin)) {
            return word;
        }
    }
    return -1;
}

/* Often at an edge, or next to it on either side. */
static int pick_coordinate(maker *k, int size) {
    if (one_in(k, 3)) {
        return below(k, one_in(k, 4) ? 128 : size);
    }
    return (one_in(k, 2) ? 0 : size - 1) + (one_in(k, 2) ? 0 : below(k, 3) - 1);
}

static void add_random_word(maker *k, int word) {
    if (word >= 0 && k->g->words[word].addresses) {
        int row = pick_coordinate(k, k->rows);
        add_address(k, word, row, pick_coordinate(k, k->columns));
    } else if (word >= 0) {
        add_word(k, word);
    }
}

static void add_commands(maker *k) {
    add_random_word(k, one_in(k, 3) ? -1 : pick_word(k, true));
    for (int count = 1 + below(k, 3); count > 0; count--) {
        int word = pick_word(k, false);
        for (int times = one_in(k, 10) ? 1 + below(k, 40) : 1; times > 0; times--) {
            add_random_word(k, word);
        }
        add_printable(k, one_in(k, 2) ? 0 : 1 + below(k, 3));
    }
}

static int pick_key(maker *k) {
    int first = one_in(k, 2) ? 0x80 : 0, key;
    do {
        key = first + below(k, 256 - first);
    } while (!key_exists(k->g->usual.keyboard, key));
    return key;
}

static void add_random_keys(maker *k) {
    for (int count = one_in(k, 6) ? 8 : 1; count > 0; count--) {
        int other = one_in(k, 10) ? pick_key(k) : one_in(k, 3) ? modifiers[1 + below(k, 2)] : 0;
        int key = pick_key(k);
        bool repeats = one_in(k, 16);
        other = repeats ? KEY_REPEAT : other;
        add_keys(k, repeats ? MOVE_HOLD : MOVE_PRESS, other == key ? 0 : other, key);
    }
}

/* A switch of many values, such as a speed, is mostly left alone: most of them are slow. */
static uint16_t pick_switches(maker *k, uint16_t switches) {
    const board_description *board = k->g->board;
    if (board->switch_count == 0 || one_in(k, 40)) {
        return (uint16_t)random_next(&k->random);
    }
    for (const board_switch *named = board->switches; named < board->switches + board->switch_count;
         named++) {
        if (one_in(k, named->value_count > 4 ? 16 : 2)) {
            switches = with_value(switches, named, below(k, named->value_count));
        }
    }
    return switches;
}

static void add_rare_step(maker *k) {
    static const int printer_speeds[] = {0, 200, 2000};
    uint16_t usual = k->g->usual.switches;
    switch (below(k, 6)) {
    case 0: add_value(k, MOVE_DAMAGED, below(k, 256)); break;
    case 1: add_value(k, MOVE_BREAK, 0); break;
    case 2: add_value(k, MOVE_FLIP, pick_switches(k, usual) ^ usual); break;
    case 3: add_value(k, MOVE_PRINTER, printer_speeds[below(k, 3)]); break;
    case 4: add_value(k, MOVE_FLOW, one_in(k, 3)); break;
    default:
        add_value(k, MOVE_CTS, 0);
        add_random_keys(k);
        add_value(k, MOVE_CTS, 1);
        break;
    }
}

static void make_random(maker *k) {
    k->out->setup.switches = pick_switches(k, k->out->setup.switches);
    for (int step = 0; step < STEPS_IN_TRIAL; step++) {
        int chance = below(k, 100);
        if (step == 0 ? chance < 50 : chance < 3) {
            add_lines(k, k->rows + below(k, k->rows / 2), k->columns - below(k, 2));
        } else if (chance < 10) {
            add_lines(k, 1 + below(k, k->rows + 8), below(k, 4));
        } else if (chance < 20) {
            add_rare_step(k);
        } else if (chance < 40) {
            add_random_keys(k);
        } else {
            add_commands(k);
        }
        add_value(k, MOVE_PAUSE, 0);
    }
}

void generator_make(const generator *g, trial_stage stage, int index, trial *out) {
    const board_video *video = &g->board->video;
    maker k = {g, out, random_scramble(g->seed) + random_scramble((uint64_t)index + 1),
               video->present && video->rows > 2 ? video->rows : 2,
               video->present && video->columns > 8 ? video->columns : 8};
    out->setup = g->usual;
    out->tests_fault = false;
    out->count = 0;
    switch (stage) {
    case STAGE_POWER_ON: power_on(&k); break;
    case STAGE_SWITCHES: survey_switch(&k, index); break;
    case STAGE_WORDS: survey_word(&k, index); break;
    case STAGE_KEYS: survey_keys(&k, index); break;
    case STAGE_EDGES: survey_edges(&k, index); break;
    case STAGE_FAULTS: survey_fault(&k, index); break;
    default: make_random(&k); break;
    }
}
