#include "formats/input/numerals.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_NUMERAL = 400 };

// Spreadsheets round whole numbers from here up when they write them with an exponent.
static const double largest_with_exponent = 1e11;

static const char not_whole[] = "is not a whole number";
static const char not_a_number[] = "is not a number";

static Text without_comment(Text field) {
    const char *mark = memchr(field.begin, '#', text_length(field));
    if (mark)
        field.end = mark;
    while (field.end > field.begin && is_blank(field.end[-1]))
        field.end--;
    return field;
}

bool looks_numeric(Text field) {
    field = without_comment(field);
    bool digits = false;
    for (const char *at = field.begin; at < field.end; at++) {
        digits |= is_digit(*at);
        if (!is_digit(*at) && !strchr(digits ? "+-.,eE" : "+-.", *at))
            return false;
    }
    return digits;
}

// Takes a comma for a decimal point.
static bool parse_real(Text field, double *value) {
    char text[LONGEST_NUMERAL + 1];
    size_t length = text_length(field);
    if (length > LONGEST_NUMERAL || !looks_numeric(field))
        return false;
    memcpy(text, field.begin, length);
    text[length] = 0;
    char *comma = strchr(text, ',');
    if (comma)
        *comma = '.';
    char *end = NULL;
    *value = strtod(text, &end);
    return end == text + length;
}

bool could_be_thousands(Text field, char mark) {
    uint64_t ignored = 0;
    const char *at = take_digits(field.begin, field.end, &ignored);
    return at > field.begin && at - field.begin <= 3 && *field.begin != '0' &&
           field.end - at == 4 && *at == mark &&
           take_digits(at + 1, field.end, &ignored) == field.end;
}

// 12.0 and 1e+05 are how data frames write whole numbers.
static const char *parse_unusual_whole_number(Text field, uint64_t *value) {
    field = without_comment(field);
    if (!looks_numeric(field))
        return not_a_number;
    if (*field.begin == '-')
        return "is negative";
    field.begin += *field.begin == '+';
    if (could_be_thousands(field, '.') || could_be_thousands(field, ','))
        return "is ambiguous; write it without a point or comma";
    const char *at = field.begin;
    for (*value = 0; at < field.end && is_digit(*at); at++)
        if (__builtin_mul_overflow(*value, 10, value) ||
            __builtin_add_overflow(*value, *at - '0', value))
            return "does not fit in 64 bits";
    if (at > field.begin && at < field.end && *at == '.')
        for (at++; at < field.end && *at == '0';)
            at++;
    if (at == field.end)
        return NULL;
    double real = 0;
    if (!text_contains(field, "e") || !parse_real(field, &real) || real != floor(real) || real < 0)
        return not_whole;
    if (real >= largest_with_exponent)
        return "may have been rounded; write all its digits";
    *value = (uint64_t)real;
    return NULL;
}

const char *parse_whole_number(Text field, uint64_t *value) {
    *value = 0;
    if (take_digits(field.begin, field.end, value) == field.end && field.end > field.begin &&
        text_length(field) <= SAFE_DIGITS)
        return NULL;
    return parse_unusual_whole_number(field, value);
}

const char *parse_weight(Text field, float *weight) {
    if (take_plain_weight(field.begin, field.end, weight) == field.end)
        return NULL;
    double value = 0;
    field = without_comment(field);
    if (could_be_thousands(field, ','))
        return "is ambiguous; write a decimal point, or no comma";
    if (text_equals(field, "inf") || text_equals(field, "infinity"))
        return "is infinite";
    if (!parse_real(field, &value))
        return not_a_number;
    if (value < 0)
        return "is negative";
    if (value > FLT_MAX)
        return "is too large for a 32-bit float";
    *weight = fabsf((float)value); // no negative zero
    return NULL;
}

const char *const missing_value_words[] = {"NA",   "N/A", "n/a", "#N/A", "NULL", "null",
                                           "None", "NaN", "nan", "\\N",  "<NA>", NULL};

// From 1989 to 2039, in seconds or in thousandths, millionths or billionths of them.
static bool is_timestamp(uint64_t value) {
    uint64_t month = value / 100 % 100;
    if (value > 19000000 && value < 21000000)
        return month >= 1 && month <= 12 && value % 100 >= 1 && value % 100 <= 31;
    while (value >= 2200000000)
        value /= 1000;
    return value >= 600000000;
}

// 2024-01-31, 31.1.2024, 1/31/24 or 12:30:00, and whatever follows a blank or a T.
static bool is_date(Text field) {
    uint64_t ignored = 0;
    const char *first = take_digits(field.begin, field.end, &ignored);
    if (first == field.begin || first - field.begin > 4 || first == field.end ||
        !strchr("-/.:", *first))
        return false;
    const char *second = take_digits(first + 1, field.end, &ignored);
    if (second == first + 1 || second - first > 3 || second == field.end || *second != *first)
        return false;
    const char *third = take_digits(second + 1, field.end, &ignored);
    return third > second + 1 && third - second <= 5 &&
           (third == field.end || strchr(" T", *third));
}

CellKind cell_kind(Text field) {
    uint64_t whole = 0;
    double real = 0;
    if (text_length(field) == 0)
        return CELL_EMPTY;
    if (!parse_whole_number(field, &whole))
        return is_timestamp(whole) ? CELL_TIMESTAMP : CELL_WHOLE;
    if (parse_real(without_comment(field), &real) || text_equals(field, "nan") ||
        text_equals(field, "inf"))
        return CELL_REAL;
    for (const char *const *word = missing_value_words; *word; word++)
        if (texts_match(field, text_of(*word)))
            return CELL_EMPTY;
    return is_date(field) ? CELL_DATE : CELL_WORDS;
}
