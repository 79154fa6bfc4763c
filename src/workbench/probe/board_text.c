/* The sections of the CPU, the memory, the chips and the picture. */
#include "workbench/probe/board_text.h"

#include "formats/board_file.h"
#include "workbench/probe/chips.h"

#include <stdarg.h>
#include <string.h>

enum { BASIS_COLUMN = 27, DRAM_PAGES = 64, DOT_CLOCK_UNIT = 614400 };

static const basis usual = {GUESSED, "no code shows it; this is the VDT 40C's"};

void write_fact(FILE *out, const char *key, basis why, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int length = fprintf(out, "%s = ", key) + vfprintf(out, format, arguments);
    va_end(arguments);
    fprintf(out, "%*s | ", length < BASIS_COLUMN ? BASIS_COLUMN - length : 0, "");
    if (why.confidence == GUESSED) {
        fprintf(out, "guessed: %s\n", why.why);
    } else {
        fprintf(out, "probed %d%%: %s\n", why.confidence, why.why);
    }
}

static void write_program(FILE *out, const findings *found, const char *image) {
    const rom_image *rom = &found->rom;
    const wiring *guess = &found->wiring;
    fprintf(out, "\n[cpu]\n");
    write_fact(out, "crystal", usual, "18432000");
    write_fact(out, "divider", usual, "9");
    write_fact(out, "reset",
               found->verdict.works ? (basis){90, "started here, it answers"}
                                    : (basis){GUESSED, "where it gets furthest"},
               "%04X", guess->entry);
    write_fact(out, "open_bus",
               guess->open_bus == 0xFF ? (basis){GUESSED, "undriven TTL inputs read high"}
                                       : (basis){70, "with FF it does not answer"},
               "%02X", guess->open_bus);
    char why[NOTE_SIZE];
    snprintf(why, sizeof why, "%s%d of its %d jumps and calls then reach its own instructions",
             found->load_basis.why, found->load.fitting, found->load.jumps);
    fprintf(out, "\n[rom program]\n");
    write_fact(out, "at", (basis){found->load_basis.confidence, why}, "%04X", rom->base);
    write_fact(out, "size", (basis){95, "the dump, without copies or padding"}, "%d", rom->size);
    if (image) {
        fprintf(out, "image = %s\n", image);
    }
}

typedef enum page_kind { PAGE_TAKEN, PAGE_USED, PAGE_SPARE } page_kind;

static page_kind kind_of(const findings *found, int page) {
    if (found->is_device[page] ||
        (rom_holds(&found->rom, page << 8) && rom_holds(&found->rom, page << 8 | 0xFF))) {
        return PAGE_TAKEN;
    }
    /* No RAM chip that such boards use is smaller than 1 KB. */
    bool used = false;
    for (int other = page & ~3; other <= (page | 3); other++) {
        used |= found->is_ram[other];
    }
    return used ? PAGE_USED : PAGE_SPARE;
}

static int run_length(const findings *found, int page) {
    int length = 1;
    while (page + length < PAGE_COUNT && kind_of(found, page + length) == kind_of(found, page)) {
        length++;
    }
    return length;
}

/* The first page of 16 KB that hold a screen which could refresh them, or -1. */
static int dram_page(const findings *found) {
    const screen_findings *screen = &found->screen;
    bool refreshes = screen->from_typing && screen->columns == 80 && screen->rows == 24 &&
                     (screen->stride == 128 || screen->stride == screen->columns);
    for (int page = 0; refreshes && page < PAGE_COUNT; page += run_length(found, page)) {
        if (kind_of(found, page) == PAGE_USED && run_length(found, page) == DRAM_PAGES &&
            screen->base >> 8 >= page && screen->base >> 8 < page + DRAM_PAGES) {
            return page;
        }
    }
    return -1;
}

static void write_ram(FILE *out, const findings *found, int page, int pages, page_kind kind) {
    basis why = kind == PAGE_USED
                    ? (basis){85, "the firmware writes and reads it"}
                    : (basis){GUESSED, "room for programs; remove it if there is none"};
    fprintf(out, "\n[ram %s_%04X]\n", kind == PAGE_USED ? "at" : "spare", page << 8);
    write_fact(out, "at", why, "%04X", page << 8);
    write_fact(out, "size", kind == PAGE_USED ? (basis){70, "as far as it is used"} : why, "%d",
               pages << 8);
    const screen_findings *screen = &found->screen;
    if (screen->present && !screen->is_cleared && screen->base >> 8 >= page &&
        screen->base >> 8 < page + pages) {
        write_fact(out, "fill", (basis){GUESSED, "blanks, since the firmware clears no screen"},
                   "20");
    } else if (page == dram_page(found)) {
        write_fact(out, "chips", (basis){GUESSED, "16 KB that hold the screen, as in the VDT 40C"},
                   "4116");
        write_fact(out, "row_lines", (basis){GUESSED, "so that the picture refreshes every row"},
                   found->screen.stride == 128 ? "00BF" : "007F");
    } else if (found->reads_junk || kind == PAGE_SPARE) {
        write_fact(out, "fill", (basis){GUESSED, "what it held in the trials"}, "FF");
    }
}

/* A terminal uses all the RAM that it has. A monitor leaves most of it to its user. */
static void write_memory(FILE *out, const findings *found) {
    bool is_terminal =
        found->screen.from_typing && found->screen.way == LINE && found->verdict.replies[KEYS].sent;
    int count = 1;
    for (page_kind kind = PAGE_USED; kind <= (is_terminal ? PAGE_USED : PAGE_SPARE); kind++) {
        for (int page = 0; page < PAGE_COUNT; page += run_length(found, page)) {
            if (kind_of(found, page) == kind && count++ < BOARD_MAX_MEMORIES) {
                write_ram(out, found, page, run_length(found, page), kind);
            }
        }
    }
}

static void write_clock(FILE *out, const char *key, const findings *found, int counter) {
    const clock_findings *clocks = &found->clocks;
    if (counter < 0) {
        char why[NOTE_SIZE];
        snprintf(why, sizeof why, "no code shows it; this makes %d baud", clocks->baud);
        write_fact(out, key, (basis){GUESSED, why}, "%d",
                   clocks->baud * usart_clock_factor(&found->wiring.usart));
    } else {
        write_fact(out, key,
                   clocks->by_switches
                       ? (basis){80, "switches choose its count from standard speeds"}
                       : (basis){60, "its count gives a standard speed"},
                   "timer.out%d", counter);
    }
}

static void write_usart(FILE *out, const findings *found) {
    const usart_wiring *usart = &found->wiring.usart;
    const channel *line = &found->wiring.channels[LINE];
    char why[NOTE_SIZE];
    fprintf(out, "\n[usart]\n");
    snprintf(why, sizeof why, "read at %04X once RxRDY is on",
             found->verdict.replies[LINE].read_by);
    write_fact(out, "data",
               line->present ? (basis){95, why}
               : found->verdict.replies[KEYS].sent
                   ? (basis){90, "keys are written here"}
                   : (basis){GUESSED, "beside the control register"},
               "%s", place_name(usart->data).text);
    snprintf(why, sizeof why, "an 8251's mode word %02X and command %02X are written by %04X%s",
             usart->mode, usart->command, usart->set_up_by,
             usart->seen_running ? "" : ", which did not run");
    write_fact(out, "control",
               usart->set_up ? (basis){line->present         ? 99
                                       : usart->seen_running ? 80
                                                             : 60,
                                       why}
                             : (basis){70, "bit 1 is polled for received data, as an 8251's RxRDY"},
               "%s", place_name(usart->control).text);
    write_clock(out, "tx_clock", found, found->clocks.tx_counter);
    write_clock(out, "rx_clock", found, found->clocks.rx_counter);
    if (!usart->set_up) {
        write_fact(out, "preset", (basis){GUESSED, "this ROM does not set it up at its start"},
                   "4E 37");
    }
}

static void write_timer(FILE *out, const findings *found) {
    const timer_wiring *timer = &found->wiring.timer;
    char why[NOTE_SIZE], registers[32];
    int length =
        snprintf(registers, sizeof registers, "%s", place_name(timer_counter_place(timer, 0)).text);
    for (int i = 1; i <= 3; i++) {
        length += snprintf(registers + length, sizeof registers - (size_t)length, "%s",
                           strchr(place_name(timer_counter_place(timer, i)).text, ' '));
    }
    snprintf(why, sizeof why, "8253 control words from %04X on, and counts to match",
             timer->set_up_by);
    fprintf(out, "\n[timer]\n");
    write_fact(out, "registers", (basis){90, why}, "%s", registers);
    basis rate = found->clocks.by_switches ? (basis){75, "it makes the counts standard speeds"}
                 : found->clocks.tx_counter >= 0
                     ? (basis){GUESSED, "it makes the count a standard speed"}
                     : (basis){GUESSED, "the CPU's clock"};
    for (int i = 0; i < 3; i++) {
        char key[] = {'c', 'l', 'o', 'c', 'k', (char)('0' + i), 0};
        write_fact(out, key, rate, "%d", found->clocks.hertz);
    }
}

static int at_least(int least, int value) {
    return value > least ? value : least;
}

static void write_raster(FILE *out, const findings *found) {
    const screen_findings *screen = &found->screen;
    const board_chargen *font = &found->font.chargen;
    int width = at_least(6, font->dots + 1);
    int height = at_least(10, font->lines + (font->lines < BOARD_MAX_CELL));
    int line_dots = at_least(630, screen->columns * width * 21 / 16);
    int frame_lines = at_least(312, screen->rows * height + 32);
    int dot_clock =
        (50 * line_dots * frame_lines + DOT_CLOCK_UNIT / 2) / DOT_CLOCK_UNIT * DOT_CLOCK_UNIT;
    basis cell = {GUESSED, "room for a glyph"}, raster = {GUESSED, "a television monitor at 50 Hz"};
    write_fact(out, "cell_width", cell, "%d", width);
    write_fact(out, "cell_height", cell, "%d", height);
    write_fact(out, "dot_clock", raster, "%d", dot_clock);
    write_fact(out, "line_dots", raster, "%d", line_dots);
    write_fact(out, "frame_lines", raster, "%d", frame_lines);
    if (dram_page(found) >= 0) {
        write_fact(out, "wait", usual, "slot");
        write_fact(out, "refresh", usual, "always");
    }
}

static void write_marks(FILE *out, const screen_findings *screen) {
    if (screen->attribute == ATTRIBUTE_NONE && !screen->text_bit && screen->blank < 0x80) {
        write_fact(out, "attribute", (basis){GUESSED, "the usual use of bit 7"}, "reverse");
    } else if (screen->attribute != ATTRIBUTE_NONE) {
        bool reverse = screen->attribute == ATTRIBUTE_REVERSE;
        write_fact(out, "attribute",
                   (basis){85, reverse ? "a command turns bit 7 of the text over"
                                       : "bit 7 is turned over where the next character will go"},
                   reverse ? "reverse" : "cursor");
        write_fact(out, "attribute_level", (basis){85, "plain text has the other"}, "%d",
                   !screen->text_bit);
    }
    if ((screen->blank & 0x7F) != ' ') {
        write_fact(out, "blank", (basis){85, "the screen is cleared with it"}, "%02X",
                   screen->blank);
    }
    if (screen->cursor != CURSOR_NONE) {
        write_fact(out, "cursor", (basis){95, "latches follow the next character"},
                   screen->cursor == CURSOR_POSITION ? "position" : "address");
    }
}

static void write_video(FILE *out, const findings *found) {
    const screen_findings *screen = &found->screen;
    fprintf(out, "\n[video]\n");
    write_fact(out, "base",
               screen->from_typing ? (basis){95, "typed text lands from here on"}
                                   : (basis){60, "blanks or text are put there"},
               "%04X", screen->base);
    write_fact(out, "stride", screen->stride_basis, "%d", screen->stride);
    write_fact(out, "columns", screen->columns_basis, "%d", screen->columns);
    write_fact(out, "rows", screen->rows_basis, "%d", screen->rows);
    write_fact(out, "size",
               screen->from_typing ? (basis){90, "70 lines land within so many bytes"}
                                   : screen->rows_basis,
               "%d", screen->size);
    if (screen->scroll_step) {
        write_fact(out, "scroll_step", (basis){95, "the latch counts in these"}, "%d",
                   screen->scroll_step);
    }
    write_marks(out, screen);
    write_raster(out, found);
}

static void write_font(FILE *out, const font_layout *font, const char *image) {
    const board_chargen *layout = &font->chargen;
    char why[NOTE_SIZE], bits[2 * sizeof layout->bits] = "";
    snprintf(why, sizeof why, "its letters are then %d%% like ours", font->likeness);
    basis shape = {font->likeness > 70 ? 95 : 60, why}, use = {90, "what its glyphs use"};
    for (size_t i = 0; i < (size_t)layout->dots; i++) {
        bits[2 * i] = (char)('0' + layout->bits[i]);
        bits[2 * i + 1] = i + 1 < (size_t)layout->dots ? ' ' : '\0';
    }
    fprintf(out, "\n[chargen]\n");
    if (image) {
        fprintf(out, "image = %s\n", image);
    }
    write_fact(out, "glyphs", shape, "%d", layout->glyphs);
    write_fact(out, "glyph_step", shape, "%d", layout->glyph_step);
    write_fact(out, "line_step", shape, "%d", layout->line_step);
    write_fact(out, "bits", shape, "%s", bits);
    write_fact(out, "offset", use, "%d", layout->offset);
    write_fact(out, "lines", use, "%d", layout->lines);
    write_fact(out, "lit", (basis){95, "the space has the other level"}, "%d", layout->lit);
    write_fact(out, "top", (basis){GUESSED, "a line above, where the cell has room"}, "%d",
               layout->lines < BOARD_MAX_CELL);
}

void write_board(FILE *out, const findings *found, const char *rom_file, const char *font_file) {
    fprintf(out, "\n[board]\nformat = %d\nname = Probed 8080 board\n", BOARD_FILE_FORMAT);
    write_program(out, found, rom_file);
    write_memory(out, found);
    if (found->wiring.usart.control != NOWHERE) {
        write_usart(out, found);
    }
    if (found->wiring.timer.control != NOWHERE) {
        write_timer(out, found);
    }
    write_ports(out, found);
    write_signals(out, found);
    if (found->screen.present) {
        write_video(out, found);
    }
    if (found->font.chargen.glyphs > 0) {
        write_font(out, &found->font, font_file);
    }
    write_switches(out, found);
}
