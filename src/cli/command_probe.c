#include "cli/commands.h"
#include "cli/output_checks.h"
#include "formats/dump_health.h"
#include "formats/text.h"
#include "workbench/probe/probe.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { OUTPUT, LOAD, CHARGEN, SHEET };

typedef struct job {
    const char *output, *chargen, *sheet;
    long load;
    operand_list dumps;
    dump program, part, font;
    font_layout layout;
    char default_sheet[PATH_MAX];
} job;

static bool take(void *context, int id, const char *value, failure *why) {
    job *j = context;
    switch (id) {
    case OUTPUT: j->output = value; break;
    case CHARGEN: j->chargen = value; break;
    case SHEET: j->sheet = value; break;
    default:
        return text_to_hex(value, 0, 0xFFFF, &j->load) ||
               failed(why, "'%s' is not a hex address from 0000 to FFFF", value);
    }
    return true;
}

static bool check_outputs(job *j, failure *why) {
    if (j->sheet && !j->chargen) {
        return failed(why, "--sheet draws the font of --chargen, which is not given");
    }
    if (j->chargen && !j->sheet && strcmp(j->output, "-") != 0 &&
        strncmp(j->output, "/dev/", 5) != 0) {
        const char *dot = strrchr(j->output, '.');
        int stem = (int)(dot && !strchr(dot, '/') ? (size_t)(dot - j->output) : strlen(j->output));
        snprintf(j->default_sheet, sizeof j->default_sheet, "%.*s-glyphs.png", stem, j->output);
        j->sheet = j->default_sheet;
    }
    const char *outputs[] = {j->output, j->sheet};
    bool ok = outputs_spare(outputs, 2, j->chargen, why);
    for (int i = 0; ok && i < j->dumps.count; i++) {
        ok = outputs_spare(outputs, 2, j->dumps.words[i], why);
    }
    return ok && outputs_are_writable(outputs, 2, why);
}

static void warn_of_faults(const char *path, const dump *image) {
    dump_faults faults;
    dump_find_faults(image, &faults);
    if (*image->remark) {
        cli_say("%s", image->remark);
    }
    for (int i = 0; i < faults.count; i++) {
        cli_say("%s may be a bad read: %s", path, faults.lines[i]);
    }
}

static bool read_part(job *j, const char *path, failure *why) {
    if (!dump_read(path, &j->part, why)) {
        return false;
    }
    dump_kind kind = dump_kind_of(&j->part);
    if (kind == DUMP_BLANK && j->dumps.count == 1) {
        return failed(why, "%s is blank: every byte is %02X, so read the chip again", path,
                      j->part.bytes[0]);
    }
    if (kind == DUMP_FONT && j->dumps.count == 1 && j->load < 0) {
        return failed(
            why, "%s is a font, not a program: give it as --chargen (or insist with --load)", path);
    }
    warn_of_faults(path, &j->part);
    return true;
}

/* Parts follow each other, but for those that say where they belong. */
static bool read_program(job *j, failure *why) {
    dump *program = &j->program, *part = &j->part;
    memset(program->bytes, 0xFF, sizeof program->bytes);
    for (int i = 0; i < j->dumps.count; i++) {
        char remark[200];
        if (!read_part(j, j->dumps.words[i], why)) {
            return false;
        }
        if (i + 1 < j->dumps.count) {
            dump_cut_to(part, dump_chip_size(part), remark, sizeof remark);
        }
        program->address = i == 0 ? part->address : program->address;
        size_t at = i > 0 && part->address > program->address + program->size
                        ? (size_t)(part->address - program->address)
                        : program->size;
        if (at + part->size > DUMP_MAX_SIZE) {
            return failed(why, "the dumps come to more than the 64 KB that an 8080 addresses");
        }
        memcpy(program->bytes + at, part->bytes, part->size);
        program->size = at + part->size;
    }
    return true;
}

static bool read_font(job *j, failure *why) {
    if (!dump_read_font(j->chargen, &j->font, why)) {
        return false;
    }
    failure cause;
    if (!font_find_layout(&j->font, &j->layout, &cause)) {
        return failed(why, "%s: %s; leave out --chargen to use our font", j->chargen,
                      cause.message);
    }
    warn_of_faults(j->chargen, &j->font);
    png_picture sheet = {0};
    bool ok = !j->sheet || (font_draw_sheet(&j->font, &j->layout.chargen, &sheet, why) &&
                            png_file_write(j->sheet, &sheet, why));
    free(sheet.pixels);
    return ok;
}

/* How the board file names a dump: alone where it lies beside it, else in full. NULL where the
 * name would not be read back as it is. */
static const char *name_for_board(const job *j, const char *dump_path, char full[PATH_MAX]) {
    char beside[PATH_MAX], safe[PATH_MAX];
    if (!dump_path || strncmp(dump_path, "/dev/", 5) == 0 || !realpath(dump_path, full)) {
        return NULL;
    }
    const char *name = strrchr(full, '/') + 1;
    file_beside(j->output, name, beside, sizeof beside);
    name = file_is_same(beside, full) ? name : full;
    text_make_safe(name, safe, sizeof safe);
    size_t length = strlen(name);
    bool is_plain = strcmp(name, safe) == 0 && !strpbrk(name, ";|#\"'") && length < 150 &&
                    name[0] != ' ' && name[length - 1] != ' ';
    return is_plain ? name : NULL;
}

static void show_progress(void *context, int done, int total) {
    (void)context;
    cli_progress("probing", done, total);
}

static bool run(job *j, failure *why) {
    if (!check_outputs(j, why) || !read_program(j, why) || (j->chargen && !read_font(j, why))) {
        return false;
    }
    char rom_path[PATH_MAX], font_path[PATH_MAX];
    probe_request request = {
        .program = &j->program,
        .load = (int)j->load,
        .font = j->chargen ? &j->layout : NULL,
        .rom_file = name_for_board(j, j->dumps.count == 1 ? j->dumps.words[0] : NULL, rom_path),
        .font_file = name_for_board(j, j->chargen, font_path),
        .progress = show_progress,
    };
    probe_result result;
    if (!probe_dump(&request, &result, why)) {
        return false;
    }
    bool ok = file_write(j->output, result.board, strlen(result.board), why);
    if (ok && strcmp(j->output, "-") != 0) {
        fputs(result.summary, stderr);
        if (j->sheet) {
            cli_say("drew the font in %s", j->sheet);
        }
        cli_say(
            result.answers
                ? "wrote %s; run it with: vdt40c --board %s%s"
                : "wrote %s, but got no answer on it (see docs/your-board.md): vdt40c --board %s%s",
            j->output, j->output, request.rom_file ? "" : " --rom DUMP");
    }
    probe_result_free(&result);
    return ok;
}

int command_probe(int argc, char **argv) {
    static const option_spec options[] = {
        {"output", "BOARD", "the board file to write; - or none is standard output", OUTPUT, 'o',
         false},
        {"load", "HEX", "the address of the first byte, instead of finding it", LOAD, 0, false},
        {"chargen", "FILE", "a dump of the character generator, to find its layout", CHARGEN, 0,
         false},
        {"sheet", "FILE", "the picture of its glyphs, instead of BOARD-glyphs.png", SHEET, 0,
         false},
        {0},
    };
    job *j = calloc(1, sizeof *j);
    if (!j) {
        return cli_refuse("not enough memory");
    }
    j->output = "-";
    j->load = -1;
    const option_group groups[] = {{"Options", options, take, j}, {0}};
    const command_spec command = {
        .name = "vdt40c probe",
        .introduction = "Usage: vdt40c probe DUMP... [--load HEX] [--chargen FILE] -o BOARD\n\n"
                        "Runs an unknown 8080 ROM, works out the board that it expects, and tries "
                        "that board by\n"
                        "sending it text. Several dumps are the parts of one program, in order.\n\n"
                        "  vdt40c probe program.bin --chargen font.bin -o mine.ini\n"
                        "  vdt40c --board mine.ini\n",
        .groups = groups,
    };
    int status = EXIT_OK;
    failure why;
    if (arguments_parse(&command, argc, argv, &j->dumps, &status)) {
        status = j->dumps.count == 0
                     ? cli_refuse("name the dump to probe: vdt40c probe DUMP -o BOARD")
                 : run(j, &why) ? EXIT_OK
                                : cli_refuse("%s", why.message);
    }
    free(j);
    return status;
}
