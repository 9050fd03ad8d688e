// Connected components.
#pragma once

#include "base/simd.h"
#include "graph/graph.h"
#include "kernels/choices.h"

// Collective; allocates its own work space. `components` comes from array_create, and gets for each
// label this rank owns the lowest label of its component. Returns the number of rounds of hooking
// or propagation.
int cc_find(const Graph *graph, Simd simd, CcAlgorithm algorithm, int64_t *components);

Footprint cc_footprint(const JobShape *shape); // without the caller's array
