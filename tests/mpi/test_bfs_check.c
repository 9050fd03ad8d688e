#include "tests/support/mpi_tests.h"

#include "base/memory.h"
#include "comm/ask_owners.h"
#include "tests/support/defaults.h"
#include "tests/support/test_files.h"
#include "tests/support/test_results.h"
#include "tuples/tiling.h"
#include "tuples/tuple_file.h"
#include "tuples/tuple_store.h"
#include "validate/adjacency.h"
#include "validate/bfs_check.h"

#include <stdlib.h>
#include <xxhash.h>

static void assert_facts(const Subject *subject, int64_t root, const int64_t *parents,
                         BfsFacts facts) {
    const TestGraph *graph = &subject->graph;
    int64_t *depths = serial_depths(graph, root);
    assert_true(facts.level_sizes[facts.level_count - 1] > 0);
    for (int64_t v = 0; v < graph->vertices; v++) {
        if (depths[v] < 0)
            continue;
        assert_true((size_t)depths[v] < facts.level_count);
        facts.level_sizes[depths[v]]--;
        facts.reached--;
        facts.depth_checksum -= XXH3_64bits((int64_t[]){graph->first + v, depths[v]}, 16);
    }
    for (size_t level = 0; level < facts.level_count; level++)
        assert_int_equal(facts.level_sizes[level], 0);
    assert_int_equal(facts.reached, 0);
    assert_int_equal(facts.depth_checksum, 0);
    EdgeCounts expected = serial_edge_counts(graph, parents);
    assert_memory_equal(&facts.edges, &expected, sizeof expected);
    free(facts.level_sizes);
    free(depths);
}

// A stored copy of the subject's tuples.
static TupleList stored_tuples(const Subject *subject) {
    const TupleList *own = &subject->tuples;
    TupleList list = {.total = own->total, .count = own->count};
    assert_true(tuple_list_allocate(&list, NULL, &(Problem){0}));
    assert_int_equal(tuple_list_write(&list, 0, (TupleSpan){own->tuples, NULL, own->count}), 0);
    return list;
}

typedef enum { AS_GIVEN, TILED, TILED_SCALAR, FROM_ROWS, WAY_COUNT } Way;

static Failure verdict_by(Way way, const Subject *subject, int64_t root, const int64_t *parents) {
    Validator validator = subject->validator;
    TupleList list = stored_tuples(subject);
    Adjacency *rows = NULL;
    validator.tuples = &list;
    validator.simd = way == TILED_SCALAR ? SIMD_SCALAR : simd_best();
    if (way == FROM_ROWS)
        assert_true(adjacency_create(&rows, &validator, NULL, &(Problem){0}));
    else if (way != AS_GIVEN)
        assert_true(
            tuple_list_tile(&list, &subject->group, &subject->partition, NULL, &(Problem){0}));
    validator.adjacency = rows;
    BfsFacts facts;
    Failure failure = {0};
    bool valid = validate_bfs(&validator, root, parents + subject->own, &facts, &failure);
    assert_int_equal(valid, failure.defect == DEFECT_NONE);
    assert_int_equal(rows != NULL, way == FROM_ROWS && failure.defect != DEFECT_TUPLE_OUTSIDE);
    if (valid)
        assert_facts(subject, root, parents, facts);
    adjacency_destroy(rows);
    tuple_list_destroy(&list);
    return failure;
}

static Failure verdict(const Subject *subject, int64_t root, const int64_t *parents) {
    Failure failure = verdict_by(AS_GIVEN, subject, root, parents);
    bool tiles = vertex_table_is_copied(subject->group.size);
    for (Way way = tiles ? TILED : FROM_ROWS; way < WAY_COUNT; way++) {
        Failure other = verdict_by(way, subject, root, parents);
        assert_int_equal(failure.defect, other.defect);
        assert_int_equal(failure.vertex, other.vertex);
    }
    return failure;
}

static void assert_accepted(Subject *subject, int64_t root) {
    int64_t *parents = serial_bfs_parents(&subject->graph, root);
    BfsFacts facts;
    assert_int_equal(verdict(subject, root, parents).defect, DEFECT_NONE);
    assert_true(
        measure_bfs(&subject->validator, root, parents + subject->own, &facts, &(Failure){0}));
    assert_facts(subject, root, parents, facts);
    free(parents);
}

static void correct_trees_pass_with_their_facts(void **state) {
    (void)state;
    for (size_t i = 0; i < test_graph_count(); i++) {
        Subject *subject = subject_create(test_graph(i));
        for (size_t choice = 0; choice < 2; choice++)
            assert_accepted(subject, test_graph_root(&subject->graph, choice));
        assert_accepted(subject, subject->graph.first + 1); // isolated in some
        subject_destroy(subject);
    }
}

// Closing the path into a ring joins the deepest level to the root's.
static void depths_either_side_of_the_narrow_marks_limit(void **state) {
    (void)state;
    for (int64_t levels = 13; levels <= 18; levels++) {
        Subject *subject = subject_create(scrambled_path(levels, 100));
        assert_accepted(subject, 0);
        int64_t *parents = serial_bfs_parents(&subject->graph, 0);
        subject->graph.tuples[7] = tuple_make(0, path_vertex(levels, levels - 1));
        assert_int_equal(verdict(subject, 0, parents).defect, DEFECT_LEVELS_APART);
        free(parents);
        subject_destroy(subject);
    }
}

// Of one validation, on all ranks.
static Traffic traffic_on_path(int64_t vertices) {
    Subject *subject = subject_create(scrambled_path(vertices, 1));
    int64_t *parents = serial_bfs_parents(&subject->graph, 0);
    Traffic traffic = {0};
    subject->group.traffic = &traffic;
    BfsFacts facts;
    assert_true(
        validate_bfs(&subject->validator, 0, parents + subject->own, &facts, &(Failure){0}));
    subject->group.traffic = NULL;
    assert_facts(subject, 0, parents, facts);
    traffic.bytes = group_total(&subject->group, traffic.bytes);
    free(parents);
    subject_destroy(subject);
    return traffic;
}

// Pointer jumping alone would send half as much again for each vertex of the longer path.
static void a_long_path_takes_few_rounds_and_linear_work(void **state) {
    (void)state;
    Group world = group_of(MPI_COMM_WORLD);
    Traffic shorter = traffic_on_path(2000);
    Traffic longer = traffic_on_path(200000);
    if (world.message_limit > 1 << 20) // not where the test build shrinks it
        assert_in_range(longer.messages, 0, 1000 * world.size);
    if (!vertex_table_is_copied(world.size))
        assert_in_range(longer.bytes, 200000, 110 * shorter.bytes);
}

// It is long enough to have vertices in several tiers of the contraction.
static void a_long_cycle_beside_a_long_path_is_found(void **state) {
    (void)state;
    const int64_t vertices = 5000;
    Subject *subject = subject_create(scrambled_path(vertices, 1));
    int64_t *parents = serial_bfs_parents(&subject->graph, 0);
    parents[path_vertex(vertices, 2000)] = path_vertex(vertices, 4000);
    int64_t lowest = vertices;
    for (int64_t step = 2000; step < vertices; step++)
        lowest = min_int64(lowest, path_vertex(vertices, step));
    Failure failure = verdict(subject, 0, parents);
    assert_int_equal(failure.defect, DEFECT_NO_WAY_TO_ROOT);
    assert_int_equal(failure.vertex, lowest);
    free(parents);
    subject_destroy(subject);
}

//   0 - 1 - 3 - 4     5 - 6     7
//    \  |
//      2
static const TestEdge kite[] = {{0, 1, 0}, {0, 2, 0}, {1, 2, 0}, {3, 1, 0},
                                {3, 4, 0}, {4, 4, 0}, {5, 6, 0}};

static void each_corruption_names_its_rule_and_vertex(void **state) {
    (void)state;
    static const struct {
        int64_t root, parents[8];
        Defect defect;
        int rule;
        int64_t vertex;
    } cases[] = {
        {0, {0, 0, 0, 4, 3, -1, -1, -1}, DEFECT_NO_WAY_TO_ROOT, 1, 3},
        {0, {0, 0, 0, 1, 3, 6, 5, -1}, DEFECT_NO_WAY_TO_ROOT, 1, 5},
        {0, {0, 0, 0, 1, 4, -1, -1, -1}, DEFECT_NO_WAY_TO_ROOT, 1, 4},
        {0, {0, 0, 0, -1, 3, -1, -1, -1}, DEFECT_NO_WAY_TO_ROOT, 1, 4},
        {0, {0, 0, 0, 2, 3, -1, -1, -1}, DEFECT_PARENT_NOT_NEIGHBOUR, 5, 3},
        {0, {0, 0, 1, 1, 3, -1, -1, -1}, DEFECT_LEVELS_APART, 3, 2},
        {0, {0, 0, 0, 1, -1, -1, -1, -1}, DEFECT_LEFT_OUT, 4, 4},
        {0, {0, 0, 0, 1, 3, 0, 5, -1}, DEFECT_PARENT_NOT_NEIGHBOUR, 5, 5},
        {0, {0, 0, 0, 1, 3, -1, -1, 4}, DEFECT_PARENT_NOT_NEIGHBOUR, 5, 7},
        {0, {0, 0, 0, 1, 8, -1, -1, -1}, DEFECT_PARENT_OUTSIDE, 1, 4},
        {0, {0, 0, 0, 1, 3, -2, -1, -1}, DEFECT_PARENT_OUTSIDE, 1, 5},
        {0, {0, INT64_MIN, INT64_MAX, 1, 3, -1, -1, -1}, DEFECT_PARENT_OUTSIDE, 1, 1},
        {0, {0, 0, 0, 1, 3 + ((int64_t)1 << 32), -1, -1, -1}, DEFECT_PARENT_OUTSIDE, 1, 4},
        {1, {0, 0, 0, 1, 3, -1, -1, -1}, DEFECT_ROOT_PARENT, 1, 1},
        {7, {0, 0, 0, 1, 3, -1, -1, -1}, DEFECT_ROOT_PARENT, 1, 7},
        {8, {0, 0, 0, 1, 3, -1, -1, -1}, DEFECT_ROOT_OUTSIDE, 1, 8},
        {INT64_MIN, {0}, DEFECT_ROOT_OUTSIDE, 1, INT64_MIN},
    };
    Subject *subject = subject_create(graph_of_edges(8, kite, COUNT_OF(kite)));
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Failure failure = verdict(subject, cases[i].root, cases[i].parents);
        assert_int_equal(failure.defect, cases[i].defect);
        assert_int_equal(failure.rule, cases[i].rule);
        assert_int_equal(failure.vertex, cases[i].vertex);
        assert_int_equal(failure.root, cases[i].root);
        assert_non_null(failure.reason);
    }
    subject_destroy(subject);
}

// A path of five hangs from the root, vertex 6 is unreached, and repeats make the row of vertex 2
// the longest. Its level is then checked by counting, so each added tuple tries another side of
// that.
static void every_added_tuple_is_judged_by_its_levels(void **state) {
    (void)state;
    TestEdge edges[] = {{1, 0, 0}, {2, 1, 0}, {3, 2, 0}, {4, 3, 0}, {5, 4, 0},
                        {2, 1, 0}, {2, 3, 0}, {2, 2, 0}, {6, 6, 0}, {0}};
    const int64_t parents[] = {0, 0, 1, 2, 3, 4, -1};
    for (int u = 0; u <= 6; u++) {
        for (int v = 0; v <= 6; v++) {
            edges[COUNT_OF(edges) - 1] = (TestEdge){u, v, 0};
            Subject *subject = subject_create(graph_of_edges(7, edges, COUNT_OF(edges)));
            Defect expected = abs(u - v) > 1 ? DEFECT_LEVELS_APART : DEFECT_NONE;
            assert_int_equal(verdict(subject, 0, parents).defect,
                             (u == 6) != (v == 6) ? DEFECT_LEFT_OUT : expected);
            subject_destroy(subject);
        }
    }
}

static void rows_of_other_tuples_than_were_stored_are_refused(void **state) {
    (void)state;
    Subject *subject = subject_create(scrambled_path(10, 200));
    TupleList list = stored_tuples(subject);
    Validator validator = subject->validator;
    validator.tuples = &list;
    if (subject->group.rank == 0)
        list.tuples[3] = tuple_make(0, 0);
    Adjacency *rows = NULL;
    Problem problem = {0};
    assert_false(adjacency_create(&rows, &validator, NULL, &problem));
    assert_contains(problem.message, "not those that were stored");
    tuple_list_destroy(&list);
    subject_destroy(subject);
}

static void a_tuple_outside_the_partition_fails(void **state) {
    (void)state;
    const int64_t strangers[] = {10, ((int64_t)1 << 32) + 1};
    for (size_t i = 0; i < 2 * COUNT_OF(strangers); i++) {
        Subject *subject = subject_create(scrambled_path(10, 200));
        int64_t *parents = serial_bfs_parents(&subject->graph, 0);
        int64_t stranger = strangers[i / 2];
        subject->graph.tuples[99] = i % 2 ? tuple_make(1, stranger) : tuple_make(stranger, 1);
        Failure failure = verdict(subject, 0, parents);
        assert_int_equal(failure.defect, DEFECT_TUPLE_OUTSIDE);
        assert_int_equal(failure.vertex, stranger);
        free(parents);
        subject_destroy(subject);
    }
}

// A tree is right exactly when it has the true depths and each link is a tuple one level up.
static bool is_breadth_first(const TestGraph *graph, const int64_t *depths,
                             const int64_t *parents) {
    bool *right = allocate((size_t)graph->vertices, sizeof *right);
    for (size_t i = 0; i < graph->count; i++) {
        int64_t u = tuple_u(graph->tuples[i]) - graph->first;
        int64_t v = tuple_v(graph->tuples[i]) - graph->first;
        right[u] |= parents[u] == graph->first + v && depths[u] == depths[v] + 1;
        right[v] |= parents[v] == graph->first + u && depths[v] == depths[u] + 1;
    }
    bool all = true;
    for (int64_t v = 0; v < graph->vertices; v++)
        all &= depths[v] > 0 ? right[v] : parents[v] == (depths[v] ? -1 : graph->first + v);
    free(right);
    return all;
}

static void random_changes_are_judged_as_the_definition_says(void **state) {
    (void)state;
    uint64_t seed = 1;
    size_t verdicts[2] = {0};
    for (size_t i = 0; i < test_graph_count(); i++) {
        Subject *subject = subject_create(test_graph(i));
        const TestGraph *graph = &subject->graph;
        int64_t root = test_graph_root(graph, 0);
        int64_t *depths = serial_depths(graph, root);
        int64_t *parents = serial_bfs_parents(graph, root);
        for (int trial = 0; trial < 16; trial++) {
            Tuple tuple = graph->tuples[test_random(&seed) % graph->count];
            int64_t *parent = &parents[tuple_u(tuple) - graph->first];
            int64_t before = *parent;
            // The third choice has the low bits of the right parent, which fools the marks.
            const int64_t choices[] = {tuple_v(tuple), tuple_v(tuple), before ^ 16, -1};
            *parent = choices[trial % 4];
            bool expected = is_breadth_first(graph, depths, parents);
            assert_int_equal(verdict(subject, root, parents).defect == DEFECT_NONE, expected);
            verdicts[expected]++;
            *parent = before;
        }
        free(parents);
        free(depths);
        subject_destroy(subject);
    }
    assert_true(verdicts[false] > 50 && verdicts[true] > 10);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(correct_trees_pass_with_their_facts),
        cmocka_unit_test(depths_either_side_of_the_narrow_marks_limit),
        cmocka_unit_test(a_long_path_takes_few_rounds_and_linear_work),
        cmocka_unit_test(a_long_cycle_beside_a_long_path_is_found),
        cmocka_unit_test(each_corruption_names_its_rule_and_vertex),
        cmocka_unit_test(every_added_tuple_is_judged_by_its_levels),
        cmocka_unit_test(rows_of_other_tuples_than_were_stored_are_refused),
        cmocka_unit_test(a_tuple_outside_the_partition_fails),
        cmocka_unit_test(random_changes_are_judged_as_the_definition_says),
    };
    return run_mpi_tests(tests);
}
