// Single values; lists.c has the rest.
#include "settings/values.h"

#include "base/phrase.h"
#include "comm/group.h"
#include "formats/graph_format.h"
#include "settings/settings.h"
#include "settings/spelling.h"

#include <ctype.h>
#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bool refuse(Problem *problem, const char *expected, const char *text) {
    return problem_set(problem, STATUS_USAGE, "must be %s, not '%.200s'", expected, text);
}

static bool parse_flag(const ValueType *type, const char *text, void *value, Problem *problem) {
    static const char *const words[] = {"no", "yes", "false", "true", "off", "on", "0", "1", NULL};
    (void)type;
    int word = name_index(words, text);
    *(bool *)value = word % 2 == 1;
    return word >= 0 || refuse(problem, "yes or no", text);
}

static void print_flag(const ValueType *type, const void *value, FILE *out) {
    (void)type;
    fputs(*(const bool *)value ? "yes" : "no", out);
}

static bool parse_whole(const ValueType *type, const char *text, void *value, Problem *problem) {
    uint64_t number = 0;
    if (!read_unsigned(text, &number) || number < (uint64_t)type->least ||
        number > (uint64_t)type->most)
        return problem_set(problem, STATUS_USAGE,
                           "must be a whole number from %" PRId64 " to %" PRId64 ", not '%.200s'",
                           type->least, type->most, text);
    *(int64_t *)value = (int64_t)number;
    return true;
}

static void print_whole(const ValueType *type, const void *value, FILE *out) {
    if (*(const int64_t *)value >= type->least)
        fprintf(out, "%" PRId64, *(const int64_t *)value);
}

static bool parse_number(const ValueType *type, const char *text, void *value, Problem *problem) {
    bool may_be_auto = type->kind == &kind_number_or_auto;
    if (may_be_auto && names_match(text, "auto"))
        return true;
    if (strchr(text, ','))
        return problem_set(problem, STATUS_USAGE,
                           "'%.200s' is ambiguous: write one number, with a decimal point and no "
                           "comma; only a sweep takes a list",
                           text);
    if (read_decimal(text, value) && *(double *)value > 0)
        return true;
    return refuse(problem, may_be_auto ? "auto or a number above 0" : "a number above 0", text);
}

static void print_number(const ValueType *type, const void *value, FILE *out) {
    if (*(const double *)value > 0)
        fputs(phrase_exact(*(const double *)value).text, out);
    else if (type->kind == &kind_number_or_auto)
        fputs("auto", out);
}

static const char byte_units[] = "KMGTP";

// Memory is sold in powers of two whichever way its unit is spelled.
static bool parse_bytes(const ValueType *type, const char *text, void *value, Problem *problem) {
    static const char *const endings[] = {"", "B", "i", "iB", NULL};
    (void)type;
    char *end = NULL;
    double number = strtod(text, &end);
    bool plain = strspn(text, ".0123456789") == (size_t)(end - text);
    end += strspn(end, " ");
    const char *unit = *end ? strchr(byte_units, toupper((unsigned char)*end)) : NULL;
    if (!plain || !unit || name_index(endings, end + 1) < 0 || number <= 0 || number > 1e9)
        return refuse(problem, "an amount with its unit, such as 512M, 256G or 1.5T", text);
    *(double *)value = ldexp(number, 10 * (int)(unit - byte_units + 1));
    return true;
}

static void print_bytes(const ValueType *type, const void *value, FILE *out) {
    (void)type;
    double amount = *(const double *)value / 1024;
    const char *unit = byte_units;
    for (; amount >= 1024 && unit[1]; unit++)
        amount /= 1024;
    if (amount > 0)
        fprintf(out, "%s%c", phrase_exact(amount).text, *unit);
}

static bool parse_text(const ValueType *type, const char *text, void *value, Problem *problem) {
    (void)type;
    if (*text == '\0' || strpbrk(text, "\r\n"))
        return problem_set(problem, STATUS_USAGE, "must be a name on one line");
    *(char **)value = text_format("%s", text);
    return true;
}

static void print_text(const ValueType *type, const void *value, FILE *out) {
    (void)type;
    if (*(char *const *)value)
        fputs(*(char *const *)value, out);
}

static void release_text(void *value) {
    free(*(char **)value);
}

static bool parse_choice(const ValueType *type, const char *text, void *value, Problem *problem) {
    *(int *)value = name_index(type->choices, text);
    if (*(int *)value >= 0)
        return true;
    char *choices = names_joined(type->choices, ", ", " or ");
    refuse(problem, choices, text);
    free(choices);
    return false;
}

static void print_choice(const ValueType *type, const void *value, FILE *out) {
    fputs(type->choices[*(const int *)value], out);
}

// A file extension serves as well as the format's name.
static bool parse_format(const ValueType *type, const char *text, void *value, Problem *problem) {
    int format = (int)graph_format_named(text);
    if (format == FORMAT_COUNT && !parse_choice(type, text, &format, problem))
        return false;
    const char *separator = names_match(text, "csv") ? "," : names_match(text, "tsv") ? "\t" : "";
    *(FormatChoice *)value = (FormatChoice){(GraphFormat)format, *separator};
    return true;
}

static void print_format(const ValueType *type, const void *value, FILE *out) {
    const FormatChoice *choice = value;
    if (choice->separator)
        fputs(choice->separator == ',' ? "csv" : "tsv", out);
    else
        fputs(type->choices[choice->format], out);
}

static bool parse_grid(const ValueType *type, const char *text, void *value, Problem *problem) {
    (void)type;
    GridChoice *grid = value;
    if (names_match(text, "1d") || names_match(text, "1-d") || names_match(text, "auto")) {
        grid->kind = text[0] == '1' ? GRID_ONE_COLUMN : GRID_AUTO;
        return true;
    }
    char *copy = text_format("%s", text);
    char *cross = strpbrk(copy, "xX");
    uint64_t rows = 0;
    uint64_t columns = 0;
    if (cross)
        *cross = '\0';
    bool good = cross && read_unsigned(text_trim(copy), &rows) && rows >= 1 && rows <= INT_MAX &&
                read_unsigned(text_trim(cross + 1), &columns) && columns >= 1 && columns <= INT_MAX;
    free(copy);
    *grid = (GridChoice){GRID_GIVEN, (int)rows, (int)columns};
    if (good && columns > 1 && rows > MOST_RELAYED_ROWS)
        return refuse(problem, "one column, or at most 65536 rows", text);
    return good || refuse(problem, "1d, auto, or rows by columns such as 8x4", text);
}

static void print_grid(const ValueType *type, const void *value, FILE *out) {
    (void)type;
    const GridChoice *grid = value;
    if (grid->kind == GRID_GIVEN)
        fprintf(out, "%dx%d", grid->rows, grid->columns);
    else
        fputs(grid->kind == GRID_AUTO ? "auto" : "1d", out);
}

const ValueKind kind_flag = {sizeof(bool), parse_flag, print_flag, NULL};
const ValueKind kind_whole = {sizeof(int64_t), parse_whole, print_whole, NULL};
const ValueKind kind_number = {sizeof(double), parse_number, print_number, NULL};
const ValueKind kind_number_or_auto = {sizeof(double), parse_number, print_number, NULL};
const ValueKind kind_bytes = {sizeof(double), parse_bytes, print_bytes, NULL};
const ValueKind kind_text = {sizeof(char *), parse_text, print_text, release_text};
const ValueKind kind_choice = {sizeof(int), parse_choice, print_choice, NULL};
const ValueKind kind_graph_format = {sizeof(FormatChoice), parse_format, print_format, NULL};
const ValueKind kind_grid = {sizeof(GridChoice), parse_grid, print_grid, NULL};
