// A test graph as the validators see it, and correct results for tests to spoil. Results are whole
// arrays, by label - first, that every rank builds alike.
#pragma once

#include "tests/support/test_graphs.h"
#include "validate/validator.h"

typedef struct {
    TestGraph graph;
    Group group;
    Partition partition;
    TupleList tuples;
    Validator validator;
    size_t own; // where this rank's part of a whole array begins
} Subject;

// Takes over the graph.
Subject *subject_create(TestGraph graph);
void subject_destroy(Subject *subject);

typedef struct {
    int64_t u, v;
    float weight;
} TestEdge;

TestGraph graph_of_edges(int64_t vertices, const TestEdge *edges, size_t count);

// A path through the labels in scrambled order: the vertex at step i is path_vertex(vertices, i).
// Each edge is there `repeats` times, with weight 1.
TestGraph scrambled_path(int64_t vertices, size_t repeats);
int64_t path_vertex(int64_t vertices, int64_t step);

// The caller frees these.
int64_t *serial_bfs_parents(const TestGraph *graph, int64_t root);
int64_t *serial_sssp_parents(const TestGraph *graph, int64_t root, const float *distances);
int64_t *serial_components(const TestGraph *graph); // each one's lowest label

// Kruskal's forest, as a graph on the same vertices.
TestGraph serial_forest(const TestGraph *graph);
double total_weight(const TestGraph *graph);

EdgeCounts serial_edge_counts(const TestGraph *graph, const int64_t *parents);
