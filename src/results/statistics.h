// The specification's statistics.
#pragma once

#include <stdbool.h>
#include <stddef.h>

// In the report's order.
typedef enum {
    STAT_MIN,
    STAT_FIRST_QUARTILE,
    STAT_MEDIAN,
    STAT_THIRD_QUARTILE,
    STAT_MAX,
    STAT_MEAN,
    STAT_DEVIATION,
    STAT_COUNT,
} Statistic;

typedef struct {
    double of[STAT_COUNT];
} Statistics;

// Both take at least one value, and sort them. One value has no deviation.
Statistics statistics_of(double *values, size_t count);

// TEPS, from each search's time over its nedge. The mean and deviation are the harmonic ones.
Statistics statistics_of_teps(double *seconds_per_edge, size_t count);

// As the report spells it: "firstquartile", or for TEPS "harmonic_mean".
const char *statistic_name(Statistic statistic, bool of_teps);
