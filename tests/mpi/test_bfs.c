// The search against a serial queue, in every direction, instruction set and grid.
#include "base/memory.h"
#include "kernels/bfs/state.h"
#include "tests/support/defaults.h"
#include "tests/support/mpi_tests.h"
#include "tests/support/test_grids.h"

#include <stdlib.h>
#include <string.h>

static const DirectionRule rules[] = {
    {DIRECTION_AUTO, DEFAULT_ALPHA, DEFAULT_BETA},
    {DIRECTION_AUTO, 1e6, 1}, // switches whenever the frontier turns
    {DIRECTION_TOP_DOWN, 1, 1},
    {DIRECTION_BOTTOM_UP, 1, 1},
};

static void assert_tree(const TestGraph *tuples, const Graph *graph, const int64_t *depths,
                        const int64_t *parents) {
    int64_t first = partition_begin(&graph->partition, graph->grid->all.rank);
    size_t count = partition_size(&graph->partition, graph->grid->all.rank);
    bool *joined = test_graph_joined(tuples, first, count, parents);
    for (size_t i = 0; i < count; i++) {
        int64_t label = first + (int64_t)i;
        int64_t depth = label < tuples->first ? -1 : depths[label - tuples->first];
        if (depth <= 0) {
            assert_int_equal(parents[i], depth == 0 ? label : -1);
        } else {
            assert_true(joined[i]);
            assert_int_equal(depths[parents[i] - tuples->first], depth - 1);
        }
    }
    free(joined);
}

// The rule, replayed on the trace's exact counts, must give the directions that were taken.
static void assert_trace(const TestGraph *tuples, const DirectionRule *rule, const int64_t *depths,
                         const Trace *trace) {
    uint64_t *sizes = allocate((size_t)tuples->vertices + 1, sizeof *sizes);
    for (int64_t v = 0; v < tuples->vertices; v++)
        if (depths[v] >= 0)
            sizes[depths[v]]++;
    assert_int_equal(sizes[trace->level_count], 0);
    Direction previous = DIRECTION_TOP_DOWN;
    for (size_t i = 0; i < trace->level_count; i++) {
        const TraceStep *level = &trace->levels[i];
        assert_int_equal(level->counts.frontier_vertices, sizes[i]);
        assert_int_equal(level->direction, direction_choose(rule, previous, &level->counts));
        if (rule->direction == DIRECTION_TOP_DOWN)
            assert_int_equal(level->edges_examined, level->counts.frontier_edges);
        assert_in_range(level->edges_examined, level->most_edges_examined,
                        level->most_edges_examined * (uint64_t)group_of(MPI_COMM_WORLD).size);
        if (i > 0)
            assert_int_equal(level->counts.unexplored_edges + level->counts.frontier_edges,
                             level[-1].counts.unexplored_edges);
        previous = level->direction;
    }
    free(sizes);
}

static void check_search(const TestGraph *tuples, const Graph *graph, Bfs *bfs,
                         const DirectionRule *rule, size_t choice) {
    size_t count = partition_size(&graph->partition, graph->grid->all.rank);
    int64_t *parents = NEW_ARRAY(int64_t, count);
    int64_t root = test_graph_root(tuples, choice);
    int64_t *depths = serial_depths(tuples, root);
    bool traced = choice % 2 == 0;
    Trace trace = {0};
    memset(parents, 0x55, count * sizeof *parents);
    bfs_search(bfs, rule, root, parents, traced ? &trace : NULL);
    assert_tree(tuples, graph, depths, parents);
    if (traced)
        assert_trace(tuples, rule, depths, &trace);
    trace_destroy(&trace);
    free(depths);
    array_destroy(parents);
}

static void check_every_way(const TestGraph *tuples, const Graph *graph) {
    for (Simd simd = SIMD_SCALAR; simd < SIMD_AUTO; simd++) {
        if (!simd_available(simd))
            continue;
        Bfs *bfs = bfs_create(graph, simd);
        for (size_t r = 0; r < COUNT_OF(rules); r++)
            check_search(tuples, graph, bfs, &rules[r], r + simd);
        bfs_destroy(bfs);
    }
}

static void trees_match_a_serial_search(void **state) {
    (void)state;
    on_every_graph_and_grid(false, check_every_way);
}

static void check_default_way(const TestGraph *tuples, const Graph *graph) {
    Bfs *bfs = bfs_create(graph, simd_best());
    check_search(tuples, graph, bfs, &rules[0], 0);
    bfs_destroy(bfs);
}

static void weights_do_not_disturb_the_search(void **state) {
    (void)state;
    on_every_graph_and_grid(true, check_default_way);
}

// Large enough to have vertices in most bands of degree. A label's bits are each set one time in
// four, as in a Kronecker graph, and an odd factor spreads the labels over the ranks.
static TestGraph skewed_graph(void) {
    enum { VERTICES = 1 << 14, TUPLES = 8 * VERTICES };
    TestGraph graph = {"skewed",
                       0,
                       VERTICES,
                       TUPLES,
                       allocate(TUPLES, sizeof(Tuple)),
                       allocate(TUPLES, sizeof(float))};
    uint64_t seed = 1;
    for (size_t i = 0; i < TUPLES; i++) {
        uint64_t bits = test_random(&seed);
        bits &= test_random(&seed);
        graph.tuples[i] = tuple_make((int64_t)(bits * 7919 % VERTICES),
                                     (int64_t)((bits >> 16) * 7919 % VERTICES));
        graph.weights[i] = (float)(test_random(&seed) % 1000) / 1000;
    }
    return graph;
}

// Costs from tiny to huge lead to every way of splitting a level, and none may change the depths.
static void check_any_costs(const TestGraph *tuples, const Graph *graph) {
    Bfs *bfs = bfs_create(graph, simd_best());
    uint64_t seed = 1;
    for (size_t trial = 0; trial < 24; trial++) {
        for (size_t i = 0; i < sizeof bfs->costs / sizeof(double); i++)
            ((double *)&bfs->costs)[i] = (double)(1 << test_random(&seed) % 12) / 64;
        DirectionRule rule = {DIRECTION_AUTO, 1 << test_random(&seed) % 10, DEFAULT_BETA};
        check_search(tuples, graph, bfs, &rule, trial);
    }
    bfs_destroy(bfs);
}

static void any_split_of_a_level_gives_the_same_depths(void **state) {
    (void)state;
    TestGraph tuples = skewed_graph();
    on_both_grids(&tuples, false, check_any_costs);
    on_both_grids(&tuples, true, check_any_costs);
    test_graph_destroy(&tuples);
}

static void check_messages_on_path(const TestGraph *tuples, const Graph *graph) {
    if (strcmp(tuples->name, "path") != 0)
        return;
    const uint64_t *messages = &graph->grid->traffic.messages;
    const uint64_t at_start = *messages;
    Bfs *bfs = bfs_create(graph, simd_best());
    check_search(tuples, graph, bfs, &rules[0], 0); // traced, and so level by level
    int64_t *parents = NEW_ARRAY(int64_t, tuples->vertices);
    int64_t *depths = serial_depths(tuples, 0);
    uint64_t before = *messages;
    bfs_search(bfs, &rules[0], 0, parents, NULL);
    assert_tree(tuples, graph, depths, parents);
    uint64_t ranks = (uint64_t)graph->grid->all.size;
    assert_in_range(*messages - before, 0, 3 * ranks * ranks);
    assert_true(ranks == 1 || before - at_start > (uint64_t)tuples->vertices);
    free(depths);
    array_destroy(parents);
    bfs_destroy(bfs);
}

static void a_rank_that_has_the_whole_frontier_sends_nothing(void **state) {
    (void)state;
    on_every_graph_and_grid(false, check_messages_on_path);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(trees_match_a_serial_search),
        cmocka_unit_test(weights_do_not_disturb_the_search),
        cmocka_unit_test(any_split_of_a_level_gives_the_same_depths),
        cmocka_unit_test(a_rank_that_has_the_whole_frontier_sends_nothing),
    };
    return run_mpi_tests(tests);
}
