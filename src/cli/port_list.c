#include "cli/port_list.h"

#include "formats/text.h"

#include <glob.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

/* A USB device chooses its own names. */
static void put_safely(FILE *out, const char *before, const char *text) {
    char safe[PATH_MAX];
    if (text && *text) {
        text_make_safe(text, safe, sizeof safe);
        fprintf(out, "%s%s", before, safe);
    }
}

static void put_links(FILE *out, const char *device, const char *folder) {
    char pattern[PATH_MAX], target[PATH_MAX];
    snprintf(pattern, sizeof pattern, "%s/*", folder);
    glob_t links = {0};
    glob(pattern, 0, NULL, &links);
    for (size_t i = 0; i < links.gl_pathc; i++) {
        if (realpath(links.gl_pathv[i], target) && strcmp(target, device) == 0) {
            put_safely(out, "    ", links.gl_pathv[i]);
            fputc('\n', out);
        }
    }
    globfree(&links);
}

void port_list_describe(FILE *out, const struct sp_port *port, const char *link_folder) {
    int vendor, product;
    put_safely(out, "", sp_get_port_name(port));
    if (sp_get_port_usb_vid_pid(port, &vendor, &product) == SP_OK) {
        fprintf(out, "  USB %04x:%04x", (unsigned)vendor, (unsigned)product);
        put_safely(out, " ", sp_get_port_usb_manufacturer(port));
        put_safely(out, " ", sp_get_port_usb_product(port));
        put_safely(out, ", serial number ", sp_get_port_usb_serial(port));
    } else {
        fputs(sp_get_port_transport(port) == SP_TRANSPORT_BLUETOOTH ? "  Bluetooth" : "  built in",
              out);
    }
    fputc('\n', out);
    put_links(out, sp_get_port_name(port), link_folder);
}
