#include "results/statistics.h"

#include <math.h>
#include <stdlib.h>

static int compare_doubles(const void *a, const void *b) {
    double x = *(const double *)a;
    double y = *(const double *)b;
    return (x > y) - (x < y);
}

Statistics statistics_of(double *values, size_t count) {
    qsort(values, count, sizeof *values, compare_doubles);
    size_t last = count - 1;
    double excess = 0; // over the least, so that equal values have exactly their own mean
    for (size_t i = 0; i < count; i++)
        excess += values[i] - values[0];
    double mean = values[0] + excess / (double)count;
    double squares = 0;
    for (size_t i = 0; i < count; i++)
        squares += (values[i] - mean) * (values[i] - mean);
    return (Statistics){{
        [STAT_MIN] = values[0],
        [STAT_FIRST_QUARTILE] = (values[last / 4] + values[count / 4]) / 2,
        [STAT_MEDIAN] = (values[last / 2] + values[count / 2]) / 2,
        [STAT_THIRD_QUARTILE] = (values[last - last / 4] + values[last - count / 4]) / 2,
        [STAT_MAX] = values[last],
        [STAT_MEAN] = mean,
        [STAT_DEVIATION] = last ? sqrt(squares / (double)last) : 0,
    }};
}

Statistics statistics_of_teps(double *seconds_per_edge, size_t count) {
    Statistics inverse = statistics_of(seconds_per_edge, count);
    Statistics teps = {{0}};
    for (int quantile = STAT_MIN; quantile <= STAT_MAX; quantile++)
        teps.of[quantile] = 1 / inverse.of[STAT_MAX - quantile];
    double mean = inverse.of[STAT_MEAN];
    teps.of[STAT_MEAN] = 1 / mean;
    if (count > 1)
        teps.of[STAT_DEVIATION] =
            inverse.of[STAT_DEVIATION] / (mean * mean * sqrt((double)count - 1));
    return teps;
}

const char *statistic_name(Statistic statistic, bool of_teps) {
    static const char *const names[] = {"min", "firstquartile", "median", "thirdquartile",
                                        "max", "mean",          "stddev"};
    if (of_teps && statistic >= STAT_MEAN)
        return statistic == STAT_MEAN ? "harmonic_mean" : "harmonic_stddev";
    return names[statistic];
}
