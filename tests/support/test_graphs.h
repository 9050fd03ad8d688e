// Small graphs that every rank builds whole, and serial answers to check the real code against.
#pragma once

#include "tuples/tuple_list.h"

#include <mpi.h>

typedef struct {
    const char *name;
    int64_t first; // the labels are [first, first + vertices)
    int64_t vertices;
    size_t count;
    Tuple *tuples;
    float *weights;
} TestGraph;

uint64_t test_random(uint64_t *state);

// The collection: paths, stars, grids, forests, seeded multigraphs, one edge, and labels past 2^32.
// Weights include 0, 1, ties and some too small to change a sum.
size_t test_graph_count(void);
TestGraph test_graph(size_t index);
void test_graph_destroy(TestGraph *graph);

// This rank's run of the tuples. It points into the graph.
TupleList test_graph_share(const TestGraph *graph, MPI_Comm comm, bool weighted);

// An end of a tuple that is no self-loop, another for each `choice`.
int64_t test_graph_root(const TestGraph *graph, size_t choice);

// By label - first; -1 where unreached. The caller frees them.
int64_t *serial_depths(const TestGraph *graph, int64_t root);
float *serial_distances(const TestGraph *graph, int64_t root);

// For labels [first, first + count): does a tuple join each to its parent? The caller frees it.
bool *test_graph_joined(const TestGraph *graph, int64_t first, size_t count,
                        const int64_t *parents);
