#include "tuples/input/numerals.h"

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

// As in 1,234 or 1.234, where the mark may be a decimal one or may set thousands apart.
static bool could_be_thousands(Text field, char mark) {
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

// Both numbers of the division are exact or nearly so, which leaves the quotient far closer than a
// float can tell.
bool parse_plain_weight(Text field, float *weight) {
    static const double powers[SAFE_DIGITS] = {1,    1e1,  1e2,  1e3,  1e4,  1e5,  1e6,
                                               1e7,  1e8,  1e9,  1e10, 1e11, 1e12, 1e13,
                                               1e14, 1e15, 1e16, 1e17, 1e18};
    uint64_t digits = 0;
    const char *point = take_digits(field.begin, field.end, &digits);
    const char *decimals = point < field.end && *point == '.' ? point + 1 : point;
    if (point == field.begin || (point - field.begin) + (field.end - decimals) > SAFE_DIGITS ||
        take_digits(decimals, field.end, &digits) != field.end)
        return false;
    *weight = (float)((double)digits / powers[field.end - decimals]);
    return true;
}

const char *parse_weight(Text field, float *weight) {
    if (parse_plain_weight(field, weight))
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
