// Runs a check on every test graph, with messages sent straight and, from three ranks on, relayed.
#pragma once

#include "graph/graph.h"
#include "tests/support/test_graphs.h"

typedef void GraphCheck(const TestGraph *tuples, const Graph *graph);

void on_both_grids(const TestGraph *tuples, bool weighted, GraphCheck *check);
void on_every_graph_and_grid(bool weighted, GraphCheck *check);
