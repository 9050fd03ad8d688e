// Ownership, numbering and threaded loops at sizes that no test graph reaches.
#include "base/atomic.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "graph/layout.h"
#include "kernels/bfs/direction.h"
#include "tests/support/mpi_tests.h"
#include "tests/support/test_graphs.h"

#include <omp.h>

static void division_by_multiplication_is_exact(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (int i = 0; i < 100000; i++) {
        uint64_t divisor = (test_random(&seed) * 2 >> i % 32) + 1;
        uint64_t multiple = (test_random(&seed) << 31 | test_random(&seed)) / divisor * divisor;
        for (uint64_t n = multiple - (multiple > 0); n <= multiple + 1; n++)
            assert_int_equal(divide(n, divisor_make(divisor)), n / divisor);
        uint32_t narrow = (uint32_t)(UINT32_MAX / divisor * divisor) - (uint32_t)(i % 2);
        assert_int_equal(divide_narrow(narrow, divisor_make(divisor)), narrow / divisor);
    }
}

static void runs_tile_the_labels_of_scale_42(void **state) {
    (void)state;
    const int ranks = 152064;
    Partition partition = partition_make(0, (int64_t)1 << 42, ranks);
    int64_t next = 0;
    for (int rank = 0; rank < ranks; rank++) {
        size_t size = partition_size(&partition, rank);
        assert_int_equal(partition_begin(&partition, rank), next);
        assert_int_equal(partition_owner(&partition, next), rank);
        next += (int64_t)size;
        Place last = partition_place(&partition, next - 1);
        assert_int_equal(last.owner, rank);
        assert_int_equal(last.index, size - 1);
    }
    assert_int_equal(next, (int64_t)1 << 42);
}

static void columns_reach_the_top_of_32_bits(void **state) {
    (void)state;
    const Index replicated = UINT32_MAX / 552 / 64 * 64 - 64;
    Columns columns = {divisor_make(552), 7, .replicated_numbers = replicated,
                       .replicated = 552 * replicated};
    Index column = replicated_column(&columns, (Owned){551, replicated - 1});
    assert_int_equal(column, (uint64_t)552 * replicated - 1);
    assert_int_equal(column_vertex(&columns, column).owner, 551);
    assert_int_equal(column_vertex(&columns, column).number, replicated - 1);
    assert_int_equal(own_column(&columns, replicated), column + 1);
    assert_int_equal(column_vertex(&columns, column + 1).owner, 7);
    assert_int_equal(column_vertex(&columns, column + 1).number, replicated);
}

static void offsets_pass_32_bits(void **state) {
    (void)state;
    const size_t rows = 50000;
    uint64_t *starts = NEW_ARRAY(uint64_t, rows);
    for (size_t i = 0; i < rows; i++)
        starts[i] = UINT32_MAX;
    assert_int_equal(parallel_prefix_sum(starts, rows), rows * UINT32_MAX);
    for (size_t i = 0; i < rows; i++)
        assert_int_equal(starts[i], i * UINT32_MAX);
    assert_int_equal(first_at_least(starts, rows, (uint64_t)1 << 40), 257);
    array_destroy(starts);
}

static uint64_t visit(void *context, size_t begin, size_t end) {
    for (size_t i = begin; i < end; i++)
        ADD_SHARED((uint8_t *)context + i, 1);
    return end - begin;
}

// Inside a parallel region, a team has one thread however many it asks for.
static void a_team_smaller_than_asked_for_does_all_the_work(void **state) {
    (void)state;
    enum { COUNT = 1001 };
    uint8_t visits[COUNT] = {0};
    uint64_t total = 0;
    omp_set_max_active_levels(1);
#pragma omp parallel num_threads(2)
#pragma omp single
    {
        omp_set_num_threads(300);
        total = parallel_for(COUNT, 3, visit, visits);
    }
    assert_int_equal(total, COUNT);
    for (size_t i = 0; i < COUNT; i++)
        assert_int_equal(visits[i], 1);
}

static void the_direction_turns_at_the_thresholds(void **state) {
    (void)state;
    const DirectionRule rule = {DIRECTION_AUTO, 10, 20};
    const Direction down = DIRECTION_TOP_DOWN;
    const Direction up = DIRECTION_BOTTOM_UP;
    // Vertices, the previous frontier, this frontier, its edges, and the unexplored edges.
    assert_int_equal(direction_choose(&rule, down, &(LevelCounts){2000, 1, 5, 100, 1000}), down);
    assert_int_equal(direction_choose(&rule, down, &(LevelCounts){2000, 1, 5, 101, 1000}), up);
    assert_int_equal(direction_choose(&rule, down, &(LevelCounts){2000, 5, 5, 101, 1000}), down);
    assert_int_equal(direction_choose(&rule, up, &(LevelCounts){2000, 500, 100, 0, 0}), up);
    assert_int_equal(direction_choose(&rule, up, &(LevelCounts){2000, 500, 99, 0, 0}), down);
    assert_int_equal(direction_choose(&rule, up, &(LevelCounts){2000, 50, 99, 0, 0}), up);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(division_by_multiplication_is_exact),
        cmocka_unit_test(runs_tile_the_labels_of_scale_42),
        cmocka_unit_test(columns_reach_the_top_of_32_bits),
        cmocka_unit_test(offsets_pass_32_bits),
        cmocka_unit_test(a_team_smaller_than_asked_for_does_all_the_work),
        cmocka_unit_test(the_direction_turns_at_the_thresholds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
