#include "tests/support/test_results.h"

#include "base/memory.h"
#include "tests/support/defaults.h"

#include <stdlib.h>

Subject *subject_create(TestGraph graph) {
    Subject *subject = NEW(Subject);
    subject->graph = graph;
    subject->group = group_of(MPI_COMM_WORLD);
    subject->partition = partition_make(graph.first, graph.vertices, subject->group.size);
    subject->tuples = test_graph_share(&graph, MPI_COMM_WORLD, true);
    subject->validator = (Validator){.group = &subject->group,
                                     .partition = &subject->partition,
                                     .tuples = &subject->tuples,
                                     .simd = simd_best()};
    subject->own =
        (size_t)(partition_begin(&subject->partition, subject->group.rank) - graph.first);
    return subject;
}

void subject_destroy(Subject *subject) {
    test_graph_destroy(&subject->graph);
    free(subject);
}

static TestGraph empty_graph(int64_t first, int64_t vertices, size_t capacity) {
    return (TestGraph){"",
                       first,
                       vertices,
                       0,
                       allocate(capacity, sizeof(Tuple)),
                       allocate(capacity, sizeof(float))};
}

static void append(TestGraph *graph, Tuple tuple, float weight) {
    graph->tuples[graph->count] = tuple;
    graph->weights[graph->count++] = weight;
}

TestGraph graph_of_edges(int64_t vertices, const TestEdge *edges, size_t count) {
    TestGraph graph = empty_graph(0, vertices, count);
    for (size_t i = 0; i < count; i++)
        append(&graph, tuple_make(edges[i].u, edges[i].v), edges[i].weight);
    return graph;
}

int64_t path_vertex(int64_t vertices, int64_t step) {
    return step * 1000003 % vertices; // a prime
}

TestGraph scrambled_path(int64_t vertices, size_t repeats) {
    TestGraph graph = empty_graph(0, vertices, (size_t)vertices * repeats);
    for (size_t repeat = 0; repeat < repeats; repeat++)
        for (int64_t i = 1; i < vertices; i++)
            append(&graph, tuple_make(path_vertex(vertices, i - 1), path_vertex(vertices, i)), 1);
    return graph;
}

static int64_t *lone_root(const TestGraph *graph, int64_t root) {
    int64_t *parents = allocate((size_t)graph->vertices, sizeof *parents);
    for (int64_t v = 0; v < graph->vertices; v++)
        parents[v] = -1;
    parents[root - graph->first] = root;
    return parents;
}

// End 2i is tuple i's u, and end 2i + 1 its v.
static int64_t end_offset(const TestGraph *graph, size_t end) {
    Tuple tuple = graph->tuples[end / 2];
    return (end % 2 ? tuple_v(tuple) : tuple_u(tuple)) - graph->first;
}

int64_t *serial_bfs_parents(const TestGraph *graph, int64_t root) {
    int64_t *depths = serial_depths(graph, root);
    int64_t *parents = lone_root(graph, root);
    for (size_t end = 0; end < 2 * graph->count; end++)
        if (depths[end_offset(graph, end)] == depths[end_offset(graph, end ^ 1)] + 1)
            parents[end_offset(graph, end)] = graph->first + end_offset(graph, end ^ 1);
    free(depths);
    return parents;
}

int64_t *serial_sssp_parents(const TestGraph *graph, int64_t root, const float *distances) {
    int64_t *parents = lone_root(graph, root);
    for (bool grew = true; grew;) {
        grew = false;
        for (size_t end = 0; end < 2 * graph->count; end++) {
            int64_t from = end_offset(graph, end);
            int64_t to = end_offset(graph, end ^ 1);
            if (parents[from] != -1 && parents[to] == -1 &&
                distances[to] == distances[from] + graph->weights[end / 2]) {
                parents[to] = graph->first + from;
                grew = true;
            }
        }
    }
    return parents;
}

static int64_t *singletons(const TestGraph *graph) {
    int64_t *sets = allocate((size_t)graph->vertices, sizeof *sets);
    for (int64_t v = 0; v < graph->vertices; v++)
        sets[v] = v;
    return sets;
}

static int64_t find(int64_t *sets, int64_t v) {
    while (sets[v] != v)
        v = sets[v] = sets[sets[v]];
    return v;
}

static bool unite(int64_t *sets, const TestGraph *graph, size_t tuple) {
    int64_t a = find(sets, end_offset(graph, 2 * tuple));
    int64_t b = find(sets, end_offset(graph, 2 * tuple + 1));
    sets[a > b ? a : b] = a > b ? b : a;
    return a != b;
}

int64_t *serial_components(const TestGraph *graph) {
    int64_t *sets = singletons(graph);
    for (size_t i = 0; i < graph->count; i++)
        unite(sets, graph, i);
    for (int64_t v = 0; v < graph->vertices; v++)
        sets[v] = find(sets, v);
    for (int64_t v = 0; v < graph->vertices; v++)
        sets[v] += graph->first;
    return sets;
}

typedef struct {
    float weight;
    size_t index;
} Ranked;

static int by_weight(const void *left, const void *right) {
    const Ranked *a = left;
    const Ranked *b = right;
    return (a->weight > b->weight) - (a->weight < b->weight);
}

TestGraph serial_forest(const TestGraph *graph) {
    Ranked *order = allocate(graph->count, sizeof *order);
    for (size_t i = 0; i < graph->count; i++)
        order[i] = (Ranked){graph->weights[i], i};
    qsort(order, graph->count, sizeof *order, by_weight);
    TestGraph forest = empty_graph(graph->first, graph->vertices, (size_t)graph->vertices);
    int64_t *sets = singletons(graph);
    for (size_t i = 0; i < graph->count; i++)
        if (unite(sets, graph, order[i].index))
            append(&forest, graph->tuples[order[i].index], order[i].weight);
    free(sets);
    free(order);
    return forest;
}

double total_weight(const TestGraph *graph) {
    double sum = 0;
    for (size_t i = 0; i < graph->count; i++)
        sum += graph->weights[i];
    return sum;
}

EdgeCounts serial_edge_counts(const TestGraph *graph, const int64_t *parents) {
    EdgeCounts counts = {0};
    for (size_t end = 0; end < 2 * graph->count; end += 2) {
        if (parents[end_offset(graph, end)] != -1) {
            counts.nedge++;
            counts.self_loops += end_offset(graph, end) == end_offset(graph, end + 1);
        }
    }
    return counts;
}
