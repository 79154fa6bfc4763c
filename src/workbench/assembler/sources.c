#include "formats/text.h"
#include "workbench/assembler/state.h"
#include "workbench/growing.h"

#include <string.h>

enum { MAX_FILES = 256, WORK_OF_A_LINE = 32 };

static void cut_comment(char *line) {
    char *at = line;
    while (*line != '*' && *at && *at != ';') {
        at += token_length(at);
    }
    *at = '\0';
}

bool source_take_line(assembler *a, char line[LINE_SIZE]) {
    source *in = a->source;
    if (!in->next || !*in->next || a->now.ended) {
        return false;
    }
    size_t length = strcspn(in->next, "\n"), kept = length < LINE_SIZE ? length : LINE_SIZE - 1;
    memcpy(line, in->next, kept);
    line[kept] = '\0';
    in->next += length + (in->next[length] == '\n');
    in->at.line += !in->stands_still;
    cut_comment(line);
    if (strlen(line) == LINE_SIZE - 1) {
        return complain_as(a, RANK_FATAL, "a line is longer than %d characters", LINE_SIZE - 2);
    }
    return spend(a, length + WORK_OF_A_LINE);
}

bool source_run(assembler *a, source lines) {
    if (a->depth == MAX_NESTING) {
        return complain_as(a, RANK_FATAL, "includes and macros are nested more than %d deep",
                           MAX_NESTING);
    }
    source *outer = a->source;
    lines.first_condition = a->now.condition_count;
    a->source = &lines;
    a->depth++;
    char line[LINE_SIZE];
    while (source_take_line(a, line)) {
        statements_run(a, line);
    }
    conditions_close(a);
    a->depth--;
    a->source = outer;
    return lines.next && !a->now.ended && a->now.rank != RANK_FATAL;
}

static char *read_text(assembler *a, const char *path) {
    const char *given = a->source ? NULL : a->request->text;
    failure why = {"not enough memory to assemble"};
    char *text = given ? strdup(given) : text_read(path, ASSEMBLER_FILE_LIMIT, &why);
    if (!text) {
        complain_as(a, RANK_FATAL, "%s", why.message);
    }
    return text;
}

/* Each file is read once, so that all passes see the same text. */
static int file_index(assembler *a, const char *path) {
    int count = a->map.file_count;
    for (int i = 0; i < count; i++) {
        if (strcmp(a->map.files[i], path) == 0 || file_is_same(a->map.files[i], path)) {
            return i;
        }
    }
    if (count == MAX_FILES) {
        complain_as(a, RANK_FATAL, "more than %d files are included", MAX_FILES);
        return -1;
    }
    char **texts = grown_by_one(a->texts, count, sizeof *texts);
    if (texts) {
        a->texts = texts;
        texts[count] = NULL;
    }
    if (!texts || !source_map_add_file(&a->map, path)) {
        out_of_memory(a);
        return -1;
    }
    texts[count] = read_text(a, path);
    return count;
}

void source_include(assembler *a, const char *path) {
    int file = spend(a, (size_t)a->map.file_count * LINE_SIZE / 16) ? file_index(a, path) : -1;
    if (file >= 0) {
        source_run(a, (source){.next = a->texts[file], .at = {file, 0}});
    }
}
