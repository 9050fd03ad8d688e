// Shortest paths against Dijkstra's algorithm, on every grid and from tiny buckets to one huge one.
#include "base/memory.h"
#include "graph/layout.h"
#include "kernels/sssp/sssp.h"
#include "tests/support/mpi_tests.h"
#include "tests/support/test_grids.h"

#include <stdlib.h>
#include <string.h>

// Every rank's parents, by label - tuples->first.
static int64_t *all_parents(const TestGraph *tuples, int64_t first, size_t count,
                            const int64_t *parents) {
    int64_t *all = allocate((size_t)tuples->vertices, sizeof *all);
    for (int64_t v = 0; v < tuples->vertices; v++) {
        size_t place = (size_t)(tuples->first + v - first);
        all[v] = place < count ? parents[place] : -1;
    }
    MPI_Allreduce(MPI_IN_PLACE, all, (int)tuples->vertices, MPI_INT64_T, MPI_MAX, MPI_COMM_WORLD);
    return all;
}

static void assert_tight_tree(const TestGraph *tuples, int64_t root, const int64_t *parents,
                              const float *distances) {
    bool *tight = allocate((size_t)tuples->vertices, sizeof *tight);
    for (size_t i = 0; i < 2 * tuples->count; i++) {
        Tuple tuple = tuples->tuples[i / 2];
        int64_t child = (i % 2 ? tuple_u(tuple) : tuple_v(tuple)) - tuples->first;
        int64_t other = i % 2 ? tuple_v(tuple) : tuple_u(tuple);
        float sum = distances[other - tuples->first] + tuples->weights[i / 2];
        tight[child] |= parents[child] == other && distances[child] == sum;
    }
    assert_int_equal(parents[root - tuples->first], root);
    for (int64_t v = 0; v < tuples->vertices; v++) {
        assert_int_equal(parents[v] == -1, distances[v] == -1);
        int64_t steps = 0;
        for (int64_t at = v; parents[v] != -1 && at != root - tuples->first; steps++) {
            assert_true(tight[at] && steps < tuples->vertices);
            at = parents[at] - tuples->first;
        }
    }
    free(tight);
}

static void check_search(const TestGraph *tuples, const Graph *graph, Sssp *sssp, double delta,
                         int64_t root, Trace *trace) {
    int64_t first = partition_begin(&graph->partition, graph->grid->all.rank);
    size_t count = partition_size(&graph->partition, graph->grid->all.rank);
    int64_t *parents = NEW_ARRAY(int64_t, count);
    float *distances = NEW_ARRAY(float, count);
    memset(parents, 0x55, count * sizeof *parents);
    memset(distances, 0x55, count * sizeof *distances);
    sssp_search(sssp, delta, root, parents, distances, trace);

    float *expected = serial_distances(tuples, root);
    for (size_t i = 0; i < count; i++) {
        int64_t v = first + (int64_t)i - tuples->first;
        assert_true(distances[i] == (v < 0 ? -1 : expected[v]));
        assert_true(v >= 0 || parents[i] == -1);
    }
    int64_t *tree = all_parents(tuples, first, count, parents);
    assert_tight_tree(tuples, root, tree, expected);
    free(tree);
    free(expected);
    array_destroy(parents);
    array_destroy(distances);
}

static void check_every_delta(const TestGraph *tuples, const Graph *graph) {
    // A bucket for each vertex is a round of messages for each, so only small graphs get that.
    double tiny = tuples->vertices < 200 ? 1e-300 : 0.01;
    double deltas[] = {sssp_default_delta(graph), tiny, 0.7, 1e300};
    Sssp *sssp = sssp_create(graph);
    for (size_t i = 0; i < COUNT_OF(deltas); i++)
        check_search(tuples, graph, sssp, deltas[i], test_graph_root(tuples, i), NULL);
    sssp_destroy(sssp);
}

static void distances_match_dijkstra_and_parents_form_a_tree(void **state) {
    (void)state;
    on_every_graph_and_grid(true, check_every_delta);
}

static void check_pulls(const TestGraph *tuples, const Graph *graph) {
    Sssp *sssp = sssp_create(graph);
    Trace trace = {0};
    for (size_t choice = 0; choice < 8; choice++) {
        check_search(tuples, graph, sssp, sssp_default_delta(graph),
                     test_graph_root(tuples, choice), &trace);
        uint64_t pulled = 0;
        uint64_t rows_read_once = 0;
        for (const TraceStep *step = trace.levels; step < trace.levels + trace.level_count;
             step++) {
            pulled += step->direction == DIRECTION_BOTTOM_UP ? step->edges_examined : 0;
            rows_read_once += step->vertices - step->repeats;
        }
        assert_true(pulled > 0);
        assert_in_range(rows_read_once, graph->connected_vertices / 2, graph->connected_vertices);
    }
    trace_destroy(&trace);
    sssp_destroy(sssp);
}

static void check_traces(const TestGraph *tuples, const Graph *graph) {
    if (strcmp(tuples->name, "dense skewed multigraph") == 0)
        check_pulls(tuples, graph);
}

static void a_dense_graph_pulls_and_its_trace_counts_the_rows(void **state) {
    (void)state;
    on_every_graph_and_grid(true, check_traces);
}

static void add_edge(TestGraph *graph, int64_t u, int64_t v, float weight) {
    const int64_t scatter = 7919; // a prime, so that every rank owns some of each part
    graph->weights[graph->count] = weight;
    graph->tuples[graph->count++] =
        tuple_make(u * scatter % graph->vertices, v * scatter % graph->vertices);
}

// A dense core, and cliques of lower degree and light edges. The only way into a clique is the
// heaviest edge of one member, from a gate that lies next to the core.
static TestGraph core_with_cliques(void) {
    enum { CORE = 1600, CORE_TUPLES = 50 * CORE, CLIQUES = 6, MEMBERS = 60 };
    enum { CAPACITY = CORE_TUPLES + CLIQUES * MEMBERS * MEMBERS };
    TestGraph graph = {.name = "core with cliques",
                       .vertices = CORE + CLIQUES * (MEMBERS + 1),
                       .tuples = allocate(CAPACITY, sizeof(Tuple)),
                       .weights = allocate(CAPACITY, sizeof(float))};
    uint64_t seed = 1;
    for (int64_t i = 0; i < CORE_TUPLES; i++) {
        int64_t other = (int64_t)(test_random(&seed) % CORE);
        add_edge(&graph, i % CORE, other, (float)(test_random(&seed) % 100000) / 1e5F);
    }
    for (int64_t gate = CORE; gate < graph.vertices; gate += MEMBERS + 1) {
        add_edge(&graph, gate - CORE, gate, 0.3F);
        add_edge(&graph, gate, gate + 1, 0.9F);
        for (int64_t u = gate + 1; u <= gate + MEMBERS; u++)
            for (int64_t v = gate + 1; v < u; v++)
                add_edge(&graph, u, v, (float)(test_random(&seed) % 1000) / 1e5F);
    }
    return graph;
}

static void a_pull_finds_the_way_that_lies_behind_many_lighter_edges(void **state) {
    (void)state;
    TestGraph tuples = core_with_cliques();
    on_both_grids(&tuples, true, check_pulls);
    test_graph_destroy(&tuples);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(distances_match_dijkstra_and_parents_form_a_tree),
        cmocka_unit_test(a_dense_graph_pulls_and_its_trace_counts_the_rows),
        cmocka_unit_test(a_pull_finds_the_way_that_lies_behind_many_lighter_edges),
    };
    return run_mpi_tests(tests);
}
