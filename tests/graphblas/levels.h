// Breadth-first levels as masked matrix-vector products in SuiteSparse:GraphBLAS. Nothing here
// comes from our graph or search. Call GrB_init first; any failure ends the program.
#pragma once

#include "tests/support/test_graphs.h"

#include <GraphBLAS.h>

void must_succeed(GrB_Info info);

// The standard graph, whole and without weights.
TestGraph standard_graph(int scale);

// Symmetric, by label - first, without self-loops.
GrB_Matrix adjacency_matrix(const TestGraph *graph);

// An entry for each vertex that is reached: its depth.
GrB_Vector find_levels(GrB_Matrix adjacency, GrB_Index root);

// -1 where there is no entry.
int64_t level_of(GrB_Vector levels, GrB_Index vertex);
