#include "results/comparison.h"
#include "tests/support/mpi_tests.h"
#include "tests/support/test_graphs.h"

#include <math.h>

static double uniform(uint64_t *random) {
    return (double)(test_random(random) >> 11) * 0x1p-53;
}

// The keys differ threefold, the same way in every record. `noise` is a search's own share.
static json_t *record_of(int keys, double speed, double noise, uint64_t *random) {
    json_t *record = json_object();
    json_t *searches = put_array(put_object(record, "bfs"), "searches");
    for (int key = 0; key < keys; key++) {
        double time = (1 + key % 3) / speed * (1 + noise * (2 * uniform(random) - 1));
        json_array_append_new(searches, json_pack("{s:f, s:i}", "time", time, "nedge", 1000 + key));
    }
    return record;
}

static Change change_between(int keys, double speed, double noise, uint64_t *random) {
    json_t *older = record_of(keys, 1, noise, random);
    json_t *newer = record_of(keys, speed, noise, random);
    Change change = comparison_change(older, newer, "bfs");
    json_decref(older);
    json_decref(newer);
    return change;
}

static void the_differences_between_keys_cancel(void **state) {
    (void)state;
    Change change = change_between(64, 0.8, 0, &(uint64_t){1});
    assert_true(fabs(change.percent + 20) < 1e-9);
    assert_true(change.high - change.low < 1e-9);
    assert_true(isnan(change_between(1, 0.8, 0, &(uint64_t){1}).low));
}

static void the_interval_holds_the_true_change_19_times_in_20(void **state) {
    (void)state;
    uint64_t random = 1;
    for (int keys = 4; keys <= 64; keys *= 4) {
        int held = 0;
        for (int trial = 0; trial < 2000; trial++) {
            Change change = change_between(keys, 1.25, 0.3, &random);
            held += change.low <= 25 && 25 <= change.high;
        }
        assert_in_range(held, 1860, 1960);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_differences_between_keys_cancel),
        cmocka_unit_test(the_interval_holds_the_true_change_19_times_in_20),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
