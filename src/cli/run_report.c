#include "cli/run_report.h"

#include "formats/screen_text.h"

#include <cJSON.h>
#include <inttypes.h>

typedef void row_speller(const machine *m, int row, char text[SCREEN_ROW_SIZE]);

static bool write_rows(FILE *out, const char *field, const machine *m, row_speller *spell) {
    int rows = machine_screen_shape(m).rows;
    fprintf(out, "  \"%s\": [", field);
    for (int row = 0; row < rows; row++) {
        char text[SCREEN_ROW_SIZE], quoted[2 * SCREEN_ROW_SIZE + 8];
        spell(m, row, text);
        cJSON *string = cJSON_CreateStringReference(text);
        bool ok = cJSON_PrintPreallocated(string, quoted, sizeof quoted, false);
        cJSON_Delete(string);
        if (!ok) {
            return false;
        }
        fprintf(out, "\n    %s%s", quoted, row + 1 < rows ? "," : "\n  ");
    }
    fputs("],\n", out);
    return true;
}

/* Streamed, since a tree of JSON would need memory in proportion to the run. */
static bool write_hex(FILE *out, const char *field, FILE *bytes_file) {
    if (fflush(bytes_file) != 0 || ferror(bytes_file) || fseek(bytes_file, 0, SEEK_SET) != 0) {
        return false;
    }
    fprintf(out, "  \"%s\": \"", field);
    for (int byte; (byte = getc(bytes_file)) != EOF;) {
        putc("0123456789abcdef"[byte >> 4], out);
        putc("0123456789abcdef"[byte & 15], out);
    }
    fputs("\",\n", out);
    return !ferror(bytes_file);
}

static void write_cursor(FILE *out, const machine *m) {
    int row, column;
    if (machine_screen_cursor(m, &row, &column)) {
        fprintf(out, "  \"cursor\": {\"row\": %d, \"column\": %d},\n", row + 1, column + 1);
    } else {
        fputs("  \"cursor\": null,\n", out);
    }
}

bool run_report_write(FILE *out, const machine *m, FILE *sent, FILE *printed) {
    fputs("{\n", out);
    if (!write_rows(out, "screen", m, screen_row_text) ||
        !write_rows(out, "reverse", m, screen_row_reverse)) {
        return false;
    }
    write_cursor(out, m);
    if (!write_hex(out, "sent", sent) || !write_hex(out, "printed", printed)) {
        return false;
    }
    machine_status status = machine_get_status(m);
    fprintf(out,
            "  \"bells\": %" PRId64 ",\n  \"frames\": %" PRId64 ",\n  \"t_states\": %" PRId64
            ",\n  \"seconds\": %.9f\n}\n",
            status.bells, status.frames, machine_t_states(m), machine_seconds(m, machine_now(m)));
    return true;
}
