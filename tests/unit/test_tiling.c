// Tiling keeps every tuple with its weight, and brings like labels together.
#include "base/memory.h"
#include "tests/support/mpi_tests.h"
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

static void check_tiling(size_t count, const char *scratch_path) {
    TupleList list = {.total = (int64_t)count, .count = count, .weighted = true};
    Problem problem = {0};
    assert_true(tuple_list_make_room(&list, scratch_path, &problem));
    for (size_t i = 0; i < count; i++) {
        Tuple tuple = tuple_at(i);
        assert_int_equal(tuple_list_write(&list, i, (TupleSpan){&tuple, &(float){(float)i}, 1}), 0);
    }
    Partition labels = partition_make(first_label, LABELS, 1);
    assert_true(tuple_list_tile(&list, &labels, NULL, &problem));

    bool *met = allocate(count, sizeof *met);
    size_t out_of_half = 0; // whose v is in the other half of the labels than they are of the list
    for (size_t i = 0; i < count; i++) {
        TupleBuffer buffer;
        TupleSpan span = tuple_list_read(&list, i, i + 1, true, &buffer);
        size_t index = (size_t)span.weights[0];
        Tuple expected = tuple_at(index);
        assert_true(index < count && !met[index]);
        assert_memory_equal(span.tuples, &expected, sizeof expected);
        met[index] = true;
        out_of_half += (tuple_v(expected) - first_label < LABELS / 2) != (i < count / 2);
    }
    assert_true(count < 100000 || out_of_half < count / 10);
    free(met);
    tuple_list_destroy(&list);
}

static void tiling_only_changes_the_order(void **state) {
    (void)state;
    const size_t counts[] = {0, 1, 1025, 32768, 34000, 200001};
    for (size_t i = 0; i < COUNT_OF(counts); i++)
        check_tiling(counts[i], NULL);
    check_tiling(34000, getenv("TMPDIR") ? getenv("TMPDIR") : "/tmp");
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(tiling_only_changes_the_order)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
