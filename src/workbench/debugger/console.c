#include "workbench/debugger/console.h"

#include "formats/text.h"

#include <histedit.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LONGEST_LINE = 4096, SCRIPT_LIMIT = 4 << 20, REMEMBERED_LINES = 500, CONTROL_D = 4 };

struct console {
    const char *prompt;
    console_words *words;
    EditLine *editor; /* NULL unless on a terminal */
    History *remembered;
    bool editing;

    char *text, *unread; /* decoded lines from a file or a pipe */
    bool ended;
    size_t raw_length;
    char raw[LONGEST_LINE];
};

static console *console_of(EditLine *editor) {
    void *c = NULL;
    el_get(editor, EL_CLIENTDATA, &c);
    return c;
}

static const char *give_prompt(EditLine *editor) {
    return console_of(editor)->prompt;
}

static unsigned char complete(EditLine *editor, int key) {
    (void)key;
    const LineInfo *line = el_line(editor);
    size_t typed = (size_t)(line->cursor - line->buffer), matches = 0;
    const char *match = NULL;
    for (size_t i = 0; console_of(editor)->words(i); i++) {
        if (strncmp(console_of(editor)->words(i), line->buffer, typed) == 0) {
            match = console_of(editor)->words(i);
            matches++;
        }
    }
    if (matches != 1) {
        return CC_REFRESH_BEEP;
    }
    el_insertstr(editor, match + typed);
    el_insertstr(editor, " ");
    return CC_REFRESH;
}

static bool open_editor(console *c) {
    c->editor = el_init("vdt40c", stdin, stdout, stderr);
    c->remembered = history_init();
    if (!c->editor || !c->remembered) {
        return false;
    }
    history(c->remembered, &(HistEvent){0}, H_SETSIZE, REMEMBERED_LINES);
    history(c->remembered, &(HistEvent){0}, H_SETUNIQUE, 1);
    el_set(c->editor, EL_CLIENTDATA, c);
    el_set(c->editor, EL_PROMPT, give_prompt);
    el_set(c->editor, EL_EDITOR, "emacs");
    el_set(c->editor, EL_HIST, history, c->remembered);
    /* The narrow form leaks its copies of these names. */
    el_wset(c->editor, EL_ADDFN, L"complete", L"Complete a command", complete);
    el_set(c->editor, EL_BIND, "^I", "complete", NULL);
    el_source(c->editor, NULL);
    return true;
}

console *console_open(const char *prompt, console_words *words, failure *why) {
    console *c = calloc(1, sizeof *c);
    failure_set(why, "not enough memory for the debugger");
    if (!c) {
        return NULL;
    }
    c->prompt = prompt;
    c->words = words;
    struct stat info;
    bool ok = true;
    if (isatty(STDIN_FILENO)) {
        ok = open_editor(c);
    } else if (fstat(STDIN_FILENO, &info) != 0 || S_ISREG(info.st_mode)) {
        c->ended = true;
        c->text = c->unread = text_read("-", SCRIPT_LIMIT, why);
        ok = c->text != NULL;
    }
    if (!ok) {
        console_close(c);
    }
    return ok ? c : NULL;
}

static void set_editing(console *c, bool editing) {
    if (c->editing != editing) {
        c->editing = editing;
        el_set(c->editor, EL_UNBUFFERED, (int)editing);
    }
}

void console_cancel(console *c) {
    if (c->editing) {
        set_editing(c, false);
        putchar('\n');
    }
}

void console_close(console *c) {
    if (!c) {
        return;
    }
    console_cancel(c);
    if (c->editor) {
        el_end(c->editor);
    }
    if (c->remembered) {
        history_end(c->remembered);
    }
    free(c->text);
    free(c);
}

bool console_is_terminal(const console *c) {
    return c->editor != NULL;
}

/* The events of poll(), or 0 where a read would wait. */
static int input_events(void) {
    struct pollfd input = {STDIN_FILENO, POLLIN, 0};
    return poll(&input, 1, 0) > 0 ? input.revents : 0;
}

/* Unbuffered, libedit takes one key at each call. What it returns then has no proper end. */
static console_result read_typed(console *c, const char **line) {
    set_editing(c, true);
    for (int events; (events = input_events());) {
        int count;
        el_gets(c->editor, &count);
        const LineInfo *typed = el_line(c->editor);
        int length = (int)(typed->lastchar - typed->buffer);
        if (count < 0 || events & (POLLHUP | POLLERR) ||
            (length > 0 && *typed->buffer == CONTROL_D)) {
            return CONSOLE_END;
        }
        if (length > 0 && typed->lastchar[-1] == '\n') {
            snprintf(c->raw, sizeof c->raw, "%.*s", length - 1, typed->buffer);
            set_editing(c, false);
            if (*c->raw) {
                history(c->remembered, &(HistEvent){0}, H_ENTER, c->raw);
            }
            *line = c->raw;
            return CONSOLE_LINE;
        }
    }
    return CONSOLE_WAITS;
}

static console_result decode_piped_line(console *c, failure *why) {
    while (c->raw_length == 0 || c->raw[c->raw_length - 1] != '\n') {
        if (c->raw_length == sizeof c->raw) {
            failure_set(why, "a command has %d characters at most", LONGEST_LINE - 1);
            return CONSOLE_FAILED;
        }
        if (!input_events()) {
            return CONSOLE_WAITS;
        }
        c->ended = read(STDIN_FILENO, &c->raw[c->raw_length], 1) != 1;
        if (c->ended) {
            break;
        }
        c->raw_length++;
    }
    free(c->text);
    c->text = c->unread = text_decode((const uint8_t *)c->raw, c->raw_length);
    c->raw_length = 0;
    failure_set(why, "the commands are not text");
    return c->text ? CONSOLE_LINE : CONSOLE_FAILED;
}

console_result console_read(console *c, const char **line, failure *why) {
    if (c->editor) {
        return read_typed(c, line);
    }
    while (!c->unread || !*c->unread) {
        console_result result = c->ended ? CONSOLE_END : decode_piped_line(c, why);
        if (result != CONSOLE_LINE) {
            return result;
        }
    }
    *line = strsep(&c->unread, "\n");
    return CONSOLE_LINE;
}
