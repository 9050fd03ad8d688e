// Numbers as programs and spreadsheets write them. A spelling that could mean two values is
// refused.
#pragma once

#include "tuples/input/fields.h"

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

// The quick part of parse_weight: false unless the field is a few digits, with or without a point.
bool parse_plain_weight(Text field, float *weight);
