// A minimum spanning forest.
#pragma once

#include "graph/graph.h"

typedef struct {
    TupleList edges; // in labels, weighted and in memory
    int rounds;
} SpanningForest;

// Collective; allocates its own work space. The graph has weights, and they are finite.
SpanningForest msf_find(const Graph *graph);
void spanning_forest_destroy(SpanningForest *forest);

Footprint msf_footprint(const JobShape *shape); // the forest is what it keeps
