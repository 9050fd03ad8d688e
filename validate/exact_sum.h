// A sum of floats without rounding, so that its order, and with it the ranks and threads, makes no
// difference. It holds 2^47 terms.
#pragma once

#include "comm/group.h"

enum { SUM_DIGIT_BITS = 16, SUM_DIGITS = 18 };

// Digit i counts units of 2^(16 i - 149), in two's complement. Carries wait until the end.
typedef struct {
    uint64_t digits[SUM_DIGITS];
} ExactSum;

// The value is finite.
void exact_sum_add(ExactSum *sum, float value);

// Any thread may call it.
void exact_sum_merge(ExactSum *shared, const ExactSum *part);

// Collective. The total over the group.
double exact_sum_total(const Group *group, ExactSum sum);
