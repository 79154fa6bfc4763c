#include "cli/arguments.h"
#include "cli/commands.h"
#include "formats/dump_health.h"
#include "formats/text.h"

#include <sha1.h>
#include <stdio.h>
#include <stdlib.h>
#include <zlib.h>

static void print_field(const char *name, const char *text) {
    char safe[1024];
    text_make_safe(text, safe, sizeof safe);
    printf("%-10s%s\n", name, safe);
}

static void print_sums(const dump *image) {
    char sha1[SHA1_DIGEST_STRING_LENGTH];
    printf("CRC32:    %08lx\n", crc32(0, image->bytes, (uInt)image->size));
    printf("SHA-1:    %s\n", SHA1Data(image->bytes, image->size, sha1));
}

/* Catalogues list a chip by the sums of its own bytes, so those of a larger read are no use. */
static void print_chip(dump *image) {
    enum { SMALLEST_USUAL_CHIP = 2048 };
    size_t chip = dump_chip_size(image);
    char remark[200];
    if (dump_cut_to(image, chip > SMALLEST_USUAL_CHIP ? chip : SMALLEST_USUAL_CHIP, remark,
                    sizeof remark) &&
        *remark) {
        print_field("Remark:", remark);
        print_sums(image);
    }
}

static void describe(const char *path, dump *image) {
    static const char *const kinds[] = {
        [DUMP_BLANK] = "nothing",
        [DUMP_CODE] = "8080 code",
        [DUMP_FONT] = "a font (character generator)",
        [DUMP_UNKNOWN] = "unrecognised data",
    };
    print_field("File:", path);
    print_field("Format:", image->format);
    if (*image->remark) {
        print_field("Remark:", image->remark);
    }
    printf("Size:     %zu bytes\n", image->size);
    if (image->has_address) {
        printf("Address:  %04X to %04zX\n", image->address, image->address + image->size - 1);
    }
    print_sums(image);
    dump_kind kind = dump_kind_of(image);
    print_field("Holds:", kinds[kind]);
    dump_faults faults;
    dump_find_faults(image, &faults);
    for (int i = 0; i < faults.count; i++) {
        print_field("Bad read:", faults.lines[i]);
    }
    if (faults.count == 0) {
        print_field("Read:", "no sign of a fault");
        print_chip(image);
    }
}

int command_info(int argc, char **argv) {
    static const option_group no_options[] = {{0}};
    static const command_spec command = {
        .name = "vdt40c info",
        .introduction =
            "Usage: vdt40c info DUMP...\n\n"
            "Gives a ROM dump's size and checksums, says whether it is code or a font, and looks\n"
            "for the signs of a bad read. A dump is raw binary, Intel HEX, S-records, a hex\n"
            "listing, a C or VHDL byte array, or a zip of these; ARCHIVE.zip:NAME is one file of\n"
            "a zip.\n",
        .groups = no_options,
    };
    operand_list operands;
    int status = EXIT_OK;
    if (!arguments_parse(&command, argc, argv, &operands, &status)) {
        return status;
    }
    if (operands.count == 0) {
        return cli_refuse("name the dump to look at: vdt40c info DUMP");
    }
    dump *image = malloc(sizeof *image);
    if (!image) {
        return cli_refuse("not enough memory");
    }
    status = EXIT_OK;
    for (int i = 0; i < operands.count; i++) {
        failure why;
        if (dump_read(operands.words[i], image, &why)) {
            printf("%s", i ? "\n" : "");
            describe(operands.words[i], image);
        } else {
            status = cli_refuse("%s", why.message);
        }
    }
    free(image);
    return status;
}
