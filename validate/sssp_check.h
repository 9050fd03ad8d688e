// The specification's five rules (bfs_check.h), for shortest paths. There is no tolerance: a path's
// length is its weights added in float arithmetic from the root outwards, and a distance is the
// least such sum.
#pragma once

#include "validate/validator.h"

typedef struct {
    EdgeCounts edges;
    uint64_t reached;
    float max_distance;
    double distance_sum; // the same on any ranks and threads
} SsspFacts;

// The tuples have weights. An unreached vertex has parent -1, and distance -1 or infinity.
bool validate_sssp(Validator *validator, int64_t root, const int64_t *parents,
                   const float *distances, SsspFacts *facts, Failure *failure);

// The facts without the validation. It fails only on entries that are out of range.
bool measure_sssp(Validator *validator, int64_t root, const int64_t *parents,
                  const float *distances, SsspFacts *facts, Failure *failure);

Footprint validate_sssp_footprint(const JobShape *shape);
