// Tiling keeps every tuple with its weight, and brings like labels together.
#include "base/memory.h"
#include "comm/group.h"
#include "tests/support/defaults.h"
#include "tests/support/mpi_tests.h"
#include "tests/support/test_files.h"
#include "tests/support/test_graphs.h"
#include "tuples/tiling.h"
#include "tuples/tuple_file.h"
#include "tuples/tuple_store.h"

#include <stdlib.h>

enum { LABELS = 1 << 20 };

static const int64_t first_label = (int64_t)1 << 40;

// The weight is the tuple's index, from which its labels follow.
static Tuple tuple_at(uint64_t index) {
    uint64_t seed = index * index;
    int64_t u = (int64_t)(test_random(&seed) % LABELS);
    return tuple_make(first_label + u, first_label + (int64_t)(test_random(&seed) % LABELS));
}

static void check_tiling(const Group *group, size_t count, const char *scratch_path) {
    size_t total = count * (size_t)group->size;
    TupleList list = {.total = (int64_t)total, .count = count, .weighted = true};
    Problem problem = {0};
    assert_true(tuple_list_allocate(&list, scratch_path, &problem));
    for (size_t i = 0, index = count * (size_t)group->rank; i < count; i++, index++) {
        Tuple tuple = tuple_at(index);
        assert_int_equal(tuple_list_write(&list, i, (TupleSpan){&tuple, &(float){(float)index}, 1}),
                         0);
    }
    Partition labels = partition_make(first_label, LABELS, group->size);
    assert_true(tuple_list_tile(&list, group, &labels, NULL, &problem));

    uint32_t *times_met = allocate(total, sizeof *times_met);
    size_t out_of_half = 0; // whose v is in the other half of the labels than they are of the list
    for (size_t i = 0; i < count; i++) {
        TupleBuffer buffer;
        TupleSpan span = tuple_list_read(&list, i, i + 1, true, &buffer);
        size_t index = (size_t)span.weights[0];
        Tuple expected = tuple_at(index);
        assert_true(index < total);
        assert_memory_equal(span.tuples, &expected, sizeof expected);
        times_met[index]++;
        out_of_half += (tuple_v(expected) - first_label < LABELS / 2) != (i < count / 2);
    }
    group_sum_narrow(group, times_met, total);
    for (size_t i = 0; i < total; i++)
        assert_int_equal(times_met[i], 1);
    if (count > 100000 && !scratch_path && group->rank == 0)
        assert_in_range(out_of_half, 0, count / 10);
    free(times_met);
    tuple_list_destroy(&list);
}

static void tiling_only_changes_the_order(void **state) {
    (void)state;
    const size_t counts[] = {0, 1, 1025, 32768, 34000, 200001};
    Grid *grid = grid_create(MPI_COMM_WORLD, group_of(MPI_COMM_WORLD).size > 2 ? 2 : 1);
    for (size_t i = 0; i < COUNT_OF(counts); i++)
        check_tiling(&grid->all, counts[i], NULL);
    check_tiling(&grid->all, LONGEST_BLOCK + 34000, getenv("TMPDIR") ? getenv("TMPDIR") : "/tmp");
    grid_destroy(grid);
}

static void tuples_that_changed_in_memory_fail(void **state) {
    (void)state;
    Group group = group_of(MPI_COMM_WORLD);
    Generation generation = {recipe_standard(8), simd_best(), true};
    Partition labels = partition_make(0, 1 << 8, group.size);
    for (int change_weight = 0; change_weight < 2; change_weight++) {
        TupleList list;
        Problem before = {0};
        Problem after = {0};
        assert_true(
            tuple_list_generate(&list, &group, &generation, (TupleStorage){0}, NULL, &before));
        assert_true(tuple_list_is_intact(&list, &group, &before));
        if (group.rank == group.size - 1 && change_weight)
            list.weights[5] /= 2;
        else if (group.rank == group.size - 1)
            list.tuples[5].v_low ^= 1;
        assert_false(tuple_list_is_intact(&list, &group, &before));
        assert_false(tuple_list_tile(&list, &group, &labels, NULL, &after));
        assert_contains(after.message, "not those that were stored");
        tuple_list_destroy(&list);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tiling_only_changes_the_order),
        cmocka_unit_test(tuples_that_changed_in_memory_fail),
    };
    return run_mpi_tests(tests);
}
