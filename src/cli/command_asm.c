#include "cli/arguments.h"
#include "cli/commands.h"
#include "cli/output_checks.h"
#include "workbench/assembler/assembler.h"
#include "workbench/font_compiler.h"

#include <string.h>

enum { MAX_DEFINES = 64 };
enum { OUTPUT_IMAGE, OUTPUT_MAP, OUTPUT_LISTING, OUTPUT_COUNT, DEFINE = OUTPUT_COUNT, FONT };

typedef struct asm_options {
    const char *outputs[OUTPUT_COUNT];
    const char *defines[MAX_DEFINES + 1];
    int define_count;
    bool font;
} asm_options;

static const option_spec specs[] = {
    {"output", "IMAGE", "write the binary image here", OUTPUT_IMAGE, 'o', false},
    {"define", "NAME[=VALUE]", "define a constant, 1 by default; repeatable", DEFINE, 'D', false},
    {"map", "FILE", "write symbols and source lines; tools find X.map beside X.bin", OUTPUT_MAP, 0,
     false},
    {"listing", "FILE", "write the source with its addresses and bytes", OUTPUT_LISTING, 0, false},
    {"font", NULL, "SOURCE is a font drawn as text", FONT, 0, false},
    {0},
};

static bool take_option(void *context, int id, const char *value, failure *why) {
    asm_options *options = context;
    if (id == FONT) {
        options->font = true;
    } else if (id != DEFINE) {
        options->outputs[id] = value;
    } else if (options->define_count < MAX_DEFINES) {
        options->defines[options->define_count++] = value;
    } else {
        return failed(why, "there is room for %d", MAX_DEFINES);
    }
    return true;
}

static bool check_outputs(const asm_options *options, char *const *sources, int source_count,
                          failure *why) {
    for (int i = 0; i < source_count; i++) {
        if (!outputs_spare(options->outputs, OUTPUT_COUNT, sources[i], why)) {
            return false;
        }
    }
    return outputs_are_writable(options->outputs, OUTPUT_COUNT, why);
}

static bool make_font(const asm_options *options, char *source, failure *why) {
    if (options->outputs[OUTPUT_MAP] || options->outputs[OUTPUT_LISTING] || options->define_count) {
        return failed(why, "--map, --listing and -D do not apply to --font");
    }
    uint8_t image[FONT_IMAGE_SIZE];
    return font_compile_file(source, image, why) && check_outputs(options, &source, 1, why) &&
           file_write(options->outputs[OUTPUT_IMAGE], image, sizeof image, why);
}

static bool make_program(const asm_options *options, const char *source, failure *why) {
    const char *map = options->outputs[OUTPUT_MAP], *listing = options->outputs[OUTPUT_LISTING];
    assembler_request request = {
        .path = source, .defines = options->defines, .wants_listing = listing != NULL};
    assembly done;
    if (!assemble(&request, &done, why)) {
        return false;
    }
    bool ok = check_outputs(options, done.map.files, done.map.file_count, why) &&
              file_write(options->outputs[OUTPUT_IMAGE], done.image.data, done.image.size, why) &&
              (!map || source_map_save(&done.map, map, why)) &&
              (!listing || file_write(listing, done.listing, strlen(done.listing), why));
    assembly_free(&done);
    return ok;
}

int command_asm(int argc, char **argv) {
    asm_options options = {0};
    const option_group groups[] = {{"Options", specs, take_option, &options}, {0}};
    const command_spec command = {
        "vdt40c asm",
        "Usage: vdt40c asm SOURCE -o IMAGE [OPTIONS]\n"
        "Assembles 8080 source with Intel's mnemonics, or compiles a font.\n\n"
        "  vdt40c asm main.asm -o mine.bin --map mine.map\n"
        "  vdt40c asm --font font.txt -o chargen.bin\n",
        groups, NULL};
    operand_list operands;
    int status;
    if (!arguments_parse(&command, argc, argv, &operands, &status)) {
        return status;
    }
    if (operands.count != 1) {
        return cli_refuse("asm takes one source file: vdt40c asm SOURCE -o IMAGE");
    }
    if (!options.outputs[OUTPUT_IMAGE]) {
        return cli_refuse("asm needs -o IMAGE, the file to write");
    }
    failure why;
    bool ok = options.font ? make_font(&options, operands.words[0], &why)
                           : make_program(&options, operands.words[0], &why);
    return ok ? EXIT_OK : cli_refuse("%s", why.message);
}
