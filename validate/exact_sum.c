#include "validate/exact_sum.h"

#include "base/atomic.h"

#include <math.h>
#include <string.h>

enum { FRACTION_BITS = 23, SMALLEST_EXPONENT = -149, DIGIT_MASK = (1 << SUM_DIGIT_BITS) - 1 };

void exact_sum_add(ExactSum *sum, float value) {
    uint32_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    uint32_t exponent = bits >> FRACTION_BITS & 0xff;
    uint32_t normal = exponent != 0;
    uint32_t shift = exponent - normal;
    uint64_t units = (bits & ((1U << FRACTION_BITS) - 1)) | normal << FRACTION_BITS;
    units <<= shift % SUM_DIGIT_BITS;
    uint64_t sign = bits >> 31 ? UINT64_MAX : 1;
    for (uint32_t i = 0; i < 3; i++, units >>= SUM_DIGIT_BITS)
        sum->digits[shift / SUM_DIGIT_BITS + i] += sign * (units & DIGIT_MASK);
}

void exact_sum_merge(ExactSum *shared, const ExactSum *part) {
    for (int i = 0; i < SUM_DIGITS; i++)
        if (part->digits[i])
            ADD_SHARED(&shared->digits[i], part->digits[i]);
}

double exact_sum_total(const Group *group, ExactSum sum) {
    group_sum(group, sum.digits, SUM_DIGITS);
    double total = 0;
    for (int i = SUM_DIGITS; i-- > 0;)
        total += ldexp((double)(int64_t)sum.digits[i], SUM_DIGIT_BITS * i + SMALLEST_EXPONENT);
    return total;
}
