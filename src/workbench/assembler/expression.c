#include "workbench/assembler/expression.h"

#include "workbench/assembler/words.h"

#include <ctype.h>
#include <string.h>

enum { MAX_DEPTH = 64 };

/* From the loosest binding to the tightest. Intel's words keep Intel's order. */
typedef enum level {
    LEVEL_ANY,
    LEVEL_EITHER,
    LEVEL_BOTH,
    LEVEL_OR,
    LEVEL_XOR,
    LEVEL_AND,
    LEVEL_EQUALITY,
    LEVEL_ORDER,
    LEVEL_SHIFT,
    LEVEL_SUM,
    LEVEL_PRODUCT,
} level;

// clang-format off
typedef enum operation {
    EITHER, BOTH, OR, XOR, AND, EQUAL, UNEQUAL, LESS, NOT_LESS, MORE, NOT_MORE,
    LEFT, RIGHT, PLUS, MINUS, TIMES, QUOTIENT, REMAINDER,
} operation;

/* Each stands before any other that it begins with. */
static const struct binary {
    const char *text;
    level level;
    operation operation;
} binaries[] = {
    {"||", LEVEL_EITHER, EITHER},    {"&&", LEVEL_BOTH, BOTH},
    {"|", LEVEL_OR, OR},             {"OR", LEVEL_OR, OR},
    {"^", LEVEL_XOR, XOR},           {"XOR", LEVEL_OR, XOR},
    {"&", LEVEL_AND, AND},           {"AND", LEVEL_AND, AND},
    {"<<", LEVEL_SHIFT, LEFT},       {"SHL", LEVEL_PRODUCT, LEFT},
    {">>", LEVEL_SHIFT, RIGHT},      {"SHR", LEVEL_PRODUCT, RIGHT},
    {"==", LEVEL_EQUALITY, EQUAL},   {"=", LEVEL_EQUALITY, EQUAL},
    {"!=", LEVEL_EQUALITY, UNEQUAL}, {"<>", LEVEL_EQUALITY, UNEQUAL},
    {"EQ", LEVEL_EQUALITY, EQUAL},   {"NE", LEVEL_EQUALITY, UNEQUAL},
    {"<=", LEVEL_ORDER, NOT_MORE},   {"LE", LEVEL_ORDER, NOT_MORE},
    {">=", LEVEL_ORDER, NOT_LESS},   {"GE", LEVEL_ORDER, NOT_LESS},
    {"<", LEVEL_ORDER, LESS},        {"LT", LEVEL_ORDER, LESS},
    {">", LEVEL_ORDER, MORE},        {"GT", LEVEL_ORDER, MORE},
    {"+", LEVEL_SUM, PLUS},          {"-", LEVEL_SUM, MINUS},
    {"*", LEVEL_PRODUCT, TIMES},     {"/", LEVEL_PRODUCT, QUOTIENT},
    {"%", LEVEL_PRODUCT, REMAINDER}, {"MOD", LEVEL_PRODUCT, REMAINDER},
};
// clang-format on

typedef struct parser {
    const char *at;
    const expression_scope *scope;
    failure *why;
    int depth;
} parser;

static bool take_above(parser *p, level floor, int64_t *value);

static bool is_next(const char *at, const char *text) {
    if (toupper((unsigned char)*at) != *text) {
        return false;
    }
    return isalpha((unsigned char)*text) ? name_is(at, text) : !strncmp(at, text, strlen(text));
}

static bool take(parser *p, const char *text) {
    p->at += blanks_length(p->at);
    bool found = is_next(p->at, text);
    p->at += found ? strlen(text) : 0;
    return found;
}

static const struct binary *binary_at(const char *at) {
    for (size_t i = 0; *at && i < sizeof binaries / sizeof *binaries; i++) {
        if (is_next(at, binaries[i].text)) {
            return &binaries[i];
        }
    }
    return NULL;
}

bool expression_is_operator(const char *name) {
    return binary_at(name) || name_is(name, "NOT") || name_is(name, "HIGH") || name_is(name, "LOW");
}

static bool digits_value(const char *digits, size_t count, int radix, int64_t *value) {
    static const char all[] = "0123456789abcdef";
    *value = 0;
    for (size_t i = 0; i < count; i++) {
        if (i > 0 && (digits[i] == '$' || digits[i] == '_')) {
            continue;
        }
        const char *digit = memchr(all, tolower((unsigned char)digits[i]), (size_t)radix);
        if (!digit || *value > UINT32_MAX) {
            return false;
        }
        *value = *value * radix + (digit - all);
    }
    return count > 0 && *value <= UINT32_MAX;
}

static bool number_value(const char *word, size_t length, bool hex, int64_t *value) {
    int last = tolower((unsigned char)word[length - 1]);
    int prefix = length > 2 && word[0] == '0' ? tolower((unsigned char)word[1]) : 0;
    if (prefix == 'x') {
        return digits_value(word + 2, length - 2, 16, value);
    }
    if (last == 'h' || hex) {
        return digits_value(word, length - (last == 'h'), 16, value);
    }
    if (prefix == 'b') {
        return digits_value(word + 2, length - 2, 2, value);
    }
    int radix = last == 'b' ? 2 : last == 'o' || last == 'q' ? 8 : 10;
    return digits_value(word, length - (radix != 10 || last == 'd'), radix, value);
}

static bool take_number(parser *p, int64_t *value) {
    const char *word = p->at;
    bool marked = *word == '$' || *word == '#';
    size_t length = word_length(word + marked);
    p->at += marked + length;
    bool ok = marked ? digits_value(word + 1, length, *word == '$' ? 16 : 10, value)
                     : number_value(word, length, p->scope->hex, value);
    return ok || failed(p->why, "%.*s is not a number of 32 bits or fewer",
                        length < 40 ? (int)(p->at - word) : 40, word);
}

static bool take_characters(parser *p, int64_t *value) {
    uint8_t codes[LINE_SIZE];
    size_t count;
    if (!string_decode(p->at, codes, &count, p->why)) {
        return false;
    }
    if (count < 1 || count > 2) {
        return failed(p->why, "a string of %zu characters is not a number", count);
    }
    *value = count == 1 ? codes[0] : codes[0] << 8 | codes[1];
    p->at += string_length(p->at);
    return true;
}

static bool take_name(parser *p, int64_t *value) {
    char name[NAME_SIZE];
    const char *word = p->at;
    size_t length = name_copy(word, name);
    if (length == 0 || binary_at(word)) {
        return *word ? failed(p->why, "expected a value, not \"%.20s\"", word)
                     : failed(p->why, "a value is missing");
    }
    p->at += length;
    return p->scope->look_up(p->scope->context, name, value, p->why) ||
           (p->scope->hex && number_value(word, length, true, value));
}

static bool take_enclosed(parser *p, const char *close, int64_t *value) {
    return take_above(p, LEVEL_ANY, value) &&
           (take(p, close) || failed(p->why, "a %s is missing", close));
}

static bool take_primary(parser *p, int64_t *value) {
    if (take(p, "(")) {
        return take_enclosed(p, ")", value);
    }
    if (p->scope->peek && take(p, "[")) {
        bool ok = take_enclosed(p, "]", value);
        *value = ok ? p->scope->peek(p->scope->context, (uint16_t)*value) : 0;
        return ok;
    }
    if (isdigit((unsigned char)*p->at) || (*p->at == '#' && p->scope->hex) ||
        (*p->at == '$' && isxdigit((unsigned char)p->at[1]))) {
        return take_number(p, value);
    }
    if (take(p, "$")) {
        return p->scope->look_up(p->scope->context, "$", value, p->why);
    }
    return is_quote(*p->at) ? take_characters(p, value) : take_name(p, value);
}

static bool take_unary(parser *p, int64_t *value) {
    enum { NEGATE, KEEP, INVERT, DENY, HIGH, LOW, NOT, COUNT };
    static const char *const texts[COUNT] = {"-", "+", "~", "!", "HIGH", "LOW", "NOT"};
    int kind = 0;
    while (kind < COUNT && !take(p, texts[kind])) {
        kind++;
    }
    if (kind == COUNT) {
        return take_primary(p, value);
    }
    if (!take_above(p, kind == NOT ? LEVEL_AND : LEVEL_PRODUCT, value)) {
        return false;
    }
    switch (kind) {
    case NEGATE: *value = (int64_t)(0 - (uint64_t)*value); break;
    case INVERT: *value = ~*value; break;
    case DENY: *value = !*value; break;
    case HIGH: *value = *value >> 8 & 0xFF; break;
    case LOW: *value &= 0xFF; break;
    case NOT: *value = (int16_t) ~*value; break;
    default: break;
    }
    return true;
}

static int64_t result_of(operation what, int64_t a, int64_t b) {
    switch (what) {
    case EITHER: return a || b;
    case BOTH: return a && b;
    case OR: return a | b;
    case XOR: return a ^ b;
    case AND: return a & b;
    case EQUAL: return a == b;
    case UNEQUAL: return a != b;
    case LESS: return a < b;
    case NOT_LESS: return a >= b;
    case MORE: return a > b;
    case NOT_MORE: return a <= b;
    case LEFT: return b < 0 || b > 63 ? 0 : (int64_t)((uint64_t)a << b);
    case RIGHT: return a >> (b < 0 || b > 63 ? 63 : b);
    case PLUS: return (int64_t)((uint64_t)a + (uint64_t)b);
    case MINUS: return (int64_t)((uint64_t)a - (uint64_t)b);
    case TIMES: return (int64_t)((uint64_t)a * (uint64_t)b);
    case QUOTIENT: return b == -1 ? (int64_t)(0 - (uint64_t)a) : a / b;
    default: return b == -1 ? 0 : a % b;
    }
}

/* Intel's words compare and shift 16 bits without a sign, and their truth is all ones. */
static bool apply(parser *p, const struct binary *binary, int64_t *left, int64_t right) {
    operation what = binary->operation;
    if ((what == QUOTIENT || what == REMAINDER) && right == 0) {
        return failed(p->why, "division by zero");
    }
    bool intel = isalpha((unsigned char)binary->text[0]);
    if (intel && (binary->level == LEVEL_EQUALITY || binary->level == LEVEL_ORDER)) {
        *left = -result_of(what, (uint16_t)*left, (uint16_t)right);
    } else {
        *left = result_of(what, intel && what == RIGHT ? (uint16_t)*left : *left, right);
    }
    return true;
}

static bool take_above(parser *p, level floor, int64_t *value) {
    if (++p->depth > MAX_DEPTH) {
        return failed(p->why, "an expression is nested more than %d deep", MAX_DEPTH);
    }
    if (!take_unary(p, value)) {
        return false;
    }
    for (;;) {
        p->at += blanks_length(p->at);
        const struct binary *binary = binary_at(p->at);
        if (!binary || binary->level <= floor) {
            p->depth--;
            return true;
        }
        p->at += strlen(binary->text);
        int64_t right;
        if (!take_above(p, binary->level, &right) || !apply(p, binary, value, right)) {
            return false;
        }
    }
}

bool expression_evaluate(const char *text, const expression_scope *scope, int64_t *value,
                         failure *why) {
    parser p = {text, scope, why, 0};
    return take_above(&p, LEVEL_ANY, value) &&
           (!*p.at || failed(why, "unexpected \"%.20s\" after a value", p.at));
}
