// Numbers as programs and spreadsheets write them. A spelling that could mean two values is
// refused.
#pragma once

#include "formats/input/fields.h"

// So many digits cannot overflow 64 bits.
enum { SAFE_DIGITS = 19 };

// Adds digits to `value`, which may wrap, and returns where they end.
static inline const char *take_digits(const char *at, const char *end, uint64_t *value) {
    uint64_t sum = *value;
    for (; at < end && is_digit(*at); at++)
        sum = 10 * sum + (uint64_t)(*at - '0');
    *value = sum;
    return at;
}

// Whether the field is meant as a number, valid or not.
bool looks_numeric(Text field);

// Both return NULL, or else what is wrong with the field, worded to follow it in a sentence.
const char *parse_whole_number(Text field, uint64_t *value);
const char *parse_weight(Text field, float *weight);

// The quick part of parse_weight. Returns where a few digits, with or without a point, end; NULL if
// there are none or too many. Both numbers of the division are exact or nearly so, which leaves the
// quotient far closer than a float can tell.
static inline const char *take_plain_weight(const char *at, const char *end, float *weight) {
    static const double powers[SAFE_DIGITS] = {1,    1e1,  1e2,  1e3,  1e4,  1e5,  1e6,
                                               1e7,  1e8,  1e9,  1e10, 1e11, 1e12, 1e13,
                                               1e14, 1e15, 1e16, 1e17, 1e18};
    uint64_t digits = 0;
    const char *point = take_digits(at, end, &digits);
    const char *decimals = point < end && *point == '.' ? point + 1 : point;
    const char *after = take_digits(decimals, end, &digits);
    if (point == at || (point - at) + (after - decimals) > SAFE_DIGITS)
        return NULL;
    *weight = (float)((double)digits / powers[after - decimals]);
    return after;
}

// As in 1,234 or 1.234, where the mark may be a decimal one or may set thousands apart.
bool could_be_thousands(Text field, char mark);

typedef enum {
    CELL_EMPTY, // or NA, null and the like
    CELL_WHOLE,
    CELL_TIMESTAMP, // a whole number that would be a recent Unix time, or a day such as 20240131
    CELL_REAL,      // any other number
    CELL_DATE,
    CELL_WORDS,
    CELL_KIND_COUNT,
} CellKind;

CellKind cell_kind(Text field);

static inline bool kind_is_number(CellKind kind) {
    return kind == CELL_WHOLE || kind == CELL_TIMESTAMP || kind == CELL_REAL;
}

// How data frames and databases write a missing value. Ends with NULL.
extern const char *const missing_value_words[];
