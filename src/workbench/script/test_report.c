#include "workbench/script/test_report.h"

#include "formats/text.h"
#include "workbench/compose.h"
#include "workbench/rig/quoting.h"

#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { PART_COUNT = 2, SLUG_SIZE = 72 };

static const char *const part_names[PART_COUNT] = {"documented", "inferred"};

static int total_of(const test_tally *tally) {
    return tally->verdicts[TEST_PASSED] + tally->verdicts[TEST_FAILED] +
           tally->verdicts[TEST_SKIPPED];
}

static test_tally sum_of(const test_report *report) {
    test_tally sum = report->parts[0].tally;
    sum.seconds += report->parts[1].tally.seconds;
    for (int verdict = 0; verdict <= TEST_SKIPPED; verdict++) {
        sum.verdicts[verdict] += report->parts[1].tally.verdicts[verdict];
    }
    return sum;
}

bool test_report_begin(test_report *report, int planned, failure *why) {
    for (struct report_part *part = report->parts; part < report->parts + PART_COUNT; part++) {
        part->cases = open_memstream(&part->text, &part->size);
        if (!part->cases) {
            return failed(why, "not enough memory for the report");
        }
    }
    report->planned = planned;
    fprintf(report->tap, "TAP version 13\n1..%d\n", planned);
    return true;
}

void test_report_free(test_report *report) {
    for (struct report_part *part = report->parts; part < report->parts + PART_COUNT; part++) {
        if (part->cases) {
            fclose(part->cases);
            free(part->text);
        }
    }
}

/* ---- Pictures ---- */

static void make_slug(const char *title, char slug[SLUG_SIZE]) {
    size_t length = 0;
    for (; *title && length < SLUG_SIZE - 1; title++) {
        if (isalnum((unsigned char)*title)) {
            slug[length++] = (char)tolower((unsigned char)*title);
        } else if (length > 0 && slug[length - 1] != '-') {
            slug[length++] = '-';
        }
    }
    slug[length - (length > 0 && slug[length - 1] == '-')] = '\0';
}

/* `note` gets a line that says where it is, or why it is not. */
static void save_picture(const char *folder, int number, const suite_test *test,
                         const png_picture *picture, char *note, size_t size) {
    char slug[SLUG_SIZE], path[PATH_MAX];
    make_slug(test->name, slug);
    snprintf(path, sizeof path, "%s/%d-%s.png", folder, number, slug);
    mkdir(folder, 0777); /* where this fails, so does the writing, which says why */
    failure line;
    if (png_file_write(path, picture, &line)) {
        failure_set(&line, "picture: %s", path);
    }
    text_make_safe(line.message, note, size);
}

/* ---- TAP ---- */

static void write_tap_text(FILE *out, const char *text) {
    for (; *text && *text != '\n'; text++) {
        fprintf(out, *text == '#' || *text == '\\' ? "\\%c" : "%c", *text);
    }
}

static void write_tap(FILE *out, int number, const suite_test *test, const test_result *result) {
    fprintf(out, "%s %d - ", result->verdict == TEST_FAILED ? "not ok" : "ok", number);
    write_tap_text(out, test->title);
    fputs(test->inferred ? " (inferred)" : "", out);
    if (result->verdict == TEST_SKIPPED) {
        fputs(" # SKIP ", out);
        write_tap_text(out, result->report);
    }
    fputc('\n', out);
    quote_lines(out, "#   ", result->remarks);
    if (result->verdict == TEST_FAILED) {
        quote_lines(out, "#   ", result->report);
    }
}

test_tally test_report_end(test_report *report) {
    test_tally sum = sum_of(report);
    for (int i = 0; i < PART_COUNT; i++) {
        const int *verdicts = report->parts[i].tally.verdicts;
        if (total_of(&report->parts[i].tally) > 0) {
            fprintf(report->tap, "# %s: %d passed, %d failed, %d skipped\n", part_names[i],
                    verdicts[TEST_PASSED], verdicts[TEST_FAILED], verdicts[TEST_SKIPPED]);
        }
    }
    if (total_of(&sum) < report->planned) {
        fprintf(report->tap, "Bail out! %d of %d tests were not run\n",
                report->planned - total_of(&sum), report->planned);
    }
    return sum;
}

/* ---- JUnit ---- */

static void write_xml_text(FILE *out, const char *text, size_t length) {
    while (length > 0) {
        const char *start = text;
        uint32_t point = text_take_utf8(&text);
        size_t size = (size_t)(text - start);
        if (point < 0x80 && strchr("<>&\"", (int)point)) {
            fprintf(out, "&#%d;", (int)point);
        } else if (point == 0xFFFE || point == 0xFFFF) {
            fputc('?', out);
        } else {
            fwrite(start, 1, size, out);
        }
        length -= size;
    }
}

static void write_case(FILE *out, const suite_test *test, const test_result *result,
                       const char *picture_note) {
    fputs("    <testcase classname=\"", out);
    write_xml_text(out, test->title, (size_t)(test->name - test->title) - 2);
    fputs("\" name=\"", out);
    write_xml_text(out, test->name, strlen(test->name));
    fprintf(out, "\" time=\"%.3f\">", result->seconds);
    if (result->verdict != TEST_PASSED) {
        const char *element = result->verdict == TEST_FAILED ? "failure" : "skipped";
        fprintf(out, "<%s message=\"", element);
        write_xml_text(out, result->report, strcspn(result->report, "\n"));
        fputs("\">", out);
        write_xml_text(out, result->report, strlen(result->report));
        write_xml_text(out, picture_note, strlen(picture_note));
        fprintf(out, "</%s>", element);
    }
    if (*result->remarks) {
        fputs("<system-out>", out);
        write_xml_text(out, result->remarks, strlen(result->remarks));
        fputs("</system-out>", out);
    }
    fputs("</testcase>\n", out);
}

static void write_totals(FILE *out, const test_tally *tally) {
    fprintf(out, " tests=\"%d\" failures=\"%d\" errors=\"0\" skipped=\"%d\" time=\"%.3f\">\n",
            total_of(tally), tally->verdicts[TEST_FAILED], tally->verdicts[TEST_SKIPPED],
            tally->seconds);
}

static void write_junit(FILE *out, const void *context) {
    const test_report *report = context;
    test_tally sum = sum_of(report);
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"vdt40c\"", out);
    write_totals(out, &sum);
    for (int i = 0; i < PART_COUNT; i++) {
        const struct report_part *part = &report->parts[i];
        if (total_of(&part->tally) > 0) {
            fflush(part->cases);
            fprintf(out, "  <testsuite name=\"%s\"", part_names[i]);
            write_totals(out, &part->tally);
            fprintf(out, "%s  </testsuite>\n", part->text);
        }
    }
    fputs("</testsuites>\n", out);
}

bool test_report_save_junit(test_report *report, const char *path, failure *why) {
    return compose_file(path, write_junit, report, why);
}

void test_report_add(void *context, int number, const suite_test *test, const test_result *result) {
    test_report *report = context;
    struct report_part *part = &report->parts[test->inferred];
    char picture_note[sizeof(failure)] = "";
    if (result->picture.pixels && result->verdict == TEST_FAILED && report->pictures) {
        save_picture(report->pictures, number, test, &result->picture, picture_note,
                     sizeof picture_note);
    }
    if (test->inferred && total_of(&part->tally) == 0) {
        fputs("# What follows is inferred: the manual does not say so.\n", report->tap);
    }
    part->tally.verdicts[result->verdict]++;
    part->tally.seconds += result->seconds;
    write_tap(report->tap, number, test, result);
    quote_lines(report->tap, "#   ", picture_note);
    fflush(report->tap);
    write_case(part->cases, test, result, picture_note);
}
