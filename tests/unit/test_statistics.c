#include "results/statistics.h"
#include "tests/support/mpi_tests.h"

#include <math.h>

static void expect(Statistics found, const double expected[STAT_COUNT]) {
    for (int i = 0; i < STAT_COUNT; i++)
        assert_true(fabs(found.of[i] - expected[i]) <= 1e-12 * expected[i]);
}

static void quartiles_follow_the_specification(void **state) {
    (void)state;
    expect(statistics_of((double[]){8, 1, 7, 2, 6, 3, 5, 4}, 8),
           (double[]){1, 2.5, 4.5, 6.5, 8, 4.5, sqrt(6)});
    expect(statistics_of((double[]){10, 1, 2, 3, 4}, 5), (double[]){1, 2, 3, 4, 10, 4, sqrt(12.5)});
}

static void teps_come_from_the_time_per_edge(void **state) {
    (void)state;
    expect(statistics_of_teps((double[]){4, 1, 2, 1}, 4),
           (double[]){0.25, 1.0 / 3, 1 / 1.5, 1, 1, 0.5, sqrt(2) / (4 * sqrt(3))});
}

static void equal_values_and_one_value_have_no_deviation(void **state) {
    (void)state;
    expect(statistics_of((double[]){0.1, 0.1, 0.1}, 3),
           (double[]){0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0});
    expect(statistics_of_teps((double[]){0.5}, 1), (double[]){2, 2, 2, 2, 2, 2, 0});
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(quartiles_follow_the_specification),
        cmocka_unit_test(teps_come_from_the_time_per_edge),
        cmocka_unit_test(equal_values_and_one_value_have_no_deviation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
