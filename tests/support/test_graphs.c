#include "tests/support/test_graphs.h"

#include "base/memory.h"
#include "base/numbers.h"

#include <stdlib.h>

uint64_t test_random(uint64_t *state) {
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return *state >> 33;
}

static float awkward_weight(uint64_t *seed) {
    static const float special[] = {0, 1, 0.5F, 1e-12F};
    uint64_t kind = test_random(seed) % 24;
    return kind < COUNT_OF(special) ? special[kind] : (float)(test_random(seed) % 100000) / 1e5F;
}

static void add(TestGraph *graph, int64_t u, int64_t v, uint64_t *seed) {
    graph->weights[graph->count] = awkward_weight(seed);
    graph->tuples[graph->count++] = tuple_make(graph->first + u, graph->first + v);
}

typedef enum { PATH, STAR, GRID, FOREST, UNIFORM, SKEWED } Shape;

static int64_t pick(Shape shape, int64_t vertices, uint64_t *seed) {
    uint64_t range = (uint64_t)vertices;
    for (int i = 0; shape == SKEWED && i < 2; i++)
        range = test_random(seed) % range + 1;
    return (int64_t)(test_random(seed) % range * 7919 % (uint64_t)vertices);
}

static void add_edges(TestGraph *graph, Shape shape, size_t random_tuples, uint64_t *seed) {
    const int64_t grid_width = 13;
    for (int64_t v = 1; v < graph->vertices; v++) {
        if (shape == PATH || (shape == GRID && v % grid_width != 0))
            add(graph, v - 1, v, seed);
        if (shape == GRID && v >= grid_width)
            add(graph, v, v - grid_width, seed);
        if (shape == STAR)
            add(graph, graph->vertices - 1, v - 1, seed);
        if (shape == FOREST && v % 5 != 0)
            add(graph, v, (int64_t)(test_random(seed) % (uint64_t)v), seed);
    }
    for (size_t i = 0; i < random_tuples; i++) {
        int64_t u = pick(shape, graph->vertices, seed);
        add(graph, u, i % 16 == 15 ? u : pick(shape, graph->vertices, seed), seed);
    }
}

static const struct {
    const char *name;
    Shape shape;
    int64_t first, vertices;
    size_t random_tuples;
} recipes[] = {
    {"one edge", PATH, 0, 2, 0},
    {"path", PATH, 0, 70, 0},
    {"star", STAR, 0, 9000, 0},
    {"grid", GRID, 0, 143, 0},
    {"forest", FOREST, 0, 700, 0},
    {"sparse multigraph", UNIFORM, 0, 1000, 900},
    {"dense multigraph", UNIFORM, 0, 40, 3000},
    {"skewed multigraph", SKEWED, 0, 12000, 60000},
    {"dense skewed multigraph", SKEWED, 0, 2500, 50000},
    {"labels across 2^32", SKEWED, ((int64_t)1 << 32) - 300, 600, 2000},
    {"labels below 2^48", UNIFORM, ((int64_t)1 << 48) - 500, 500, 1000},
};

size_t test_graph_count(void) {
    return COUNT_OF(recipes);
}

TestGraph test_graph(size_t index) {
    uint64_t seed = index + 1;
    size_t capacity = 2 * (size_t)recipes[index].vertices + recipes[index].random_tuples;
    TestGraph graph = {.name = recipes[index].name,
                       .first = recipes[index].first,
                       .vertices = recipes[index].vertices,
                       .tuples = allocate(capacity, sizeof(Tuple)),
                       .weights = allocate(capacity, sizeof(float))};
    add_edges(&graph, recipes[index].shape, recipes[index].random_tuples, &seed);
    return graph;
}

void test_graph_destroy(TestGraph *graph) {
    free(graph->tuples);
    free(graph->weights);
}

TupleList test_graph_share(const TestGraph *graph, MPI_Comm comm, bool weighted) {
    int rank = 0;
    int ranks = 1;
    MPI_Comm_rank(comm, &rank);
    MPI_Comm_size(comm, &ranks);
    size_t first = share_begin(graph->count, (size_t)ranks, (size_t)rank);
    return (TupleList){.total = (int64_t)graph->count,
                       .first = (int64_t)first,
                       .count = share_begin(graph->count, (size_t)ranks, (size_t)rank + 1) - first,
                       .weighted = weighted,
                       .tuples = graph->tuples + first,
                       .weights = weighted ? graph->weights + first : NULL};
}

int64_t test_graph_root(const TestGraph *graph, size_t choice) {
    for (size_t i = choice * 37;; i++) {
        Tuple tuple = graph->tuples[i % graph->count];
        if (tuple_u(tuple) != tuple_v(tuple))
            return choice % 2 ? tuple_v(tuple) : tuple_u(tuple);
    }
}

// Linked lists of arcs; arc 2i + 1 leads to tuple i's v, arc 2i + 2 to its u, and 0 ends a list.
typedef struct {
    size_t *head, *next;
} Arcs;

static Arcs link_arcs(const TestGraph *graph) {
    Arcs arcs = {allocate((size_t)graph->vertices, sizeof(size_t)),
                 allocate(2 * graph->count + 1, sizeof(size_t))};
    for (size_t arc = 1; arc <= 2 * graph->count; arc++) {
        Tuple tuple = graph->tuples[(arc - 1) / 2];
        int64_t from = (arc % 2 ? tuple_u(tuple) : tuple_v(tuple)) - graph->first;
        arcs.next[arc] = arcs.head[from];
        arcs.head[from] = arc;
    }
    return arcs;
}

static int64_t arc_target(const TestGraph *graph, size_t arc) {
    Tuple tuple = graph->tuples[(arc - 1) / 2];
    return (arc % 2 ? tuple_v(tuple) : tuple_u(tuple)) - graph->first;
}

int64_t *serial_depths(const TestGraph *graph, int64_t root) {
    Arcs arcs = link_arcs(graph);
    int64_t *depths = allocate((size_t)graph->vertices, sizeof *depths);
    int64_t *queue = allocate((size_t)graph->vertices, sizeof *queue);
    for (int64_t v = 0; v < graph->vertices; v++)
        depths[v] = -1;
    queue[0] = root - graph->first;
    depths[queue[0]] = 0;
    for (size_t taken = 0, queued = 1; taken < queued; taken++) {
        for (size_t arc = arcs.head[queue[taken]]; arc; arc = arcs.next[arc]) {
            int64_t to = arc_target(graph, arc);
            if (depths[to] < 0) {
                depths[to] = depths[queue[taken]] + 1;
                queue[queued++] = to;
            }
        }
    }
    free(queue);
    free(arcs.head);
    free(arcs.next);
    return depths;
}

// Dijkstra's algorithm, with a plain list of the open vertices in place of a heap.
float *serial_distances(const TestGraph *graph, int64_t root) {
    Arcs arcs = link_arcs(graph);
    float *distances = allocate((size_t)graph->vertices, sizeof *distances);
    int64_t *open = allocate((size_t)graph->vertices, sizeof *open);
    for (int64_t v = 0; v < graph->vertices; v++)
        distances[v] = -1;
    open[0] = root - graph->first;
    distances[open[0]] = 0;
    for (size_t open_count = 1; open_count > 0;) {
        size_t nearest = 0;
        for (size_t i = 1; i < open_count; i++)
            if (distances[open[i]] < distances[open[nearest]])
                nearest = i;
        int64_t from = open[nearest];
        open[nearest] = open[--open_count];
        for (size_t arc = arcs.head[from]; arc; arc = arcs.next[arc]) {
            int64_t to = arc_target(graph, arc);
            float distance = distances[from] + graph->weights[(arc - 1) / 2];
            if (distances[to] < 0)
                open[open_count++] = to;
            if (distances[to] < 0 || distance < distances[to])
                distances[to] = distance;
        }
    }
    free(open);
    free(arcs.head);
    free(arcs.next);
    return distances;
}

bool *test_graph_joined(const TestGraph *graph, int64_t first, size_t count,
                        const int64_t *parents) {
    bool *joined = allocate(count, sizeof *joined);
    for (size_t i = 0; i < graph->count; i++) {
        int64_t ends[2] = {tuple_u(graph->tuples[i]), tuple_v(graph->tuples[i])};
        for (size_t side = 0; side < 2; side++) {
            size_t child = (size_t)(ends[side] - first);
            if (child < count && parents[child] == ends[!side])
                joined[child] = true;
        }
    }
    return joined;
}
