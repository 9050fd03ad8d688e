// The breadth-first search through the giant component. It stops after a few levels, so it costs
// little on the graphs where it would be slow.
#pragma once

#include "base/simd.h"
#include "kernels/cc/names.h"

// Collective. Makes one set of the vertices within a few levels of a best-connected one, and
// returns how many they are. The graph has an edge, the sets are new, and `scratch` has room for
// this rank's parents.
uint64_t gather_near_hub(const Sets *sets, Simd simd, int64_t *scratch, Reached *reached);
